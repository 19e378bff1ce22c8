// The nodes of one name, listed as grep lists lines.
#pragma once

#include <string>

#include "api/forest/syntax_tree.hpp"
#include "traces/output.hpp"

namespace grdp {

class Selection {
public:
    // The name is that of a rule, a label or a token. Throws grd::Failure if no node can have it.
    Selection(const grd::GrammarGraph& graph, std::string name, bool recovers);

    // `file:line:column: text` for each, in source order.
    void write(const grd::SyntaxTree& tree, grd::Output& output) const;

private:
    std::string name_;
};

}  // namespace grdp

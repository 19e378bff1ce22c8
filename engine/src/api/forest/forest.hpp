// All the derivations of one sentence. Nothing is worked out until it is asked for.
#pragma once

#include "api/forest/shared_forest.hpp"
#include "api/forest/syntax_tree.hpp"
#include "runtime/scan/tokens.hpp"
#include "runtime/tree/table_parser.hpp"
#include "text/limits.hpp"

namespace grd {

class Forest {
public:
    // The parser must just have accepted the tokens, which must have their spans. `blank` has no
    // nodes: it gives each tree its grammar and source.
    Forest(TableParser& parser, const Tokens& tokens, SyntaxTree blank, const Limits& limits)
        : parser_(parser), tokens_(tokens), blank_(std::move(blank)), limits_(limits) {}

    [[nodiscard]] SyntaxTree preferred_tree(std::vector<Ambiguity>& ambiguities) const;
    // The tree that `choices` names; `choices.advance()` then names the next.
    [[nodiscard]] SyntaxTree tree(Choices& choices) const;
    // In decimal; nothing if there are infinitely many.
    [[nodiscard]] std::optional<std::string> count() const;
    [[nodiscard]] SharedForest spelled_out() const {
        return spell_out_forest(parser_.forest(), parser_.whole(), limits_.picture_nodes);
    }

    // A warning for each of the few smallest ambiguities that do not overlap.
    [[nodiscard]] Diagnostics describe(std::vector<Ambiguity> ambiguities) const;

    [[nodiscard]] Diagnostic describe_one(const Ambiguity& ambiguity) const;
    [[nodiscard]] Span span_of(const Ambiguity& ambiguity) const;
    // The chosen tree of the match and another, unshaped; neither if it is ambiguous only by a
    // cycle.
    [[nodiscard]] std::vector<SyntaxTree> rivals_at(const Ambiguity& ambiguity) const;

private:
    TableParser& parser_;
    const Tokens& tokens_;
    SyntaxTree blank_;
    const Limits& limits_;
};

// Those that hold no other, the smallest first.
[[nodiscard]] std::vector<Ambiguity> innermost(std::vector<Ambiguity> ambiguities);

}  // namespace grd

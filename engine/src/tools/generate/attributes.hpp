// The variables behind `item:name`, within one alternate of a rule.
//
// A variable is declared where it is first bound, so its type needs no default value. One that is
// mentioned outside the bracket that binds it is declared at the top instead, as in RDP.
#pragma once

#include "tools/generate/code.hpp"
#include "tools/generate/codegen_plan.hpp"

namespace grd {

class Variables {
public:
    Variables(const CodegenPlan& plan, NodeId alternate);

    // An item for each variable that is declared at the top of the alternate.
    [[nodiscard]] const NodeList& hoisted() const { return hoisted_; }
    // Whether binding the item's attribute declares the variable, or assigns to it.
    [[nodiscard]] bool is_declared_by(NodeId item) const { return declaring_.contains(item); }

private:
    void visit(NodeId id, std::set<std::string>& in_scope);

    const CodegenPlan& plan_;
    std::set<NodeId> declaring_;
    std::set<std::string> mentioned_outside_;
    NodeList hoisted_;
};

// What marks the content of one of RDP's strings or comments, in the input's encoding. `doubled`
// is the quote that stands for itself when written twice. It or `escape` is empty.
struct ContentMarks {
    std::string opener;
    std::string closer;
    std::string doubled;
    std::string escape;
};
[[nodiscard]] ContentMarks content_marks(const GrammarGraph& graph, const Terminal& terminal,
                                         const Delimiters& delimiters);

// The C++ type of a terminal's value, and the expression for it just after the terminal is matched.
// A number must fit `variable`, if it is assigned to one that exists.
struct TokenValue {
    std::string type;
    std::string expression;
};
[[nodiscard]] TokenValue value_of(const GrammarGraph& graph, TerminalId id,
                                  const std::string& variable = "");

}  // namespace grd

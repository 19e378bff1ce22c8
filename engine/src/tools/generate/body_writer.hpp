// Writes the statements for alternates, items and brackets, in either set of rule functions.
#pragma once

#include <functional>

#include "tools/generate/attributes.hpp"
#include "tools/generate/parts.hpp"

namespace grd {

class BodyWriter {
public:
    BodyWriter(const CodegenPlan& plan, Names& names, Functions functions, Code& code)
        : plan_(plan),
          graph_(plan.graph),
          names_(names),
          code_(code),
          runs_(functions == Functions::run),
          right_(plan, runs_) {}

    [[nodiscard]] const RightClasses& right_classes() const { return right_; }
    [[nodiscard]] std::string function_for(RuleId rule) const {
        return (runs_ ? "run_" : "parse_") + names_.stem(rule);
    }

    // A rule's choice among its alternates.
    void write_rule(RuleId rule);
    // The rules of a left class: a first alternate, then a loop of those that begin with a corner.
    void write_left_loop(const RuleClass& members);
    void write_action(const Action& action);

private:
    struct Branch {
        NodeId alternate;
        TokenSet first;
        bool nullable = false;
    };
    using Branches = std::vector<Branch>;
    using Statements = std::function<void()>;

    [[nodiscard]] Branches branches_of(NodeId bracket) const;
    [[nodiscard]] TokenSet first_of(const Branches& branches) const;
    [[nodiscard]] std::string qualified(const std::string& name) const;
    [[nodiscard]] std::string test_for(const TokenSet& tokens);
    [[nodiscard]] std::string question_for(PhraseId phrase, const std::string& done) const;

    [[nodiscard]] std::string match_variable(NodeId node, const std::string& name) const;
    [[nodiscard]] std::string with_matches(const std::string& code) const;

    void write_choice(PhraseId phrase, const Branches& branches, const Statements& otherwise);
    void write_token_switch(const Branches& branches, const Statements& otherwise);
    void write_guided_switch(const std::string& way, const Branches& branches,
                             const Statements& otherwise);
    void write_case(const std::vector<std::string>& labels, const Statements& statements);
    void write_alternate(NodeId alternate);
    void write_corner(NodeId alternate, NodeId corner);
    void write_field(NodeId item, std::string_view function);
    void write_mark(Mark mark, bool is_before_corner = false);
    void write_item(NodeId item);
    void write_terminal(NodeId item);
    void write_call(NodeId item);
    void write_jump(NodeId call);
    void write_binding(NodeId item, const std::string& value);
    void write_bracket(NodeId bracket);
    void write_counted_loop(NodeId bracket, const Branches& branches);

    const CodegenPlan& plan_;
    const GrammarGraph& graph_;
    Names& names_;
    Code& code_;
    bool runs_;
    RightClasses right_;
    NodeId alternate_{};                    // of a rule, that is being written
    std::unique_ptr<Variables> variables_;  // and its variables
    std::size_t loops_ = 0;                 // around the statement that is being written
    bool has_jumped_ = false;               // the last statement was `continue`
};

}  // namespace grd

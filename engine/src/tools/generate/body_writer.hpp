// Writes the statements for alternates, items and brackets, in either set of rule functions.
#pragma once

#include <functional>

#include "tools/generate/attributes.hpp"
#include "tools/generate/dialect.hpp"

namespace grd {

class BodyWriter {
public:
    explicit BodyWriter(Dialect& dialect)
        : dialect_(dialect),
          plan_(dialect.plan),
          graph_(plan_.graph),
          names_(dialect.names),
          code_(dialect.code),
          runs_(dialect.runs),
          right_(plan_, runs_) {}

    [[nodiscard]] const RightClasses& right_classes() const { return right_; }
    [[nodiscard]] std::string function_for(RuleId rule) const {
        return (runs_ ? "run_" : "parse_") + names_.stem(rule);
    }

    [[nodiscard]] std::string phrase_name(PhraseId phrase) const {
        return dialect_.constant("phrase_" + names_.stem(phrase));
    }
    // A statement that calls one of the reader's words.
    void tell(std::string_view word, const std::string& arguments = "") {
        code_.line(dialect_.ask(word, arguments) + ";");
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
    class Seen;  // the variables with a bit for each member of a permutation that has come
    using Statements = std::function<void()>;

    [[nodiscard]] Branches branches_of(NodeId bracket) const;
    [[nodiscard]] TokenSet first_of(const Branches& branches) const;
    // One token's name, or a set.
    [[nodiscard]] std::string named(const TokenSet& tokens);
    [[nodiscard]] std::string test_for(const TokenSet& tokens) { return dialect_.test_for(tokens); }
    [[nodiscard]] std::string question_for(PhraseId phrase,
                                           std::vector<std::string> done = {}) const {
        return dialect_.question(phrase_name(phrase), std::move(done));
    }

    [[nodiscard]] std::string match_variable(NodeId node, const std::string& name) const;
    [[nodiscard]] std::string with_matches(const std::string& code) const;

    void write_choice(PhraseId phrase, const Branches& branches, const Statements& otherwise);
    void write_token_switch(const Branches& branches, const Statements& otherwise);
    void write_guided_switch(const std::string& way, const Branches& branches,
                             const Statements& otherwise);
    void write_case(const std::vector<std::string>& labels, const Statements& statements);
    void write_block(const std::string& head, const Statements& statements);
    void declare_variables(NodeId alternate);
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
    void write_permutation(NodeId bracket);
    void write_guided_members(NodeId bracket, const Seen& seen);
    void write_predicted_members(NodeId bracket, const Seen& seen);
    void write_member(NodeId alternate, std::size_t member, const Seen& seen);

    Dialect& dialect_;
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

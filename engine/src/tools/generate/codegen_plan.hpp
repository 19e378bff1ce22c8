// What the generated parser will be: its machine, its loops, and where it needs guidance.
//
// Its rule functions never back up. Where the next token does not make a choice, they ask a planner
// that has gone over the input first. So an action runs once, and only on the chosen derivation.
#pragma once

#include <grd/grammar.hpp>

#include "analysis/analysis.hpp"
#include "compile/parse/network_compiler.hpp"
#include "text/limits.hpp"
#include "tools/generate/bindings.hpp"

namespace grd {

enum class Machine : std::uint8_t {
    predictive,    // no planner: the next token makes every choice
    backtracking,  // production mode as in the paper
    functions,     // production mode with folding; only `choose_production` gives it
    general,       // position sets
};

using RuleClass = std::vector<RuleId>;

class CodegenPlan {
public:
    CodegenPlan(const Analysis& examined, bool with_actions);

    const Analysis& analysis;
    const GrammarGraph& graph;
    const bool has_actions;  // and so a second set of rule functions, which runs them
    const Bindings bindings;

    // Whether production mode can run all its left recursion as loops, actions included.
    [[nodiscard]] bool loops_all_left_recursion() const;
    // Whether the derivation that production mode finds is always the preferred one. It takes a
    // left-recursive rule's rounds from the first, where preference goes from the last; and it
    // skips empty rounds.
    [[nodiscard]] bool production_finds_preferred() const;

    [[nodiscard]] PhraseId phrase_at(NodeId bracket) const { return phrases_.at(bracket); }
    [[nodiscard]] bool is_guided(PhraseId phrase) const { return guided_.contains(phrase); }
    // From 1, and different for all the alternates that one choice is among.
    [[nodiscard]] std::uint32_t number_of(NodeId alternate) const { return numbers_.at(alternate); }
    [[nodiscard]] Guidance guidance() const;

    // The left-recursive rules that run in one loop with this one; none if it is not in such a
    // loop.
    [[nodiscard]] const RuleClass& left_class(RuleId rule) const;
    // The call that an alternate begins with, if the loop has already matched it.
    [[nodiscard]] std::optional<NodeId> corner_of(NodeId alternate) const;

    // Those that some sentence uses.
    [[nodiscard]] NodeList alternates(NodeId bracket) const;

private:
    void find_left_classes();
    [[nodiscard]] std::optional<NodeId> leading_call_within_component(NodeId alternate) const;
    [[nodiscard]] bool can_loop(const RuleClass& members) const;

    std::map<NodeId, PhraseId> phrases_;
    std::set<PhraseId> guided_;
    std::map<NodeId, std::uint32_t> numbers_;
    std::map<std::size_t, RuleClass> left_classes_;  // by left-recursive component
    RuleClass no_class_;
};

// Without a search: only what the quick proofs show.
[[nodiscard]] bool is_proved_unambiguous(const GrammarGraph& graph, Limits limits);

// The fastest machine that gives the interpreter's answers. Production mode is taken as forced.
// Throws Failure.
[[nodiscard]] Machine choose_machine(const CodegenPlan& plan, Mode mode, const Limits& limits);

// Hoffmann, "Efficient Recursive Parsing": the classes of rules that lead to each other by calls at
// their right ends. Those calls become iteration.
class RightClasses {
public:
    // With `for_actions`, only the calls after which the caller has nothing left to do.
    RightClasses(const CodegenPlan& plan, bool for_actions);

    [[nodiscard]] bool is_jump(NodeId call) const { return jumps_.contains(call); }
    // None if no call leads back to the rule.
    [[nodiscard]] const RuleClass& class_of(RuleId rule) const {
        return classes_[component_[rule]];
    }

private:
    std::set<NodeId> jumps_;
    IdVector<RuleId, std::size_t> component_;
    std::vector<RuleClass> classes_;
};

}  // namespace grd

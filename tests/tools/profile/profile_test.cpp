#include "tools/profile/profile.hpp"

#include "notation/bnf/printer.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"
#include "tools/transform/transform.hpp"

namespace grd::test {
namespace {

Profile profile_of(const Language& language, const std::string& text) {
    const Parse parse(language, source_of(text), Mode::prototype, Keep::kinds);
    return Profiler(language).profile(parse.tokens(), parse.accepted());
}

std::string outcome_in(const Language& language, const std::string& text, Mode mode) {
    Parse parse(language, source_of(text), mode, Keep::kinds);
    return parse.accepted() ? sexp_of(*parse.preferred_tree()) : "rejected";
}

}  // namespace

TEST_CASE("a profile has the counts that the definitions give") {
    // t is called by three alternates at 0, and returns 1 and 2. u fails at 1.
    const auto language =
        load("s ::= t 'b' | t 'b' 'b' | t u . t ::= 'a' | 'a' 'b' . u ::= 'b' 'c' .");
    const Profile profile = profile_of(*language, "a b b");
    const RuleCosts& t = profile.rules[RuleId{1}];
    CHECK(std::tuple(t.calls, t.repeats, t.failures, t.largest_set, t.positions) ==
          std::tuple(3, 2, 0, 2, 6));
    CHECK(std::tuple(t.steps, t.wasted) == std::tuple(3, 1));
    const RuleCosts& u = profile.rules[RuleId{2}];
    CHECK(std::tuple(u.calls, u.failures, u.steps, u.wasted) == std::tuple(2, 2, 4, 4));
    CHECK(profile.worst_first(language->graph()).front() == RuleId{0});
}

TEST_CASE("a deterministic grammar wastes nothing, and its steps are its tree") {
    std::size_t checked = 0;
    for (unsigned seed = 0; seed < scaled(1500); ++seed) {
        RandomGrammar grammar(seed);
        const auto language = load(grammar.text);
        if (!language->analysis().deterministic() ||
            language->analysis().recursion.left_recursive(RuleId{}))
            continue;
        for (const std::string& text : grammar.inputs(6, 8)) {
            INFO(grammar.text << text);
            Parse parse(*language, source_of(text), Mode::production, Keep::kinds);
            if (!parse.accepted()) continue;
            std::size_t steps = 0;
            for (const RuleCosts& costs : profile_of(*language, text).rules) {
                REQUIRE(costs.wasted + costs.failures == 0);
                steps += costs.steps;
            }
            const auto tree = parse.preferred_tree();
            const auto loops =
                std::ranges::count_if(nodes_of(*tree), [&](const SyntaxTree::Node& node) {
                    return node.child_count > 0 &&
                           tree->name(tree->children(node)[0]) == tree->name(node);
                });
            REQUIRE(steps == nodes_of(*tree).size() - 1 - static_cast<std::size_t>(loops));
            ++checked;
        }
    }
    CHECK(checked > scaled(300));
}

TEST_CASE("ordering by use changes no verdict and no tree of random grammars") {
    std::size_t changed = 0;
    for (unsigned seed = 0; seed < scaled(600); ++seed) {
        RandomGrammar grammar(seed);
        const auto before = load(grammar.text);
        const GrammarGraph& graph = before->graph();
        AlternateUses uses;
        for (const NodeId id : usable_alternates(before->analysis()))
            uses[{graph.rules[graph.nodes[id].owner].name, bnf::write_node(graph, id)}] =
                grammar.random.below(9);
        Diagnostics notes;
        const std::string text = transform(graph, {.order_by = uses}, {}, notes);
        if (text == transform(graph, {}, {}, notes)) continue;
        ++changed;
        const auto after = load(text);
        for (const std::string& input : grammar.inputs(12, 6)) {
            INFO(grammar.text << "became\n" << text << input);
            REQUIRE(outcome_in(*before, input, Mode::prototype) ==
                    outcome_in(*after, input, Mode::prototype));
            if (!before->analysis().beyond_production.empty()) continue;
            REQUIRE(outcome_in(*before, input, Mode::production) ==
                    outcome_in(*after, input, Mode::production));
        }
    }
    CHECK(changed > scaled(100));
}

}  // namespace grd::test

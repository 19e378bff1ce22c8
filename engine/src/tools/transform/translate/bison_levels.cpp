#include "tools/transform/translate/bison_levels.hpp"

#include <algorithm>
#include <memory>

#include "analysis/lr/bison.hpp"
#include "compile/lower/operators.hpp"
#include "grammar/alternates.hpp"
#include "notation/notation.hpp"

namespace grd {
namespace {

// They agree on `e: e op e .` against `e: e . token`, if each alternate has one level on both its
// sides, and on a dangling `else` that is shifted.
bool agrees(const GrammarGraph& graph, const BisonAutomaton& automaton, NodeId finished,
            Dot shifting, bool shifts) {
    const FlatGrammar& grammar = automaton.grammar();
    const std::optional<NodeId> other = automaton.alternate_of(shifting);
    const Node& own = graph.nodes[finished];
    if (!other || graph.nodes[*other].owner != own.owner ||
        automaton.level_of(finished) != plain_level_of(graph, finished))
        return false;
    const Node& token =
        graph.nodes[graph.nodes[*other]
                        .children[index_of(shifting) - index_of(grammar[shifting].production)]];
    const bool is_operator =
        shifting == after(grammar[shifting].production) && graph.leading_self_call(*other);
    if (is_operator) {
        return own.children.size() > 1 && graph.nodes[own.children.back()].callee == own.owner &&
               graph.terminals[token.terminal].precedence == plain_level_of(graph, *other);
    }
    return shifts && (own.children.empty() || dangling_rest(graph, *other, finished));
}

}  // namespace

BisonReading read_as_bison(const GrammarGraph& graph, const Limits& limits) {
    const BisonAutomaton automaton(graph, limits);
    const FlatGrammar& grammar = automaton.grammar();
    BisonReading reading{automaton.conflicts()};
    for (const LrStateId state : automaton.states().ids()) {
        for (const BisonAutomaton::Reduction& reduction : automaton[state].reductions) {
            const std::optional<NodeId> finished = automaton.alternate_of(reduction.end);
            if (!finished || reduction.contested.empty()) continue;
            for (const LrItem item : automaton.states()[state].actors) {
                if (grammar[item.dot].at_end()) continue;
                const TokenSet& token = grammar[grammar[item.dot].symbol].outlook.first;
                if (token.intersects(reduction.contested))
                    reading.levels_agree &= agrees(graph, automaton, *finished, item.dot,
                                                   token.intersects(automaton[state].shifts));
            }
        }
    }
    return reading;
}

std::optional<BisonReading> read_as_bison(const std::string& text, const Limits& limits) {
    Diagnostics ignored;
    try {
        const auto graph = read_any_grammar(std::make_shared<Source>("<transformed grammar>", text),
                                            {.notation = "yacc"}, ignored);
        return graph ? std::optional(read_as_bison(*graph, limits)) : std::nullopt;
    } catch (const LimitError&) {
        return std::nullopt;
    }
}

GrammarGraph with_rule_levels(GrammarGraph graph) {
    for (const Rule& rule : graph.rules) {
        for (const NodeId alternate : graph.alternates(rule.body)) {
            const NodeList items = solid_items(graph, alternate);
            const auto last = std::find_if(items.rbegin(), items.rend(), [&](NodeId item) {
                return graph.nodes[item].terminal != no_id<TerminalId>;
            });
            const std::optional<Precedence> level = plain_level_of(graph, alternate);
            if (level && last != items.rend() && last != items.rbegin() &&
                !graph.terminals[graph.nodes[*last].terminal].precedence)
                graph.annotate(alternate,
                               [&](Annotations& annotations) { annotations.precedence = level; });
        }
    }
    return graph;
}

}  // namespace grd

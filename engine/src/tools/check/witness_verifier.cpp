#include "tools/check/witness_verifier.hpp"

#include <algorithm>
#include <vector>

#include "api/forest/count.hpp"
#include "compile/parse/network_compiler.hpp"
#include "runtime/parse/interpreter.hpp"

namespace grd {

WitnessVerifier::WitnessVerifier(const Analysis& analysis, const Limits& limits)
    : limits_(limits),
      network_(compile_network(analysis.graph, analysis.sets, analysis.recursion,
                               {.brackets_as_routines = true})),
      tables_(network_, Returns::unfiltered, limits.table_megabytes) {}

bool WitnessVerifier::is_needed(const GrammarGraph& graph) {
    return std::ranges::any_of(graph.nodes, [](const Node& node) {
        return node.guard() != nullptr || annotations_of(node).chain != 0;
    });
}

bool WitnessVerifier::is_extension(const Phrase& phrase, const Example& example) {
    const auto routine = std::ranges::find(network_.routines, phrase.node, &Routine::node);
    if (routine == network_.routines.end()) return false;
    Sentence tokens = example.tokens;
    tokens.push_back(network_.no_token);
    const std::vector<Position> ends =
        Interpreter(tables_, tokens, {})
            .match(static_cast<RoutineId>(routine - network_.routines.begin()), 0);
    return sorted_contains(ends, example.shared) && ends.back() == example.tokens.size();
}

bool WitnessVerifier::is_ambiguous(Sentence sentence) {
    const Match whole{network_.start, 0, size32(sentence)};
    sentence.push_back(end_of_input);
    WholeChart chart(tables_);
    const std::vector<Position> ends =
        Interpreter(tables_, sentence, {.chart = &chart}).match(whole.routine, 0);
    return sorted_contains(ends, whole.to) &&
           count_derivations({network_, chart, sentence, limits_.forest_steps}, whole) != "1";
}

}  // namespace grd

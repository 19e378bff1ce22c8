#include "compile/parse/phrase_compiler.hpp"

#include <algorithm>

#include "compile/parse/set_interner.hpp"

namespace grd {

PhraseTable compile_phrases(const Analysis& analysis) {
    const GrammarSets& sets = analysis.sets;
    PhraseTable table;
    SetInterner set_for(analysis.graph, table);
    table.start = phrase_of(analysis.graph.start);
    for (const Phrase& phrase : analysis.phrases) {
        const std::uint32_t first = size32(table.rounds);
        phrase.for_each_round([&](const Round& round) {
            const std::uint32_t first_step = size32(table.steps);
            for (const Step& step : round.steps) {
                table.steps.push_back(
                    {step.node, step.callee,
                     sets.nullable(step.node) ? no_id<SetId> : set_for(sets.first(step.node))});
            }
            table.rounds.push_back(
                {round.alternate, set_for(round.select), first_step, size32(table.steps)});
        });
        table.phrases.add({phrase.node, phrase.rule.value_or(no_id<RuleId>),
                           analysis.graph.nodes[phrase.node].owner, phrase.min, phrase.max,
                           set_for(phrase.follow), first, first + size32(phrase.openings),
                           size32(table.rounds),
                           std::ranges::any_of(phrase.extensions, &Round::nullable), false,
                           phrase.permutation ? table.permutations.add(*phrase.permutation)
                                              : no_id<PermutationId>});
    }
    return table;
}

}  // namespace grd

#include "analysis/sets/ell1.hpp"

#include <algorithm>

namespace grd {
namespace {

void add_conflicts(const GrammarGraph& graph, PhraseId id, const Phrase& phrase, bool in_extension,
                   std::vector<Conflict>& conflicts) {
    const std::vector<Round>& rounds = phrase.rounds_after(in_extension ? 1 : 0);
    const bool may_stop = in_extension ? phrase.min < phrase.max : phrase.min == 0;
    TokenSet taken(graph);
    const Round* empty_way = nullptr;
    for (const Round& round : rounds) {
        if (round.select.intersects(taken)) {
            const Round& rival = *std::ranges::find_if(
                rounds, [&](const Round& other) { return other.select.intersects(round.select); });
            conflicts.push_back(
                {id, rival.alternate, round.alternate, in_extension, rival.select & round.select});
        } else if (round.nullable && empty_way != nullptr) {
            // Guards keep the two apart, but a generated parser has only one way out of a switch.
            conflicts.push_back(
                {id, empty_way->alternate, round.alternate, in_extension, round.select});
        } else if ((may_stop || (in_extension && round.nullable)) &&
                   round.select.intersects(phrase.follow)) {
            conflicts.push_back(
                {id, round.alternate, std::nullopt, in_extension, round.select & phrase.follow});
        }
        taken |= round.select;
        if (round.nullable) empty_way = &round;
    }
}

// All the members meet in the first round. Later, only those that may be left over meet the end.
void add_later_conflicts(const GrammarGraph& graph, PhraseId id, const Phrase& phrase,
                         const Permutation& permutation, std::vector<Conflict>& conflicts) {
    const bool has_separator = graph.nodes[phrase.node].separator().has_value();
    for (std::size_t member = phrase.extensions.size(); member-- > 0;) {
        const Round& round = phrase.extensions[member];
        if (!permutation.allows(permutation.required, member) ||
            !round.select.intersects(phrase.follow))
            continue;
        conflicts.push_back(
            {id, round.alternate, std::nullopt, true, round.select & phrase.follow});
        if (has_separator) return;
    }
}

}  // namespace

std::vector<Conflict> find_conflicts(const GrammarGraph& graph, const Phrases& phrases) {
    std::vector<Conflict> conflicts;
    for (const PhraseId id : phrases.ids()) {
        const Phrase& phrase = phrases[id];
        if (!phrase.reachable) continue;
        add_conflicts(graph, id, phrase, false, conflicts);
        // Without a separator, a bracket that may be skipped makes the same choice in every round.
        const bool same_choice =
            !phrase.rule && phrase.min == 0 && !graph.nodes[phrase.node].separator();
        if (same_choice) continue;
        if (phrase.permutation) {
            add_later_conflicts(graph, id, phrase, *phrase.permutation, conflicts);
        } else {
            add_conflicts(graph, id, phrase, true, conflicts);
        }
    }
    return conflicts;
}

}  // namespace grd

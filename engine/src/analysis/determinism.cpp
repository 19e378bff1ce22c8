#include "analysis/determinism.hpp"

namespace grd {
namespace {

Edges calls_between(const Phrases& phrases) {
    Edges calls;
    for (const PhraseId id : phrases.ids()) {
        phrases[id].for_each_round([&](const Round& round) {
            for (const Step& step : round.steps) {
                if (!step.is_terminal()) calls.emplace_back(index_of(id), index_of(step.callee));
            }
        });
    }
    return calls;
}

// For each phrase, the tokens that stand after the first in some match, or a superset of them.
IdVector<PhraseId, TokenSet> later_tokens(const GrammarGraph& graph, const GrammarSets& sets,
                                          const Phrases& phrases, const Edges& calls) {
    IdVector<PhraseId, TokenSet> later(phrases.size(), TokenSet(graph));
    for (const PhraseId id : phrases.ids()) {
        phrases[id].for_each_round([&](const Round& round) {
            for (std::size_t i = 1; i < round.steps.size(); ++i) {
                later[id] |= sets.first(round.steps[i].node);
            }
        });
        for (const Round& round : phrases[id].extensions) later[id] |= round.first;
    }
    unite_along(calls, later);
    return later;
}

}  // namespace

IdVector<PhraseId, Argument> prove_determinism(const GrammarGraph& graph, const GrammarSets& sets,
                                               const Phrases& phrases,
                                               const std::vector<Conflict>& conflicts) {
    const Edges calls = calls_between(phrases);
    IdVector<PhraseId, TokenSet> contested(phrases.size(), TokenSet(graph));
    for (const Conflict& conflict : conflicts) contested[conflict.phrase] |= conflict.tokens;
    unite_along(calls, contested);
    IdVector<PhraseId, TokenSet> extending = later_tokens(graph, sets, phrases, calls);

    IdVector<PhraseId, Argument> arguments(phrases.size());
    for (const PhraseId id : phrases.ids()) {
        const Phrase& phrase = phrases[id];
        if (sets.nullable(phrase.node)) extending[id] |= sets.first(phrase.node);
        TokenSet follow = phrase.follow;
        follow.erase(end_of_input);
        if (!phrase.reachable) {
            arguments[id] = Argument::unused;
        } else if (follow.empty()) {
            arguments[id] = Argument::only_end_follows;
        } else if (contested[id].empty()) {
            arguments[id] = Argument::ell1_below;
        } else if (!extending[id].intersects(follow)) {
            arguments[id] = Argument::follow_never_extends;
        }
    }
    return arguments;
}

}  // namespace grd

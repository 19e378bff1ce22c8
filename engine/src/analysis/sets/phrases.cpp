#include "analysis/sets/phrases.hpp"

#include <algorithm>

#include "grammar/permutations.hpp"

namespace grd {
namespace {

class PhraseFinder {
public:
    PhraseFinder(const GrammarGraph& graph, const GrammarSets& sets) : graph_(graph), sets_(sets) {}

    Phrases find() {
        for (const RuleId rule : graph_.rules.ids()) {
            phrases_.add({.node = graph_.rules[rule].body,
                          .rule = rule,
                          .follow = sets_.return_follow(rule),
                          .has_one_end = graph_.rules[rule].has_one_end});
        }
        // Filling a phrase adds those of its brackets.
        for (std::size_t next = 0; next < phrases_.size(); ++next) {
            Phrase phrase = phrases_[static_cast<PhraseId>(next)];
            fill(phrase);
            phrases_[static_cast<PhraseId>(next)] = std::move(phrase);
        }
        return std::move(phrases_);
    }

private:
    void fill(Phrase& phrase) {
        const Node& node = graph_.nodes[phrase.node];
        phrase.reachable = sets_.reachable(phrase.node);
        phrase.min = node.min;
        const auto separator = node.separator();
        const bool goes_round = node.max > 1 && (!separator || sets_.productive(*separator));
        for (const NodeId alternate : graph_.alternates(phrase.node)) {
            if (!sets_.productive(alternate)) continue;
            std::vector<Step> steps = steps_of(alternate);
            if (graph_.leading_self_call(alternate)) {
                steps.erase(steps.begin());
                phrase.extensions.push_back(round_of(alternate, std::move(steps)));
                continue;
            }
            phrase.openings.push_back(round_of(alternate, steps));
            if (separator) steps.insert(steps.begin(), step_for(*separator));
            if (goes_round) phrase.extensions.push_back(round_of(alternate, std::move(steps)));
        }
        if (!phrase.extensions.empty()) phrase.max = phrase.rule ? unbounded : node.max;
        // Where some token is taken to match nothing, the repeat that is left stands for it.
        if (node.is_permutation &&
            phrase.extensions.size() == graph_.alternates(phrase.node).size())
            phrase.permutation = permutation_of(graph_, phrase.node);
    }

    Step step_for(NodeId item) {
        const Node& node = graph_.nodes[item];
        if (node.kind == NodeKind::call) return {item, phrase_of(node.callee)};
        if (node.kind == NodeKind::terminal) return {item};
        return {item, phrases_.add({.node = item, .follow = sets_.follow(item)})};
    }

    std::vector<Step> steps_of(NodeId alternate) {
        std::vector<Step> steps;
        for (const NodeId item : graph_.nodes[alternate].children) {
            if (graph_.nodes[item].kind != NodeKind::action) steps.push_back(step_for(item));
        }
        return steps;
    }

    [[nodiscard]] Round round_of(NodeId alternate, std::vector<Step> steps) const {
        Round round{alternate, std::move(steps), true, TokenSet(graph_)};
        TokenSet barred(graph_);
        for (const Step& step : round.steps) {
            if (!round.nullable) break;
            round.first |= TokenSet(sets_.first(step.node)) -= barred;
            round.nullable = sets_.nullable(step.node);
            barred |= sets_.barred_if_empty(step.node);
        }
        round.select = round.first;
        if (round.nullable) round.select |= TokenSet(sets_.follow(alternate)) -= barred;
        return round;
    }

    const GrammarGraph& graph_;
    const GrammarSets& sets_;
    Phrases phrases_;
};

}  // namespace

Phrases find_phrases(const GrammarGraph& graph, const GrammarSets& sets) {
    return PhraseFinder(graph, sets).find();
}

}  // namespace grd

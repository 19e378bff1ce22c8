#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "tools/table/lr_table.hpp"

namespace grd {
namespace {

// For each state, the last move of a way to it that spells a shortest input.
class LrPaths {
public:
    LrPaths(const FlatGrammar& grammar, const LrStates& states)
        : grammar_(grammar), paths_(states.size()) {
        paths_[LrStateId{}].length = 0;
        for (std::set<std::pair<Length, LrStateId>> pending{{0, LrStateId{}}}; !pending.empty();) {
            const auto [length, state] = pending.extract(pending.begin()).value();
            for (const auto [label, target] : states[state].moves) {
                const Length longer =
                    plus(length, token_of(grammar, label)
                                     ? 1
                                     : grammar[static_cast<SymbolId>(label)].outlook.shortest);
                if (longer >= paths_[target].length) continue;
                pending.erase({paths_[target].length, target});
                paths_[target] = {longer, state, label};
                pending.emplace(longer, target);
            }
        }
    }

    [[nodiscard]] std::optional<Sentence> to(LrStateId state) const {
        if (paths_[state].length == too_long) return std::nullopt;
        std::vector<LrLabel> labels;
        for (; state != LrStateId{}; state = paths_[state].from)
            labels.push_back(paths_[state].label);
        Sentence sentence;
        for (auto label = labels.rbegin(); label != labels.rend(); ++label) {
            if (const auto token = token_of(grammar_, *label)) {
                sentence.push_back(*token);
            } else {
                grammar_.append_shortest(static_cast<SymbolId>(*label), sentence);
            }
        }
        return sentence;
    }

private:
    struct ShortestPath {
        Length length = too_long;
        LrStateId from{};
        LrLabel label{};
    };

    const FlatGrammar& grammar_;
    IdVector<LrStateId, ShortestPath> paths_;
};

template <class Value>
void add_once(std::vector<Value>& values, Value value) {
    if (std::ranges::find(values, value) == values.end()) values.push_back(std::move(value));
}

}  // namespace

TableConflict LrTable::conflict_at(LrStateId state, AheadId ahead) const {
    const FlatGrammar& flat = grammar_.flat;
    const std::vector<LrItem>& actors = automaton_.states[state].actors;
    TableConflict conflict{.row = index_of(state)};
    for (const bool shifts : {true, false}) {
        for (std::size_t i = 0; i < actors.size(); ++i) {
            const DottedRule& dotted = flat[actors[i].dot];
            if (dotted.at_end() == shifts ||
                !std::ranges::binary_search(automaton_.lookaheads.members(actors[i].ahead), ahead))
                continue;
            add_once(conflict.actions, shifts ? "shift in " + grammar_.item_text(actors[i].dot)
                                              : in_words(actors[i].dot, state, {}));
            if (!automaton_.parts.empty())
                add_once(
                    conflict.parts,
                    grammar_.name_of(automaton_.parts[automaton_.parts_of_actors[state][i]].start));
            if (dotted.owner == no_id<SymbolId>) continue;
            add_once(conflict.rules, grammar_.rule_of(dotted.owner));
            const NodeId alternate = flat[dotted.production].alternate;
            conflict.node = alternate == no_id<NodeId> ? dotted.node : alternate;
        }
    }
    return conflict;
}

std::vector<TableConflict> LrTable::conflicts() const {
    if (conflicted_.empty()) return {};
    const LrPaths paths(grammar_.flat, automaton_.states);
    std::vector<TableConflict> all;
    for (const LrStateId state : conflicted_) {
        std::map<AheadId, std::vector<Action>> cells;
        for (const auto [ahead, action] : entries_of(state)) cells[ahead].push_back(action);
        std::map<std::vector<Action>, std::size_t> known;
        for (const auto& [ahead, actions] : cells) {
            if (actions.size() < 2) continue;
            const auto [entry, is_new] = known.try_emplace(actions, all.size());
            if (is_new) all.emplace_back(conflict_at(state, ahead)).input = paths.to(state);
            all[entry->second].lookaheads.push_back(automaton_.lookaheads.tokens_of(ahead));
        }
    }
    return all;
}

}  // namespace grd

#include "compile/scan/dfa.hpp"

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "compile/scan/nfa.hpp"
#include "support/sorted.hpp"

namespace grd {
namespace {

class SubsetBuilder {
public:
    SubsetBuilder(const Nfa& nfa, std::size_t classes, const Limit& limit)
        : nfa_(nfa),
          limit_(limit),
          visited_in_(2 * std::size_t{nfa.size()}),
          dfa_{.classes = classes} {}

    Dfa build(const PatternGroups& groups, std::vector<std::vector<std::uint32_t>>& matches) {
        state_for({});
        for (const std::vector<std::uint32_t>& group : groups) {
            Strands starts;
            for (const std::uint32_t pattern : group) starts.push_back(2 * nfa_.starts()[pattern]);
            dfa_.starts.push_back(state_for(starts));
        }
        std::vector<Strands> targets(dfa_.classes);
        while (matches.size() < subsets_.size()) {
            const Strands& subset = *subsets_[matches.size()];
            std::vector<std::uint32_t>& matched = matches.emplace_back();
            for (const Strand strand : subset) {
                const Nfa::State& state = nfa_[strand / 2];
                if (state.kind == Kind::end) matched.push_back(state.pattern);
                if (state.kind != Kind::character) continue;
                for (const CharacterClass character : *state.characters)
                    targets[character].push_back((2 * state.next[0]) + (strand % 2));
            }
            sort_and_deduplicate(matched);
            dfa_.accepts.push_back(matched.empty() ? std::nullopt : std::optional(matched.front()));
            for (Strands& strands : targets) {
                dfa_.moves.push_back(strands.empty() ? Dfa::dead : state_for(strands));
                strands.clear();
            }
        }
        return std::move(dfa_);
    }

private:
    // Few states can still be vast ones, as for (a?){50000}.
    static constexpr std::size_t strands_for_a_state = 250;

    using Kind = NestedState::Kind;
    // Twice a state of the NFA, and one more if it was reached through a lazy repeat.
    using Strand = std::uint32_t;
    using Strands = std::vector<Strand>;
    using StateMap = std::unordered_map<Strands, Dfa::State, boost::hash<Strands>>;

    // Follows the empty moves in order of preference. Once a pattern has matched, its lazy strands
    // of lower preference are dropped: that is what makes a lazy repeat stop.
    Strands closure(const Strands& from) {
        ++closures_;
        Strands closed;
        Strands pending(from.rbegin(), from.rend());
        std::optional<std::uint32_t> matched;
        while (!pending.empty()) {
            const Strand strand = pending.back();
            const Nfa::State& state = nfa_[strand / 2];
            pending.pop_back();
            if (std::exchange(visited_in_[strand], closures_) == closures_) continue;
            if (strand % 2 == 1 && matched == state.pattern) continue;
            if (state.kind == Kind::end) matched = state.pattern;
            if (state.kind == Kind::end || state.kind == Kind::character) {
                closed.push_back(strand);
                continue;
            }
            const Strand lazy = state.kind == Kind::lazy_fork ? 1 : strand % 2;
            for (auto next = state.next.rbegin(); next != state.next.rend(); ++next)
                pending.push_back((2 * *next) + lazy);
        }
        return closed;
    }

    Dfa::State state_for(const Strands& from) {
        if (const auto known = by_seeds_.find(from); known != by_seeds_.end()) return known->second;
        Strands closed = closure(from);
        limit_.check((strands_ += closed.size()) / strands_for_a_state);
        // Order matters only in a pattern with a lazy repeat; elsewhere it would multiply the
        // states.
        std::ranges::stable_sort(closed, {}, [&](Strand strand) {
            const std::uint32_t pattern = nfa_[strand / 2].pattern;
            return std::pair(pattern, lazy_patterns_.contains(pattern) ? 0 : strand);
        });
        const auto [entry, is_new] = states_.try_emplace(std::move(closed), size32(subsets_));
        if (is_new) {
            limit_.check(subsets_.size());
            subsets_.push_back(&entry->first);
        }
        return by_seeds_[from] = entry->second;
    }

    [[nodiscard]] std::set<std::uint32_t> find_lazy_patterns() const {
        std::set<std::uint32_t> patterns;
        for (Nfa::Id state = 0; state < nfa_.size(); ++state) {
            if (nfa_[state].kind == Kind::lazy_fork) patterns.insert(nfa_[state].pattern);
        }
        return patterns;
    }

    const Nfa& nfa_;
    const Limit& limit_;
    std::set<std::uint32_t> lazy_patterns_ = find_lazy_patterns();
    StateMap states_;
    StateMap by_seeds_;  // most classes of a row lead where another did
    std::vector<const Strands*> subsets_;
    std::vector<std::size_t> visited_in_;
    std::size_t closures_ = 0;
    std::size_t strands_ = 0;  // in all the closures
    Dfa dfa_;
};

}  // namespace

std::map<Dfa::State, std::vector<CharacterClass>> Dfa::moves_by_target(State state) const {
    std::map<State, std::vector<CharacterClass>> found;
    for (CharacterClass character = 0; character < classes; ++character) {
        if (const State target = next(state, character); target != dead)
            found[target].push_back(character);
    }
    return found;
}

std::optional<std::uint32_t> Dfa::self_contained_match(State start,
                                                       CharacterClass character) const {
    const State state = next(start, character);
    for (CharacterClass other = 0; other < classes; ++other) {
        const State later = next(state, other);
        if (later != dead && (later != state || next(start, other) != state)) return std::nullopt;
    }
    return accepts[state];
}

Dfa build_dfa(std::span<const Pattern* const> patterns, const Alphabet& alphabet,
              const Limit& states) {
    std::vector<std::uint32_t> all(patterns.size());
    std::iota(all.begin(), all.end(), 0U);
    std::vector<std::vector<std::uint32_t>> matches;
    return minimised(build_subsets(patterns, {all}, alphabet, states, matches));
}

Dfa build_subsets(std::span<const Pattern* const> patterns, const PatternGroups& groups,
                  const Alphabet& alphabet, const Limit& states,
                  std::vector<std::vector<std::uint32_t>>& matches) {
    Nfa nfa(alphabet, states);
    for (const Pattern* pattern : patterns) nfa.add(*pattern);
    return SubsetBuilder(nfa, alphabet.size(), states).build(groups, matches);
}

}  // namespace grd

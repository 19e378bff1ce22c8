#include "analysis/lr/lr_lookaheads.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "support/sorted.hpp"

namespace grd {
namespace {

constexpr std::size_t first_long_string = index_of(Lookaheads::empty_string) + 1;

}  // namespace

std::optional<AheadId> Lookaheads::find(std::span<const TokenId> tokens) const {
    if (tokens.size() < 2) return tokens.empty() ? empty_string : static_cast<AheadId>(tokens[0]);
    const auto found = long_ids_.find({tokens.begin(), tokens.end()});
    return found == long_ids_.end() ? std::nullopt : std::optional(found->second);
}

AheadId Lookaheads::id_of(const Sentence& tokens) {
    if (const auto known = find(tokens)) return *known;
    long_strings_.push_back(tokens);
    return long_ids_[tokens] = static_cast<AheadId>(first_long_string + long_strings_.size() - 1);
}

Sentence Lookaheads::tokens_of(AheadId string) const {
    if (string > empty_string) return long_strings_[index_of(string) - first_long_string];
    return string == empty_string ? Sentence{} : Sentence{static_cast<TokenId>(string)};
}

bool Lookaheads::is_complete(AheadId string) const {
    if (k_ <= 1 || string == empty_string) return string != empty_string;
    const Sentence tokens = tokens_of(string);
    return tokens.size() == k_ || tokens.back() == end_of_input;
}

AheadSet Lookaheads::set_of(std::vector<AheadId> strings) {
    constexpr std::size_t large = 1000;
    if (std::ranges::adjacent_find(strings, std::greater_equal{}) != strings.end())
        sort_and_deduplicate(strings);
    const auto [entry, is_new] = set_ids_.try_emplace(std::move(strings));
    if (!is_new) return entry->second;
    const std::vector<AheadId>& kept = entry->first;
    if (k_ == 1 && kept.size() >= large) strings_in_large_sets_ += kept.size();
    return entry->second = sets_.add({&kept, std::ranges::all_of(kept, [&](AheadId string) {
                                          return is_complete(string);
                                      })});
}

AheadSet Lookaheads::set_of(const std::vector<TokenId>& tokens, bool with_empty_string) {
    std::vector<AheadId> strings(with_empty_string ? 1 : 0, empty_string);
    for (const TokenId token : tokens) strings.push_back(static_cast<AheadId>(token));
    return set_of(std::move(strings));
}

AheadSet Lookaheads::united(AheadSet one, AheadSet other) {
    if (one > other) std::swap(one, other);
    if (one == other || one == AheadSet::none) return other;
    auto [result, is_new] = unions_.entry(key_of(one, other));
    if (is_new) result = set_of(sorted_union(members(one), members(other)));
    return result;
}

AheadSet Lookaheads::joined(AheadSet heads, AheadSet tails, Budget& budget) {
    if (sets_[heads].is_complete) return heads;
    auto [result, is_new] = joins_.entry(key_of(heads, tails));
    if (is_new) result = set_of(join_strings(heads, tails, budget));
    return result;
}

std::vector<AheadId> Lookaheads::join_strings(AheadSet heads, AheadSet tails, Budget& budget) {
    // Forming a string costs about as much as handling this many items.
    const std::size_t steps_for_a_string = 8 + k_;
    std::vector<AheadId> all;
    for (const AheadId head : members(heads)) {
        if (head == empty_string) {
            all.insert(all.end(), members(tails).begin(), members(tails).end());
        } else if (is_complete(head)) {
            all.push_back(head);
        } else if (budget.spend(steps_for_a_string * members(tails).size()); !budget.is_spent()) {
            for (const AheadId tail : members(tails)) {
                Sentence whole = tokens_of(head);
                const Sentence rest = tokens_of(tail);
                whole.insert(whole.end(), rest.begin(), rest.end());
                whole.resize(std::min(whole.size(), k_));
                all.push_back(id_of(whole));
            }
        }
    }
    if (k_ > 1) budget.spend(all.size());
    return all;
}

}  // namespace grd

// The sets of look-ahead strings of an LR(k) construction. It meets the same few sets again and
// again, so each is stored once, and each operation on a pair of them is done once.
#pragma once

#include <boost/container_hash/hash.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "analysis/budget.hpp"
#include "analysis/key_map.hpp"
#include "analysis/sets/flat_grammar.hpp"

namespace grd {

// A string of one token has that token's number.
enum class AheadId : std::uint32_t {};
enum class AheadSet : std::uint32_t { none };

// A string is complete when it has k tokens or ends with the end of the input.
class Lookaheads {
public:
    static constexpr AheadId empty_string{0x10000};

    explicit Lookaheads(std::size_t k) : k_(k) { set_of(std::vector<AheadId>{}); }

    // The sets point into a map, so it can be moved but not copied.
    Lookaheads(Lookaheads&&) = default;
    Lookaheads& operator=(Lookaheads&&) = default;
    ~Lookaheads() = default;

    AheadId id_of(const Sentence& tokens);
    [[nodiscard]] std::optional<AheadId> find(std::span<const TokenId> tokens) const;
    [[nodiscard]] Sentence tokens_of(AheadId string) const;

    AheadSet set_of(std::vector<AheadId> strings);
    AheadSet set_of(const std::vector<TokenId>& tokens, bool with_empty_string = false);
    [[nodiscard]] const std::vector<AheadId>& members(AheadSet set) const {
        return *sets_[set].members;
    }

    [[nodiscard]] bool is_complete(AheadSet set) const { return sets_[set].is_complete; }

    // The strings in the very large sets so far, which cost far more than the items that have them.
    // None if k is above 1, since `joined` then pays for each string.
    [[nodiscard]] std::size_t strings_in_large_sets() const { return strings_in_large_sets_; }

    AheadSet united(AheadSet one, AheadSet other);
    // Each head followed by each tail, cut at k tokens. The result is void once the budget is
    // spent.
    AheadSet joined(AheadSet heads, AheadSet tails, Budget& budget);

private:
    struct Stored {
        const std::vector<AheadId>* members;  // sorted
        bool is_complete;
    };

    [[nodiscard]] bool is_complete(AheadId string) const;
    std::vector<AheadId> join_strings(AheadSet heads, AheadSet tails, Budget& budget);

    std::size_t k_;
    std::map<Sentence, AheadId> long_ids_;
    std::vector<Sentence> long_strings_;
    std::unordered_map<std::vector<AheadId>, AheadSet, boost::hash<std::vector<AheadId>>> set_ids_;
    IdVector<AheadSet, Stored> sets_;
    std::size_t strings_in_large_sets_ = 0;
    // By the key of the two operands.
    KeyMap<AheadSet> unions_;
    KeyMap<AheadSet> joins_;
};

}  // namespace grd

// The sets of tokens that a parser's tables refer to, as bit vectors of one length.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/ids.hpp"

namespace grd {

enum class SetId : std::uint32_t {};

struct TokenSets {
    TokenId no_token{};  // one past the grammar's tokens; no set has it
    std::vector<std::uint64_t> set_words;

    [[nodiscard]] std::size_t words_per_set() const { return (index_of(no_token) / 64) + 1; }
    [[nodiscard]] bool contains(SetId set, TokenId token) const {
        const std::uint64_t word =
            set_words[(index_of(set) * words_per_set()) + (index_of(token) / 64)];
        return (word >> (index_of(token) % 64) & 1U) != 0;
    }
};

// For packing.hpp.
template <class Archive>
void transfer_sets(Archive& archive, TokenSets& sets) {
    archive(sets.no_token);
    sets.set_words.resize(archive.size(sets.set_words.size()));
    for (std::uint64_t& word : sets.set_words) {
        auto high = static_cast<std::uint32_t>(word >> 32U);
        auto low = static_cast<std::uint32_t>(word);
        archive(high, low);
        word = key_of(high, low);
    }
}

}  // namespace grd

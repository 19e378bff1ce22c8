// Many positions as a bit vector, so that a union costs a machine word for 64 of them.
#pragma once

#include <cstdint>
#include <vector>

#include "support/ids.hpp"
#include "support/invariant.hpp"

namespace grd {

inline constexpr Position no_position = std::numeric_limits<Position>::max();

inline constexpr Position word_bits = 64;

// The word must not be 0.
[[nodiscard]] inline Position lowest_bit(std::uint64_t word) {
#if defined(__GNUC__)
    return static_cast<Position>(__builtin_ctzll(word));
#else
    Position bit = 0;
    while ((word >> bit & 1U) == 0) ++bit;
    return bit;
#endif
}

class PositionBits {
public:
    // No member will be below `floor`.
    explicit PositionBits(Position floor) : first_word_(floor / word_bits) {}

    void insert(Position position) {
        GRD_INVARIANT(position / word_bits >= first_word_);
        const std::size_t word = (position / word_bits) - first_word_;
        if (word >= words_.size()) words_.resize(word + 1);
        words_[word] |= std::uint64_t{1} << (position % word_bits);
        lowest_ = std::min(lowest_, position);
    }

    // The floor of `other` must not be below this one's.
    void unite(const PositionBits& other) {
        GRD_INVARIANT(other.first_word_ >= first_word_);
        const std::size_t shift = other.first_word_ - first_word_;
        const std::size_t count = other.words_.size();
        if (shift + count > words_.size()) words_.resize(shift + count);
        std::uint64_t* const into = words_.data() + shift;
        const std::uint64_t* const from = other.words_.data();
        for (std::size_t i = 0; i < count; ++i) into[i] |= from[i];
        lowest_ = std::min(lowest_, other.lowest_);
    }

    // `no_position` if the set is empty.
    [[nodiscard]] Position lowest() const { return lowest_; }

    [[nodiscard]] std::size_t word_count() const { return words_.size(); }

    void remove_lowest() {
        std::size_t word = (lowest_ / word_bits) - first_word_;
        words_[word] &= words_[word] - 1;
        while (word < words_.size() && words_[word] == 0) ++word;
        lowest_ = word == words_.size() ? no_position
                                        : static_cast<Position>((first_word_ + word) * word_bits) +
                                              lowest_bit(words_[word]);
    }

private:
    std::vector<std::uint64_t> words_;
    Position first_word_;
    Position lowest_ = no_position;
};

}  // namespace grd

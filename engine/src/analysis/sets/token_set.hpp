// A set of tokens as a bit vector. There are two for every node of the graph, so those of most
// grammars are held inline.
#pragma once

#include <algorithm>
#include <bit>
#include <boost/container/small_vector.hpp>
#include <functional>

#include <string>
#include <vector>

#include "grammar/graph.hpp"

namespace grd {

class TokenSet {
public:
    TokenSet() = default;
    // Has room for one token past the grammar's own: `no_token`, which no set holds.
    explicit TokenSet(const GrammarGraph& graph)
        : words_((graph.token_names.size() / word_bits) + 1, 0) {}

    void insert(TokenId token) { words_[index_of(token) / word_bits] |= bit_of(token); }
    void erase(TokenId token) { words_[index_of(token) / word_bits] &= ~bit_of(token); }
    void clear() { std::fill(words_.begin(), words_.end(), 0); }
    TokenSet& operator|=(const TokenSet& other) { return combine(other, std::bit_or{}); }
    TokenSet& operator-=(const TokenSet& other) { return combine(other, without); }
    friend TokenSet operator&(TokenSet left, const TokenSet& right) {
        return left.combine(right, std::bit_and{});
    }

    [[nodiscard]] bool contains(TokenId token) const {
        return (words_[index_of(token) / word_bits] & bit_of(token)) != 0;
    }
    [[nodiscard]] bool empty() const { return !intersects(*this); }
    [[nodiscard]] bool intersects(const TokenSet& other) const {
        return first_word(other, std::bit_and{}) < words_.size();
    }
    [[nodiscard]] bool is_within(const TokenSet& other) const {
        return first_word(other, without) == words_.size();
    }
    friend bool operator==(const TokenSet&, const TokenSet&) = default;
    friend bool operator<(const TokenSet& a, const TokenSet& b) { return a.words_ < b.words_; }

    // These two need there to be one.
    [[nodiscard]] TokenId lowest() const { return lowest_shared(*this); }
    [[nodiscard]] TokenId lowest_shared(const TokenSet& other) const {
        const std::size_t word = first_word(other, std::bit_and{});
        return token_at(word, words_[word] & other.words_[word]);
    }
    [[nodiscard]] const auto& words() const { return words_; }
    [[nodiscard]] std::vector<TokenId> members() const;
    // In the grammar's order, with the end of input last.
    [[nodiscard]] std::vector<std::string> names(const GrammarGraph& graph) const;

private:
    using Word = std::uint64_t;
    static constexpr std::size_t word_bits = 64;

    [[nodiscard]] static Word bit_of(TokenId token) {
        return Word{1} << (index_of(token) % word_bits);
    }
    [[nodiscard]] static Word without(Word word, Word removed) { return word & ~removed; }
    [[nodiscard]] static TokenId token_at(std::size_t word, Word bits) {
        return static_cast<TokenId>((word * word_bits) +
                                    static_cast<std::size_t>(std::countr_zero(bits)));
    }

    template <class Operation>
    TokenSet& combine(const TokenSet& other, const Operation& operation) {
        for (std::size_t i = 0; i < words_.size(); ++i)
            words_[i] = operation(words_[i], other.words_[i]);
        return *this;
    }
    // The first word for which the operation gives any bits; past the last if there is none.
    template <class Operation>
    [[nodiscard]] std::size_t first_word(const TokenSet& other, const Operation& operation) const {
        std::size_t i = 0;
        while (i < words_.size() && operation(words_[i], other.words_[i]) == 0) ++i;
        return i;
    }

    boost::container::small_vector<Word, 2> words_;
};

// Stands where the input has something that is no token.
[[nodiscard]] inline TokenId no_token(const GrammarGraph& graph) {
    return static_cast<TokenId>(graph.token_names.size());
}

}  // namespace grd

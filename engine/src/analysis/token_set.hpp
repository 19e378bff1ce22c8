// A set of tokens as a bit vector.
#pragma once

#include <boost/dynamic_bitset/dynamic_bitset.hpp>

#include <string>
#include <vector>

#include "grammar/graph.hpp"

namespace grd {

class TokenSet {
public:
    TokenSet() = default;
    // Has room for one token past the grammar's own: `no_token`, which no set holds.
    explicit TokenSet(const GrammarGraph& graph) : bits_(graph.token_names.size() + 1) {}

    void insert(TokenId token) { bits_.set(index_of(token)); }
    void erase(TokenId token) { bits_.reset(index_of(token)); }
    [[nodiscard]] bool contains(TokenId token) const { return bits_.test(index_of(token)); }
    [[nodiscard]] bool empty() const { return bits_.none(); }
    [[nodiscard]] bool intersects(const TokenSet& other) const {
        return bits_.intersects(other.bits_);
    }
    [[nodiscard]] bool is_within(const TokenSet& other) const {
        return bits_.is_subset_of(other.bits_);
    }
    // These two need there to be one.
    [[nodiscard]] TokenId lowest() const { return static_cast<TokenId>(bits_.find_first()); }
    [[nodiscard]] TokenId lowest_shared(const TokenSet& other) const {
        auto bit = bits_.find_first();
        while (!other.bits_.test(bit)) bit = bits_.find_next(bit);
        return static_cast<TokenId>(bit);
    }
    TokenSet& operator-=(const TokenSet& other) {
        bits_ -= other.bits_;
        return *this;
    }
    TokenSet& operator|=(const TokenSet& other) {
        bits_ |= other.bits_;
        return *this;
    }
    friend TokenSet operator&(TokenSet left, const TokenSet& right) {
        left.bits_ &= right.bits_;
        return left;
    }
    friend bool operator==(const TokenSet&, const TokenSet&) = default;
    friend bool operator<(const TokenSet& a, const TokenSet& b) { return a.bits_ < b.bits_; }

    [[nodiscard]] std::vector<TokenId> members() const;
    // In the grammar's order, with the end of input last.
    [[nodiscard]] std::vector<std::string> names(const GrammarGraph& graph) const;

private:
    boost::dynamic_bitset<> bits_;
};

// Stands where the input has something that is no token.
[[nodiscard]] inline TokenId no_token(const GrammarGraph& graph) {
    return static_cast<TokenId>(graph.token_names.size());
}

}  // namespace grd

#include "analysis/sets/token_set.hpp"

#include <set>
#include <string_view>

namespace grd {

std::vector<TokenId> TokenSet::members() const {
    std::vector<TokenId> tokens;
    for (std::size_t word = 0; word < words_.size(); ++word) {
        for (Word bits = words_[word]; bits != 0; bits &= bits - 1)
            tokens.push_back(token_at(word, bits));
    }
    return tokens;
}

std::vector<std::string> TokenSet::names(const GrammarGraph& graph) const {
    std::vector<std::string> shown;
    std::set<std::string_view> seen;  // a soft keyword can have several tokens
    for (const TokenId token : members()) {
        if (token != end_of_input && seen.insert(graph.token_names[token]).second)
            shown.push_back(graph.token_names[token]);
    }
    if (contains(end_of_input)) shown.push_back(graph.token_names[end_of_input]);
    return shown;
}

}  // namespace grd

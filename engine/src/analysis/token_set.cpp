#include "analysis/token_set.hpp"

namespace grd {

std::vector<TokenId> TokenSet::members() const {
    std::vector<TokenId> tokens;
    for (auto bit = bits_.find_first(); bit != decltype(bits_)::npos; bit = bits_.find_next(bit)) {
        tokens.push_back(static_cast<TokenId>(bit));
    }
    return tokens;
}

std::vector<std::string> TokenSet::names(const GrammarGraph& graph) const {
    std::vector<std::string> shown;
    for (const TokenId token : members()) {
        if (token != end_of_input) shown.push_back(graph.token_names[token]);
    }
    if (contains(end_of_input)) shown.push_back(graph.token_names[end_of_input]);
    return shown;
}

}  // namespace grd

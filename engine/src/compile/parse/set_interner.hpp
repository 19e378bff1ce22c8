// Adds sets of tokens to a parser's tables, each once.
#pragma once

#include <map>

#include "analysis/sets/token_set.hpp"
#include "runtime/parse/token_sets.hpp"

namespace grd {

class SetInterner {
public:
    SetInterner(const GrammarGraph& graph, TokenSets& sets) : sets_(sets) {
        sets.no_token = no_token(graph);
    }

    SetId operator()(const TokenSet& set) {
        const auto [entry, is_new] = ids_.try_emplace(set, static_cast<SetId>(ids_.size()));
        if (is_new)
            sets_.set_words.insert(sets_.set_words.end(), set.words().begin(), set.words().end());
        return entry->second;
    }

private:
    TokenSets& sets_;
    std::map<TokenSet, SetId> ids_;
};

}  // namespace grd

// Counterexamples: an A* search over pairs with exact stacks, by the length of the whole string.
// A hasty search goes first; the full one then has only to find something shorter, or show that
// nothing is.
#pragma once

#include <optional>

#include "analysis/determinism/pairs.hpp"

namespace grd {

struct Example {
    Sentence tokens;
    std::size_t shared = 0;  // of an extension: the length of the shorter match
};

struct SearchResult {
    std::optional<Example> example;
    // No example is shorter than this; `too_long` if there is none at all.
    Length none_below = 0;

    [[nodiscard]] bool is_exhaustive() const { return none_below == too_long; }
    [[nodiscard]] bool is_shortest() const {
        return example && example->tokens.size() <= none_below;
    }
};

// A match of the symbol that begins with a shorter match followed by one of the `wanted` tokens.
// If `is_real` is given, the search goes on past an example that it refuses.
[[nodiscard]] SearchResult find_extension(const FlatGrammar& grammar, const Extenders& extenders,
                                          SymbolId symbol, const TokenSet& wanted, Budget& budget,
                                          const std::function<bool(const Example&)>& is_real = {});

// A sentence with two derivations. `on_progress` is told the length reached, now and then. If
// `is_real` is given, the search goes on past a sentence that it refuses.
[[nodiscard]] SearchResult find_ambiguous_sentence(
    const FlatGrammar& grammar, const Extenders& extenders, Budget& budget,
    const std::function<void(Length)>& on_progress,
    const std::function<bool(const Sentence&)>& is_real = {});

}  // namespace grd

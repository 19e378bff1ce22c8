// What a leftmost derivation has still to derive: a stack of places in productions. Equal stacks
// have equal ids.
//
// With a greatest depth there are finitely many, and they over-approximate: a stack that would be
// deeper forgets its bottom, and may then go on after any use of the symbol that it last knew.
#pragma once

#include <deque>

#include "analysis/key_map.hpp"
#include "analysis/sets/flat_grammar.hpp"

namespace grd {

enum class StackId : std::uint32_t { empty };

struct Stack {
    Dot top = no_id<Dot>;  // never at the end of a production
    StackId below = StackId::empty;
    SymbolId forgot_after = no_id<SymbolId>;  // in place of a top: only this is known
    std::uint32_t depth = 0;
    Length shortest = 0;
    const TokenSet* first = nullptr;

    [[nodiscard]] bool nullable() const { return shortest == 0; }
    [[nodiscard]] bool is_forgotten() const { return forgot_after != no_id<SymbolId>; }
};

class Stacks {
public:
    Stacks(const FlatGrammar& grammar, std::uint32_t greatest_depth);

    [[nodiscard]] const Stack& operator[](StackId id) const { return stacks_[id]; }
    // The symbol on top, if there is one.
    [[nodiscard]] SymbolId head(StackId id) const {
        return stacks_[id].top == no_id<Dot> ? no_id<SymbolId> : grammar_[stacks_[id].top].symbol;
    }

    StackId push(Dot dot, StackId below);
    StackId pop(StackId id) { return push(after(stacks_[id].top), stacks_[id].below); }
    StackId forgotten_after(SymbolId symbol);

    void append_shortest(StackId id, Sentence& sentence) const;

private:
    StackId link(Dot dot, StackId below);
    StackId without_bottom(StackId id);

    const FlatGrammar& grammar_;
    std::uint32_t greatest_depth_;
    KeyMap<StackId> ids_;
    IdVector<StackId, Stack> stacks_;
    std::deque<TokenSet> first_sets_;
};

}  // namespace grd

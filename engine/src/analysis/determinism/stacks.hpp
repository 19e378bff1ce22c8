// What a leftmost derivation has still to derive: a stack of places in productions. Equal stacks
// have equal ids.
//
// With a greatest depth there are finitely many, and they over-approximate. A stack that would be
// deeper forgets its bottom, all but the tokens that it can begin with and the symbol that it comes
// after. Bottoms that agree in those are merged, as in a graph-structured stack: a forgotten bottom
// may go on as any that was forgotten into it, which are its *exits*.
#pragma once

#include <deque>
#include <map>
#include <tuple>

#include "analysis/key_map.hpp"
#include "analysis/sets/flat_grammar.hpp"

namespace grd {

enum class StackId : std::uint32_t { empty };
enum class BottomId : std::uint32_t {};

struct Stack {
    Dot top = no_id<Dot>;  // never at the end of a production
    StackId below = StackId::empty;
    BottomId forgotten = no_id<BottomId>;  // in place of a top
    std::uint32_t depth = 0;
    Length shortest = 0;
    bool ends_freely = true;  // it can be empty, and no guard has a say in that
    const TokenSet* first = nullptr;

    [[nodiscard]] bool nullable() const { return shortest == 0; }
    [[nodiscard]] bool is_forgotten() const { return forgotten != no_id<BottomId>; }
};

class Stacks {
public:
    struct Exit {
        BottomId from;
        StackId to;
    };

    Stacks(const FlatGrammar& grammar, std::uint32_t greatest_depth);

    [[nodiscard]] const Stack& operator[](StackId id) const { return stacks_[id]; }
    // The symbol on top, if there is one.
    [[nodiscard]] SymbolId head(StackId id) const {
        return stacks_[id].top == no_id<Dot> ? no_id<SymbolId> : grammar_[stacks_[id].top].symbol;
    }

    StackId push(Dot dot, StackId below);
    StackId pop(StackId id) { return push(after(stacks_[id].top), stacks_[id].below); }

    // Both grow with `push`. All the exits are in the order in which they were found.
    [[nodiscard]] const std::vector<StackId>& exits(BottomId bottom) const {
        return exits_[bottom];
    }
    [[nodiscard]] const std::vector<Exit>& all_exits() const { return all_exits_; }

    void append_shortest(StackId id, Sentence& sentence) const;

private:
    StackId link(Dot dot, StackId below);
    StackId without_bottom(StackId id);
    StackId forget(StackId bottom, SymbolId above);

    const FlatGrammar& grammar_;
    std::uint32_t greatest_depth_;
    KeyMap<StackId> ids_;
    IdVector<StackId, Stack> stacks_;
    std::deque<TokenSet> first_sets_;
    KeyMap<StackId> forgotten_as_;
    std::map<std::tuple<SymbolId, bool, bool, TokenSet>, StackId> bottoms_;
    IdVector<BottomId, std::vector<StackId>> exits_;
    std::vector<Exit> all_exits_;
};

}  // namespace grd

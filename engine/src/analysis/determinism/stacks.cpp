#include "analysis/determinism/stacks.hpp"

namespace grd {

Stacks::Stacks(const FlatGrammar& grammar, std::uint32_t greatest_depth)
    : grammar_(grammar), greatest_depth_(greatest_depth) {
    stacks_.add({.first = &first_sets_.emplace_back(grammar.no_tokens())});
}

StackId Stacks::forgotten_after(SymbolId symbol) {
    auto [id, is_new] = ids_.entry(key_of(no_id<Dot>, symbol));
    if (is_new) id = stacks_.add({.forgot_after = symbol, .first = &grammar_[symbol].follow});
    return id;
}

StackId Stacks::link(Dot dot, StackId below) {
    auto [id, is_new] = ids_.entry(key_of(dot, below));
    if (!is_new) return id;
    const Outlook& rest = grammar_[dot].rest;
    const Stack& under = stacks_[below];
    const TokenSet* first = &rest.first;
    if (rest.nullable() && !under.first->is_within(rest.first)) {
        first = &(first_sets_.emplace_back(rest.first) |= *under.first);
    }
    return id = stacks_.add({dot, below, no_id<SymbolId>, under.depth + 1,
                             plus(rest.shortest, under.shortest), first});
}

// Recurses once for each level, and only stacks of the greatest depth, which is small, come here.
StackId Stacks::without_bottom(StackId id) {
    const Stack stack = stacks_[id];
    if (stack.depth == 2) return link(stack.top, forgotten_after(grammar_[stack.top].owner));
    return link(stack.top, without_bottom(stack.below));
}

StackId Stacks::push(Dot dot, StackId below) {
    if (grammar_[dot].at_end()) return below;
    const StackId pushed = link(dot, below);
    return stacks_[pushed].depth > greatest_depth_ ? without_bottom(pushed) : pushed;
}

void Stacks::append_shortest(StackId id, Sentence& sentence) const {
    for (; id != StackId::empty; id = stacks_[id].below)
        grammar_.append_shortest_rest(stacks_[id].top, sentence);
}

}  // namespace grd

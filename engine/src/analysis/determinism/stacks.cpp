#include "analysis/determinism/stacks.hpp"

namespace grd {

Stacks::Stacks(const FlatGrammar& grammar, std::uint32_t greatest_depth)
    : grammar_(grammar), greatest_depth_(greatest_depth) {
    stacks_.add({.first = &first_sets_.emplace_back(grammar.no_tokens())});
}

StackId Stacks::forget(StackId bottom, SymbolId above) {
    auto [id, is_new] = forgotten_as_.entry(key_of(bottom, above));
    if (!is_new) return id;
    const Stack known = stacks_[bottom];
    const auto [merged, is_first] =
        bottoms_.try_emplace({above, known.nullable(), known.ends_freely, *known.first});
    if (is_first) {
        merged->second = stacks_.add({.forgotten = exits_.add({}),
                                      .shortest = known.nullable() ? 0U : 1U,
                                      .ends_freely = known.ends_freely,
                                      .first = known.first});
    }
    const BottomId from = stacks_[merged->second].forgotten;
    exits_[from].push_back(bottom);
    all_exits_.push_back({from, bottom});
    return id = merged->second;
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
    const bool ends_freely = under.ends_freely && grammar_[dot].ends_freely;
    return id = stacks_.add({dot, below, no_id<BottomId>, under.depth + 1,
                             plus(rest.shortest, under.shortest), ends_freely, first});
}

// Recurses once for each level, and only stacks of the greatest depth, which is small, come here.
StackId Stacks::without_bottom(StackId id) {
    const Stack stack = stacks_[id];
    if (stack.depth == 2) return link(stack.top, forget(stack.below, grammar_[stack.top].owner));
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

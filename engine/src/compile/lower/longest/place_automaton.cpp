#include "compile/lower/longest/place_automaton.hpp"

#include <algorithm>

namespace grd {

GuardedGrammar::GuardedGrammar(const GrammarGraph& graph, const GrammarSets& sets,
                               const Phrases& phrases, FlatGrammar::Orders orders)
    : flat(graph, sets, phrases, FlatGrammar::Loops::for_left_recursion, {}, orders),
      all_tokens(graph),
      first(flat.dot_count(), flat.no_tokens()),
      empty_before(flat.dot_count(), flat.no_tokens()) {
    for (const TokenId token : graph.token_names.ids()) all_tokens.insert(token);
    for (bool has_changed = true; std::exchange(has_changed, false);) {
        for (std::size_t index = flat.dot_count(); index-- > 0;) {
            const auto dot = static_cast<Dot>(index);
            if (flat[dot].at_end()) {
                empty_before[dot] = all_tokens;
                continue;
            }
            const FlatSymbol& symbol = flat[flat[dot].symbol];
            TokenSet tokens = symbol.is_terminal ? symbol.outlook.first : flat.no_tokens();
            TokenSet passing = flat.no_tokens();
            for (const Dot production : symbol.productions) {
                tokens |= first[production];
                passing |= empty_before[production];
            }
            if (symbol.barred) passing -= *symbol.barred;
            tokens |= passing & first[after(dot)];
            passing = passing & empty_before[after(dot)];
            has_changed |= tokens != first[dot] || passing != empty_before[dot];
            first[dot] = std::move(tokens);
            empty_before[dot] = std::move(passing);
        }
    }
}

bool add_place(StackPlaces& places, StackPlace place, const TokenSet& allowed) {
    if (allowed.empty()) return false;
    const auto [entry, is_new] = places.try_emplace(place, allowed);
    if (!is_new && allowed.is_within(entry->second)) return false;
    entry->second |= allowed;
    return true;
}

PlaceAutomaton::PlaceAutomaton(const GuardedGrammar& grammar, std::size_t known_returns,
                               Budget& budget, IdVector<Dot, bool> in_brackets)
    : grammar_(grammar),
      flat_(grammar.flat),
      known_returns_(known_returns),
      budget_(budget),
      in_brackets_(std::move(in_brackets)) {
    TokenSet end = flat_.no_tokens();
    end.insert(end_of_input);
    stacks_.add({.prospect = {end, grammar.all_tokens}});
}

void PlaceAutomaton::spend() {
    budget_.spend();
    if (budget_.is_spent()) throw OutOfSteps{};
}

StackPlace PlaceAutomaton::place_of(Dot dot, StackNumber stack) {
    spend();
    const auto [entry, is_new] = place_ids_.try_emplace({dot, stack});
    if (is_new) entry->second = places_.add({dot, stack});
    return entry->second;
}

StackPlace PlaceAutomaton::start(SymbolId symbol) {
    return place_of(flat_[symbol].alone, StackNumber::empty);
}

StackPlace PlaceAutomaton::past_symbol(StackPlace place) {
    return place_of(after(places_[place].dot), places_[place].stack);
}

StackPlace PlaceAutomaton::calling(StackPlace place, SymbolId symbol) {
    return place_of(flat_[symbol].alone, stack_for_call(place));
}

TokenSet PlaceAutomaton::next_tokens(StackPlace place) const {
    const auto [dot, stack] = places_[place];
    return (grammar_.empty_before[dot] & stacks_[stack].prospect.next) |= grammar_.first[dot];
}

PlaceAutomaton::Prospect PlaceAutomaton::prospect_of(StackPlace return_place) const {
    const auto [dot, stack] = places_[return_place];
    const Prospect& below = stacks_[stack].prospect;
    Prospect prospect{next_tokens(return_place), grammar_.empty_before[dot] & below.ends_before,
                      below.base};
    const DottedRule& call = flat_[static_cast<Dot>(index_of(dot) - 1)];
    if (!prospect.base && call.shortest_before == 0 &&
        flat_[call.symbol].rank == flat_[call.owner].rank)
        prospect.base = {below.next, below.ends_before};
    return prospect;
}

// Recurses for each known return.
PlaceAutomaton::StackNumber PlaceAutomaton::returning_to(StackPlace place, std::size_t known) {
    if (known == 0) {
        const auto [entry, is_new] = summaries_.try_emplace(prospect_of(place));
        if (is_new) entry->second = stacks_.add({true, entry->first, {}});
        std::vector<StackPlace>& returns = stacks_[entry->second].returns;
        if (std::ranges::find(returns, place) == returns.end()) returns.push_back(place);
        return entry->second;
    }
    if (const auto [dot, below] = places_[place];
        below != StackNumber::empty && !stacks_[below].is_summary)
        place = place_of(dot, returning_to(stacks_[below].returns[0], known - 1));
    const auto [entry, is_new] = known_stacks_.try_emplace(place);
    if (is_new) entry->second = stacks_.add({false, prospect_of(place), {place}});
    return entry->second;
}

// A call that ends its production needs no return of its own.
PlaceAutomaton::StackNumber PlaceAutomaton::stack_for_call(StackPlace place) {
    if (flat_[after(places_[place].dot)].at_end()) return places_[place].stack;
    return returning_to(past_symbol(place), known_returns_);
}

std::vector<StackPlace> PlaceAutomaton::silent_moves(StackPlace id, AtSummary at_summary) {
    const Place place = places_[id];
    if (flat_[place.dot].at_end()) {
        const ReturnStack& stack = stacks_[place.stack];
        if (stack.is_summary && at_summary == AtSummary::stop) return {};
        return stack.returns;
    }
    const FlatSymbol& symbol = flat_[flat_[place.dot].symbol];
    if (is_in_brackets(place.dot) && (symbol.is_terminal || is_in_brackets(after(place.dot))))
        return {past_symbol(id)};
    if (symbol.is_terminal) return {};
    if (symbol.barred) return {past_symbol(id)};
    const StackNumber stack = stack_for_call(id);
    std::vector<StackPlace> moves;
    moves.reserve(symbol.productions.size());
    for (const Dot production : symbol.productions) moves.push_back(place_of(production, stack));
    return moves;
}

void PlaceAutomaton::explore() {
    for (std::size_t next = 0; next < places_.size(); ++next) {
        const auto place = static_cast<StackPlace>(next);
        if (symbol_at(place) != no_id<SymbolId> && silent_moves(place, AtSummary::stop).empty())
            static_cast<void>(past_symbol(place));
    }
}

PlaceAutomaton::Closure PlaceAutomaton::closure(StackPlaces kernel, AtSummary at_summary) {
    Closure result{std::move(kernel), flat_.no_tokens()};
    std::vector<StackPlace> pending;
    pending.reserve(result.waiting.size());
    for (const auto& [place, allowed] : result.waiting) pending.push_back(place);
    while (!pending.empty()) {
        const StackPlace place = pending.back();
        pending.pop_back();
        spend();
        TokenSet allowed = result.waiting.at(place);
        if (symbol_at(place) == no_id<SymbolId>) {
            if (places_[place].stack == StackNumber::empty) result.ends_before |= allowed;
        } else if (const auto& barred = flat_[symbol_at(place)].barred;
                   barred && !is_in_brackets(places_[place].dot)) {
            allowed -= *barred;
        }
        for (const StackPlace next : silent_moves(place, at_summary)) {
            if (add_place(result.waiting, next, allowed)) pending.push_back(next);
        }
    }
    std::erase_if(result.waiting, [&](const auto& entry) {
        return symbol_at(entry.first) == no_id<SymbolId> ||
               is_in_brackets(places_[entry.first].dot);
    });
    return result;
}

}  // namespace grd

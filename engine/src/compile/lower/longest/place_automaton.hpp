// A finite automaton for the ways in which a match can go on. Its states are places: a dot, and a
// stack of which only the top few returns are known.
//
// Below those is a summary: the tokens that can come next when the parse gets down there. That is
// exact for the next token. To read further, a walk either stops at a summary and finds only real
// continuations, or returns to every stack with that summary and finds them all.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "analysis/budget.hpp"
#include "analysis/sets/flat_grammar.hpp"

namespace grd {

// A graph in plain BNF, with what can come first from each dot. That minds the guards on the way.
struct GuardedGrammar {
    GuardedGrammar(const GrammarGraph& graph, const GrammarSets& sets, const Phrases& phrases,
                   FlatGrammar::Orders orders);

    FlatGrammar flat;
    TokenSet all_tokens;
    IdVector<Dot, TokenSet> first;
    IdVector<Dot, TokenSet> empty_before;  // the rest of the production can be empty before these
};

enum class StackPlace : std::uint32_t {};
// Each place, with the next tokens that the guards passed since the last token let through.
using StackPlaces = std::map<StackPlace, TokenSet>;

class PlaceAutomaton {
public:
    enum class AtSummary : std::uint8_t { stop, return_to_all };

    struct Closure {
        StackPlaces waiting;  // before a terminal or a call
        TokenSet ends_before;
    };

    // From a dot that is `in_brackets`, a walk goes to the closer without reading. It may be empty.
    PlaceAutomaton(const GuardedGrammar& grammar, std::size_t known_returns, Budget& budget,
                   IdVector<Dot, bool> in_brackets = {});

    [[nodiscard]] StackPlace start(SymbolId symbol);
    [[nodiscard]] SymbolId symbol_at(StackPlace place) const {
        return flat_[places_[place].dot].symbol;
    }
    [[nodiscard]] StackPlace past_symbol(StackPlace place);
    // As if the place called `symbol` in place of its own.
    [[nodiscard]] StackPlace calling(StackPlace place, SymbolId symbol);
    // With the end of the input if the match can end there.
    [[nodiscard]] TokenSet next_tokens(StackPlace place) const;

    // Makes every place that can be reached. Only then does a summary know all its stacks.
    void explore();
    [[nodiscard]] Closure closure(StackPlaces kernel, AtSummary at_summary);

private:
    enum class StackNumber : std::uint32_t { empty };

    struct Place {
        Dot dot{};
        StackNumber stack{};
    };
    // All that a summary remembers.
    struct Prospect {
        TokenSet next;
        TokenSet ends_before;
        // The same two below any indirect left recursion, which would hide them at any depth.
        std::optional<std::pair<TokenSet, TokenSet>> base;

        friend bool operator<(const Prospect& a, const Prospect& b) {
            return std::tie(a.next, a.ends_before, a.base) <
                   std::tie(b.next, b.ends_before, b.base);
        }
    };
    struct ReturnStack {
        bool is_summary = false;
        Prospect prospect;
        std::vector<StackPlace> returns;
    };

    void spend();
    StackPlace place_of(Dot dot, StackNumber stack);
    StackNumber returning_to(StackPlace place, std::size_t known);
    [[nodiscard]] Prospect prospect_of(StackPlace return_place) const;
    StackNumber stack_for_call(StackPlace place);
    [[nodiscard]] bool is_in_brackets(Dot dot) const {
        return !in_brackets_.empty() && in_brackets_[dot];
    }
    // Where the place leads without reading a token.
    [[nodiscard]] std::vector<StackPlace> silent_moves(StackPlace id, AtSummary at_summary);

    const GuardedGrammar& grammar_;
    const FlatGrammar& flat_;
    std::size_t known_returns_;
    Budget& budget_;
    IdVector<Dot, bool> in_brackets_;
    IdVector<StackPlace, Place> places_;
    IdVector<StackNumber, ReturnStack> stacks_;
    std::map<std::pair<Dot, StackNumber>, StackPlace> place_ids_;
    std::map<StackPlace, StackNumber> known_stacks_;
    std::map<Prospect, StackNumber> summaries_;
};

// Whether that allowed more than before.
bool add_place(StackPlaces& places, StackPlace place, const TokenSet& allowed);

}  // namespace grd

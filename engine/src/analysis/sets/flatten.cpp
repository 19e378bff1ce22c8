// Lowers phrases to the productions of a FlatGrammar.
#include <bit>
#include <map>

#include "analysis/sets/flat_grammar.hpp"
#include "grammar/permutations.hpp"
#include "text/limits.hpp"

namespace grd {

class Flattener {
public:
    Flattener(FlatGrammar& flat, const GrammarGraph& graph, const GrammarSets& sets,
              const Phrases& phrases, std::optional<std::size_t> horizon)
        : flat_(flat), graph_(graph), sets_(sets), phrases_(phrases), horizon_(horizon) {}

    void flatten(FlatGrammar::Loops recursion, FlatGrammar::Orders orders) {
        chains_all_counts_ = horizon_ || recursion == FlatGrammar::Loops::to_the_left;
        for (const Phrase& phrase : phrases_) add_symbol(phrase);
        for (const PhraseId id : phrases_.ids()) {
            const Phrase& phrase = phrases_[id];
            const SymbolId symbol = FlatGrammar::symbol_of(id);
            if (lower_permutation(id, orders)) continue;
            SymbolId extension = symbol;
            Symbols later_rounds;
            SymbolId rounds = symbol;
            if (phrase.rule ? recursion != FlatGrammar::Loops::for_left_recursion
                            : recursion == FlatGrammar::Loops::to_the_left && phrase.min <= 1 &&
                                  phrase.max == unbounded) {
                // With the empty case apart, a parser need not reduce before it has seen a round.
                if (phrase.min == 0) {
                    rounds = add_symbol(phrase);
                    add_production(symbol, {rounds}, {}, {});
                }
                add_rounds(rounds, phrase.extensions, {rounds}, {});
            } else if (phrase.max > 1) {
                later_rounds = lower_later_rounds(phrase, extension);
            }
            add_rounds(rounds, phrase.openings, {}, later_rounds);
            if (phrase.min == 0) add_production(symbol, {}, {}, {});
            flat_.extensions_.add(extension);
        }
        for (const SymbolId symbol : flat_.symbols()) {
            const Dot alone =
                flat_.dotted_rules_.add({.symbol = symbol, .node = flat_[symbol].node});
            flat_.dotted_rules_.add({.production = alone});
            flat_.symbols_[symbol].alone = flat_.dotted_rules_[alone].production = alone;
        }
    }

private:
    using Symbols = std::vector<SymbolId>;

    SymbolId add_symbol(const Phrase& phrase) {
        return flat_.symbols_.add({.is_later_rounds = flat_.symbol_count() >= phrases_.size(),
                                   .reachable = phrase.reachable,
                                   .node = phrase.node,
                                   .outlook = {flat_.no_tokens(), too_long}});
    }

    SymbolId symbol_for(const Step& step) {
        if (!step.is_terminal()) return FlatGrammar::symbol_of(step.callee);
        const auto [entry, is_new] = terminals_.try_emplace(graph_.nodes[step.node].terminal);
        if (is_new) {
            entry->second = flat_.symbols_.add(
                {.is_terminal = true, .node = step.node, .outlook = {sets_.first(step.node), 1}});
        }
        return entry->second;
    }

    void add_production(SymbolId owner, const Symbols& before, const std::vector<Step>& steps,
                        const Symbols& after) {
        const auto production = static_cast<Dot>(flat_.dotted_rules_.size());
        const auto add_slot = [&](SymbolId symbol, NodeId node) {
            const Dot dot = flat_.dotted_rules_.add({symbol, owner, node, production});
            if (symbol != no_id<SymbolId> && flat_[owner].reachable)
                flat_.symbols_[symbol].uses.push_back(dot);
        };
        for (const SymbolId symbol : before) add_slot(symbol, flat_[symbol].node);
        for (const Step& step : steps) add_slot(symbol_for(step), step.node);
        for (const SymbolId symbol : after) add_slot(symbol, flat_[symbol].node);
        add_slot(no_id<SymbolId>, flat_[owner].node);
        flat_.symbols_[owner].productions.push_back(production);
    }

    void add_rounds(SymbolId owner, const std::vector<Round>& rounds, const Symbols& before,
                    const Symbols& after) {
        for (const Round& round : rounds) {
            add_production(owner, before, round.steps, after);
            DottedRule& first = flat_.dotted_rules_[flat_[owner].productions.back()];
            first.alternate = round.alternate;
            if (after.empty()) first.chain = annotations_of(graph_.nodes[round.alternate]).chain;
        }
    }

    // False if the phrase is no permutation, or is to be lowered as a repeat.
    bool lower_permutation(PhraseId id, FlatGrammar::Orders orders) {
        const Phrase& phrase = phrases_[id];
        if (!graph_.nodes[phrase.node].is_permutation) return false;
        const SymbolId symbol = FlatGrammar::symbol_of(id);
        const bool is_exact = phrase.permutation && can_be_written_out(*phrase.permutation) &&
                              orders != FlatGrammar::Orders::as_repeat;
        if (!is_exact && phrase.reachable) flat_.inexact_.push_back(symbol);
        if (!phrase.permutation || (!is_exact && orders != FlatGrammar::Orders::all_or_fewer))
            return false;

        const Permutation& permutation = *phrase.permutation;
        rests_ = {{0, symbol}};
        // A member only adds to a set, so each new entry comes after the one being filled.
        for (const auto& [seen, rest] : rests_) lower_rest(phrase, permutation, seen, is_exact);
        const auto may_stop =
            rests_.find(permutation.after(0, permutation.required == 0 ? 1 : permutation.required));
        flat_.extensions_.add(may_stop == rests_.end() ? symbol : may_stop->second);
        return true;
    }

    // The orders that are kept of a large permutation are those in which no member is written
    // between two that have come. That leaves quadratically many sets. Returns `members` with all
    // between them.
    [[nodiscard]] static MemberSet stretch_of(MemberSet members) {
        const MemberSet lowest = members & (~members + 1);
        return members == 0 ? 0 : (2 * std::bit_floor(members)) - lowest;
    }

    void lower_rest(const Phrase& phrase, const Permutation& permutation, MemberSet seen,
                    bool is_exact) {
        const SymbolId rest = rests_.at(seen);
        SymbolId chooser = rest;
        if (seen != 0 && graph_.nodes[phrase.node].separator()) {
            chooser = add_symbol(phrase);
            add_production(rest, {}, {phrase.extensions[0].steps[0]}, {chooser});
        }
        for (std::size_t member = 0; member < phrase.openings.size(); ++member) {
            if (!permutation.allows(seen, member)) continue;
            MemberSet next = permutation.after(seen, bit_of_member(member));
            const MemberSet passed_over = is_exact ? 0 : stretch_of(next & permutation.all) & ~next;
            if ((passed_over & permutation.required) != 0) continue;
            next = permutation.after(next, passed_over);
            Symbols after;
            if (permutation.allowed(next) != 0) {
                const auto [entry, is_new] = rests_.try_emplace(next);
                if (is_new) entry->second = add_symbol(phrase);
                after = {entry->second};
            }
            add_rounds(chooser, {phrase.openings[member]}, {}, after);
        }
        if (permutation.may_stop(seen)) add_production(rest, {}, {}, {});
    }

    // The symbols for all rounds but the first. `extension` becomes the one that chooses a round.
    Symbols lower_later_rounds(const Phrase& phrase, SymbolId& extension) {
        powers_.clear();
        const std::uint32_t needed = std::max(phrase.min, 1U);
        Symbols symbols;
        for (unsigned bit = 0; (needed - 1) >> bit != 0; ++bit) {
            if (((needed - 1) >> bit & 1U) != 0) symbols.push_back(power(phrase, bit));
        }
        if (phrase.max == needed) {
            extension = powers_.front();
            return symbols;
        }
        extension = add_symbol(phrase);
        add_rounds(
            extension, phrase.extensions, {},
            phrase.max == unbounded ? Symbols{extension} : up_to(phrase, phrase.max - needed - 1));
        add_production(extension, {}, {}, {});
        symbols.push_back(extension);
        return symbols;
    }

    // Exactly 2^exponent rounds.
    SymbolId power(const Phrase& phrase, unsigned exponent) {
        while (powers_.size() <= exponent) {
            const SymbolId symbol = add_symbol(phrase);
            if (powers_.empty()) {
                add_rounds(symbol, phrase.extensions, {}, {});
            } else {
                add_production(symbol, {powers_.back(), powers_.back()}, {}, {});
            }
            powers_.push_back(symbol);
        }
        return powers_[exponent];
    }

    // From 0 to `most` rounds. A few are a chain, which keeps a grammar as deterministic as it was.
    Symbols up_to(const Phrase& phrase, std::uint32_t most) {
        constexpr std::uint32_t longest_chain = 64;
        constexpr std::uint32_t longest_chain_in_a_table = 100'000;
        if (horizon_ && most > *horizon_) most = static_cast<std::uint32_t>(*horizon_);
        if (chains_all_counts_ && most > longest_chain_in_a_table)
            exceed_fixed_limit("a count that is written out", longest_chain_in_a_table);
        if (most <= longest_chain || chains_all_counts_) {
            Symbols rest;
            for (std::uint32_t round = 0; round < most; ++round) {
                const SymbolId link = add_symbol(phrase);
                add_rounds(link, phrase.extensions, {}, rest);
                add_production(link, {}, {}, {});
                rest = {link};
            }
            return rest;
        }
        const SymbolId symbol = add_symbol(phrase);
        // At least the highest power of two, or fewer, which is a choice for each lower bit.
        const auto top = static_cast<unsigned>(std::bit_width(most)) - 1;
        const SymbolId highest = power(phrase, top);
        add_production(symbol, {highest}, {}, up_to(phrase, most - (1U << top)));
        Symbols bits;
        for (unsigned bit = 0; bit < top; ++bit) {
            bits.push_back(add_symbol(phrase));
            add_production(bits.back(), {power(phrase, bit)}, {}, {});
            add_production(bits.back(), {}, {}, {});
        }
        add_production(symbol, bits, {}, {});
        return {symbol};
    }

    FlatGrammar& flat_;
    const GrammarGraph& graph_;
    const GrammarSets& sets_;
    const Phrases& phrases_;
    std::optional<std::size_t> horizon_;
    std::map<TerminalId, SymbolId> terminals_;
    bool chains_all_counts_ = false;
    Symbols powers_;                       // of the phrase being lowered
    std::map<MemberSet, SymbolId> rests_;  // likewise, by the members that have come
};

FlatGrammar::FlatGrammar(const GrammarGraph& graph, const GrammarSets& sets, const Phrases& phrases,
                         Loops recursion, std::optional<std::size_t> horizon, Orders orders)
    : start_(symbol_of(phrase_of(graph.start))),
      no_tokens_(graph),
      token_count_(graph.token_names.size()) {
    Flattener(*this, graph, sets, phrases, horizon).flatten(recursion, orders);
    find_shortest();
    find_first();
    find_follow();
    if (sets.has_guards()) apply_guards(graph, sets, phrases, recursion);
}

}  // namespace grd

#include "compile/lower/longest/proof.hpp"

#include <algorithm>
#include <set>

#include "compile/lower/longest/heights.hpp"
#include "support/sorted.hpp"

namespace grd {
namespace {

class SubsetAutomaton {
public:
    using Subset = std::vector<StackPlace>;
    struct Moves {
        std::map<TokenId, Subset> shifts;
        TokenSet ends_before;
    };

    SubsetAutomaton(RuleIn subject, IdVector<Dot, bool> in_brackets, std::size_t known_returns,
                    Budget& budget)
        : grammar_(subject.grammar),
          places_(grammar_, known_returns, budget, std::move(in_brackets)),
          start_{places_.start(FlatGrammar::symbol_of(phrase_of(subject.rule)))} {
        places_.explore();
    }

    [[nodiscard]] const Subset& start() const { return start_; }

    const Moves& moves_from(const Subset& subset) {
        const auto [entry, is_new] = moves_.try_emplace(subset);
        Moves& moves = entry->second;
        if (!is_new) return moves;
        StackPlaces kernel;
        for (const StackPlace place : subset) kernel.emplace(place, grammar_.all_tokens);
        auto [waiting, ends_before] =
            places_.closure(std::move(kernel), PlaceAutomaton::AtSummary::return_to_all);
        moves.ends_before = std::move(ends_before);
        for (const auto& [place, allowed] : waiting) {
            const FlatSymbol& symbol = grammar_.flat[places_.symbol_at(place)];
            if (!symbol.is_terminal) continue;
            for (const TokenId token : (symbol.outlook.first & allowed).members())
                moves.shifts[token].push_back(places_.past_symbol(place));
        }
        for (auto& [token, next] : moves.shifts) sort_and_deduplicate(next);
        return moves;
    }

private:
    const GuardedGrammar& grammar_;
    PlaceAutomaton places_;
    Subset start_;
    std::map<Subset, Moves> moves_;
};

TokenSet run_side_by_side(SubsetAutomaton& ending, SubsetAutomaton& going_on,
                          const TokenSet& tokens, Budget& budget) {
    using Both = std::pair<const SubsetAutomaton::Moves*, const SubsetAutomaton::Moves*>;
    std::vector<Both> pending{
        {&ending.moves_from(ending.start()), &going_on.moves_from(going_on.start())}};
    std::set<Both> seen{pending[0]};
    TokenSet open = tokens;
    open.clear();
    for (std::size_t next = 0; next < pending.size() && open != tokens; ++next) {
        const auto [own, other] = pending[next];
        budget.spend(other->shifts.size());
        if (budget.is_spent()) throw OutOfSteps{};
        for (const auto& [token, subset] : other->shifts) {
            if (tokens.contains(token) && own->ends_before.contains(token)) open.insert(token);
            const auto shift = own->shifts.find(token);
            if (shift == own->shifts.end()) continue;
            const Both both{&ending.moves_from(shift->second), &going_on.moves_from(subset)};
            if (seen.insert(both).second) pending.push_back(both);
        }
    }
    return open;
}

}  // namespace

TokenSet tokens_left_open(RuleIn lowered, RuleIn written, TokenSet tokens,
                          std::size_t known_returns, Budget& budget) {
    const auto symbol_of = [](RuleIn own) { return FlatGrammar::symbol_of(phrase_of(own.rule)); };
    const auto narrow = [&](IdVector<Dot, bool> in_lowered, IdVector<Dot, bool> in_written,
                            Budget& steps) {
        SubsetAutomaton ending(lowered, std::move(in_lowered), known_returns, steps);
        SubsetAutomaton going_on(written, std::move(in_written), known_returns, steps);
        tokens = run_side_by_side(ending, going_on, tokens, steps);
    };
    if (tokens.empty()) return tokens;
    const TokenWeights weights = find_bracket_weights(written.grammar.flat, symbol_of(written));
    auto in_lowered = dots_in_brackets(lowered.grammar.flat, symbol_of(lowered), weights);
    auto in_written = dots_in_brackets(written.grammar.flat, symbol_of(written), weights);
    if (std::ranges::all_of(weights, [](std::int64_t weight) { return weight == 0; }) ||
        !in_lowered || !in_written) {
        narrow({}, {}, budget);
        return tokens;
    }
    narrow(std::move(*in_lowered), std::move(*in_written), budget);
    try {
        Budget share(budget, budget.left() / 16);
        if (!tokens.empty()) narrow({}, {}, share);
    } catch (const OutOfSteps&) {
        return tokens;
    }
    return tokens;
}

}  // namespace grd

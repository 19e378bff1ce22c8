#include "analysis/determinism/pair_proofs.hpp"

#include "analysis/key_map.hpp"

namespace grd {
namespace {

// The pairs still to visit; none comes twice.
class Frontier {
public:
    [[nodiscard]] Pairs::Take adder() {
        return [this](const Pair& pair, Read) {
            if (seen_.entry(pair.key()).second) pending_.push_back(pair);
        };
    }
    [[nodiscard]] bool empty() const { return next_ == pending_.size(); }
    Pair take() { return pending_[next_++]; }

private:
    KeyMap<bool> seen_;
    std::vector<Pair> pending_;
    std::size_t next_ = 0;
};

std::vector<bool> symbols_below(const FlatGrammar& grammar, SymbolId root, Budget& budget) {
    std::vector<bool> reached(grammar.symbol_count());
    reached[index_of(root)] = true;
    for (std::vector<SymbolId> pending{root}; !pending.empty();) {
        const SymbolId owner = pending.back();
        pending.pop_back();
        budget.spend();
        for (const Dot production : grammar[owner].productions) {
            for (Dot dot = production; !grammar[dot].at_end(); dot = after(dot)) {
                const SymbolId symbol = grammar[dot].symbol;
                if (!reached[index_of(symbol)]) pending.push_back(symbol);
                reached[index_of(symbol)] = true;
            }
        }
    }
    return reached;
}

}  // namespace

Extension bound_extenders(const FlatGrammar& grammar, const Extenders& extenders, SymbolId symbol,
                          const TokenSet& candidates, std::uint32_t depth, Budget& budget) {
    TokenSet open = candidates;  // the question narrows as tokens are found
    std::vector<bool> scope;
    Stacks stacks(grammar, depth);
    Pairs pairs(grammar, extenders, stacks, budget,
                {.extended_by = &open, .scope = &scope, .root = symbol});
    Frontier frontier;
    const Pairs::Take add = frontier.adder();
    pairs.open(symbol, StackId::empty, add);
    while (!frontier.empty() && !open.empty() && !budget.is_spent()) {
        const Pair pair = frontier.take();
        const Stack right = stacks[pair.right];
        const SymbolId head = stacks.head(pair.right);
        if (scope.empty() && (stacks[pair.left].is_forgotten() || right.is_forgotten())) {
            scope = symbols_below(grammar, symbol, budget);
        }
        if (head == no_id<SymbolId>) {
            pairs.moves(pair, add);
        } else if (pair.left == StackId::empty) {
            open -= grammar[head].outlook.first;
            if (grammar[head].outlook.nullable()) add({pair.left, stacks.pop(pair.right)}, {});
        } else {
            // Both end in the same symbol, so what extends that extends the whole.
            if (head == stacks.head(pair.left) && stacks.pop(pair.left) == StackId::empty)
                open -= extenders[head];
            pairs.moves(pair, add);
        }
    }
    TokenSet found = candidates;
    if (!budget.is_spent()) found -= open;
    return {found, pairs.relied_on()};
}

bool prove_unambiguous(const FlatGrammar& grammar, const Extenders& extenders, std::uint32_t depth,
                       Budget& budget) {
    Stacks stacks(grammar, depth);
    Pairs pairs(grammar, extenders, stacks, budget, {});
    Frontier frontier;
    const Pairs::Take add = frontier.adder();
    for (const SymbolId symbol : grammar.symbols()) {
        if (grammar[symbol].reachable) pairs.open(symbol, StackId::empty, add);
    }
    while (!frontier.empty() && !budget.is_spent()) {
        const Pair pair = frontier.take();
        if (pair.differed && stacks[pair.left].nullable() && stacks[pair.right].nullable())
            return false;
        pairs.moves(pair, add);
    }
    return !budget.is_spent();
}

}  // namespace grd

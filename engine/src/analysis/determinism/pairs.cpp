#include "analysis/determinism/pairs.hpp"

namespace grd {

void Pairs::offer(const Pair& pair, Read read, const Take& take) {
    budget_.spend();
    const Stack& left = stacks_[pair.left];
    const Stack& right = stacks_[pair.right];
    const auto can_answer = [&](const TokenSet& right_first) {
        const bool can_end = question_.extended_by == nullptr
                                 ? right.nullable()
                                 : right_first.intersects(*question_.extended_by);
        return (left.nullable() && can_end) || left.first->intersects(right_first);
    };
    if (!can_answer(*right.first)) return;
    // Both read the same next token, so a guard before either binds both.
    for (const StackId stack : {pair.left, pair.right}) {
        const SymbolId head = stacks_.head(stack);
        if (head == no_id<SymbolId>) continue;
        const auto& barred = grammar_[head].barred;
        if (!barred) continue;
        TokenSet allowed = *right.first;
        allowed -= *barred;
        if (!can_answer(allowed)) return;
    }
    take(pair, read);
}

void Pairs::open(SymbolId symbol, StackId below, const Take& take) {
    const bool is_ambiguity = question_.extended_by == nullptr;
    for (const Dot left : grammar_[symbol].productions) {
        budget_.spend();
        for (const Dot right : grammar_[symbol].productions) {
            if (is_ambiguity && right < left) continue;
            const bool is_settled = left != right && grammar_[left].chain != 0 &&
                                    grammar_[left].chain == grammar_[right].chain;
            if (is_ambiguity && is_settled && below == StackId::empty) continue;
            const Outlook& one = grammar_[left].rest;
            const Outlook& other = grammar_[right].rest;
            if (!one.nullable() && !other.nullable() && !one.first.intersects(other.first))
                continue;
            const StackId left_stack = stacks_.push(left, below);
            offer({left_stack, stacks_.push(right, below), !is_ambiguity || left != right}, {},
                  take);
        }
        if (budget_.is_spent()) return;
    }
}

void Pairs::expand(const Pair& pair, bool is_left, const Take& take) {
    const StackId id = is_left ? pair.left : pair.right;
    const auto go_on = [&](StackId next) {
        offer(
            is_left ? Pair{next, pair.right, pair.differed} : Pair{pair.left, next, pair.differed},
            {}, take);
    };
    if (const SymbolId last = stacks_[id].forgot_after; last != no_id<SymbolId>) {
        if (question_.root == no_id<SymbolId> || last == question_.root) go_on(StackId::empty);
        for (const Dot use : grammar_[last].uses) {
            const SymbolId owner = grammar_[use].owner;
            if (question_.scope != nullptr && !(*question_.scope)[index_of(owner)]) continue;
            go_on(stacks_.push(after(use), stacks_.forgotten_after(owner)));
        }
        return;
    }
    const Stack other = stacks_[is_left ? pair.right : pair.left];
    const StackId rest = stacks_.pop(id);
    for (const Dot production : grammar_[stacks_.head(id)].productions) {
        const Outlook& outlook = grammar_[production].rest;
        if (outlook.nullable() || other.nullable() || outlook.first.intersects(*other.first)) {
            go_on(stacks_.push(production, rest));
        }
    }
}

void Pairs::step_over_both(const Pair& pair, const Take& take) {
    const SymbolId symbol = stacks_.head(pair.left);
    const StackId left_rest = stacks_.pop(pair.left);
    const StackId right_rest = stacks_.pop(pair.right);
    offer({left_rest, right_rest, pair.differed}, {symbol}, take);

    relied_on_.push_back(symbol);
    const TokenSet& extenders = extenders_[symbol];
    const Stack left = stacks_[left_rest];
    const Stack right = stacks_[right_rest];
    const bool ends_the_left = left.nullable() && question_.extended_by != nullptr &&
                               extenders.intersects(*question_.extended_by);
    const bool lengths_can_differ =
        extenders.intersects(*left.first) || extenders.intersects(*right.first);
    if (!ends_the_left && !lengths_can_differ) return;
    if (!pair.differed) {
        open(symbol, left_rest, take);
    } else if (!question_.hasty || left.nullable() || right.nullable()) {
        expand(pair, true, take);
    }
}

void Pairs::moves(const Pair& pair, const Take& take) {
    const Stack left = stacks_[pair.left];
    const Stack right = stacks_[pair.right];
    if (left.is_forgotten() || right.is_forgotten()) {
        // Derivations that are still the same differ later, if at all, and that is a pair of its
        // own.
        if (pair.differed) expand(pair, left.is_forgotten(), take);
        return;
    }
    const SymbolId left_head = stacks_.head(pair.left);
    const SymbolId right_head = stacks_.head(pair.right);
    const auto rank_of = [&](SymbolId head) {
        return head == no_id<SymbolId> ? 0 : grammar_[head].rank;
    };
    if (rank_of(left_head) > 0 && left_head == right_head) {
        step_over_both(pair, take);
    } else if (rank_of(left_head) > 0 || rank_of(right_head) > 0) {
        // Opening the higher one gives the two a chance to meet at the lower.
        expand(pair,
               std::pair(rank_of(left_head), right.depth) >=
                   std::pair(rank_of(right_head), left.depth),
               take);
    } else if (left_head != no_id<SymbolId> && right_head != no_id<SymbolId>) {
        const TokenId token = left.first->lowest_shared(*right.first);
        const StackId left_rest = stacks_.pop(pair.left);
        offer({left_rest, stacks_.pop(pair.right), pair.differed}, {.token = token}, take);
    }
}

}  // namespace grd

#include "analysis/determinism/pairs.hpp"

namespace grd {

bool Pairs::can_answer(StackId shorter, StackId longer) const {
    const Stack& left = stacks_[shorter];
    const Stack& right = stacks_[longer];
    const auto can_answer_with = [&](const TokenSet& right_first) {
        if (left.first->intersects(right_first)) return true;
        return left.nullable() &&
               (question_.extended_by == nullptr ? right.nullable()
                                                 : right_first.intersects(*question_.extended_by));
    };
    if (!can_answer_with(*right.first)) return false;
    // Both read the same next token, so a guard before either binds both.
    for (const StackId stack : {shorter, longer}) {
        const SymbolId head = stacks_.head(stack);
        if (head == no_id<SymbolId>) continue;
        const auto& barred = grammar_[head].barred;
        if (!barred) continue;
        TokenSet allowed = *right.first;
        allowed -= *barred;
        if (!can_answer_with(allowed)) return false;
    }
    return true;
}

void Pairs::offer(const Pair& pair, Read read, const Take& take) {
    budget_.spend();
    const bool is_symmetric = question_.is_symmetric;
    if (can_answer(pair.left, pair.right) ||
        (is_symmetric && stacks_[pair.right].nullable() && can_answer(pair.right, pair.left)))
        take(is_symmetric && pair.right < pair.left ? Pair{pair.right, pair.left} : pair, read);
}

void Pairs::open(SymbolId symbol, StackId below, const Take& take) {
    const bool is_ambiguity = question_.extended_by == nullptr;
    for (const Dot left : grammar_[symbol].productions) {
        budget_.spend();
        for (const Dot right : grammar_[symbol].productions) {
            if ((is_ambiguity || question_.is_symmetric) && right < left) continue;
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
    const Stack other = stacks_[is_left ? pair.right : pair.left];
    const StackId rest = stacks_.pop(id);
    for (const Dot production : grammar_[stacks_.head(id)].productions) {
        const Outlook& outlook = grammar_[production].rest;
        if (outlook.nullable() || other.nullable() || outlook.first.intersects(*other.first)) {
            offer(Side{pair, is_left}.with(stacks_.push(production, rest)), {}, take);
        }
    }
}

void Pairs::take_exits(const Side& side, const Take& take) {
    const BottomId bottom = stacks_[side.is_left ? side.pair.left : side.pair.right].forgotten;
    while (waiting_.size() <= index_of(bottom)) waiting_.add({});
    waiting_[bottom].push_back(side);
    const std::vector<StackId>& exits = stacks_.exits(bottom);
    for (const StackId exit : exits) offer(side.with(exit), {.is_guess = exits.size() > 1}, take);
}

void Pairs::tell_new_exits(const Take& take) {
    for (; exits_told_ < stacks_.all_exits().size(); ++exits_told_) {
        const auto [from, to] = stacks_.all_exits()[exits_told_];
        if (index_of(from) >= waiting_.size()) continue;
        for (const Side& side : waiting_[from]) offer(side.with(to), {.is_guess = true}, take);
    }
}

void Pairs::read_token(const Pair& pair, const Take& take) {
    const Stack left = stacks_[pair.left];
    const Stack right = stacks_[pair.right];
    Read read{.token = left.first->lowest_shared(*right.first)};
    Dot left_next = after(left.top);
    Dot right_next = after(right.top);
    // An opener shares its tokens with no other terminal, so both are at one or neither is.
    if (question_.closers != nullptr && (*question_.closers)[left.top] != no_id<Dot>) {
        if (!grammar_[left_next].rest.first.intersects(grammar_[right_next].rest.first)) return;
        left_next = (*question_.closers)[left.top];
        right_next = (*question_.closers)[right.top];
        read.is_guess = left.top != right.top;
    }
    const StackId left_rest = stacks_.push(left_next, left.below);
    offer({left_rest, stacks_.push(right_next, right.below), pair.differed}, read, take);
}

bool Pairs::lengths_can_differ(const Pair& pair) {
    const TokenSet& extenders = extenders_[stacks_.head(pair.left)];
    const Stack left = stacks_[stacks_.pop(pair.left)];
    const Stack right = stacks_[stacks_.pop(pair.right)];
    const bool one_can_end = left.nullable() || (question_.is_symmetric && right.nullable());
    return extenders.intersects(*left.first) || extenders.intersects(*right.first) ||
           (one_can_end && question_.extended_by != nullptr &&
            extenders.intersects(*question_.extended_by));
}

void Pairs::step_over_both(const Pair& pair, const Take& take) {
    const SymbolId symbol = stacks_.head(pair.left);
    const StackId left_rest = stacks_.pop(pair.left);
    const StackId right_rest = stacks_.pop(pair.right);
    offer({left_rest, right_rest, pair.differed}, {symbol}, take);

    if (!lengths_can_differ(pair)) return;
    if (!pair.differed) {
        open(symbol, left_rest, take);
    } else if (!question_.hasty || stacks_[left_rest].nullable() ||
               stacks_[right_rest].nullable()) {
        expand(pair, true, take);
    }
}

void Pairs::moves(const Pair& pair, const Take& take) {
    const Stack left = stacks_[pair.left];
    const Stack right = stacks_[pair.right];
    if (left.is_forgotten() || right.is_forgotten()) {
        // Derivations that are still the same differ later, if at all, and that is a pair of its
        // own.
        if (pair.differed) take_exits({pair, left.is_forgotten()}, take);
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
        read_token(pair, take);
    }
    tell_new_exits(take);
}

}  // namespace grd

#include "tools/table/lr_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "analysis/sets/lookahead.hpp"
#include "support/sorted.hpp"
#include "tools/table/loop_watch.hpp"

namespace grd {
namespace {

std::optional<LrAutomaton> build_canonical(const LrGrammar& grammar, std::size_t k,
                                           bool stops_at_conflict, const Limits& limits) {
    LrAutomaton automaton{k, Lookaheads(k)};
    Lookaheads& lookaheads = automaton.lookaheads;
    LrSettings settings{grammar.flat.start(), lookaheads.set_of({end_of_input}), k > 0,
                        stops_at_conflict};
    if (k > 1) {
        // Forming a string costs several times as much as handling an item.
        const std::size_t weight = 10 + k;
        for (const Sentences& first : find_first_k(grammar.flat, k, limits.table_size, weight)) {
            std::vector<AheadId> ids;
            for (const Sentence& string : first) ids.push_back(lookaheads.id_of(string));
            settings.first.add(lookaheads.set_of(std::move(ids)));
        }
    }
    Budget budget(limits.table_size.most);
    auto states = build_lr(grammar.flat, settings, lookaheads, budget);
    if (budget.is_spent()) limits.table_size.exceeded();
    if (!states) return std::nullopt;
    automaton.states = std::move(*states);
    return automaton;
}

}  // namespace

LrAutomaton canonical_lr(const LrGrammar& grammar, std::size_t k, const Limits& limits) {
    return build_canonical(grammar, k, false, limits).value_or(LrAutomaton{});
}

std::optional<bool> is_lr(const LrGrammar& grammar, std::size_t k, const Limits& limits) {
    try {
        return build_canonical(grammar, k, true, limits).has_value();
    } catch (const LimitError&) {
        return std::nullopt;
    }
}

LrTable::LrTable(const LrGrammar& grammar, LrAutomaton automaton, const Limits& limits)
    : grammar_(grammar),
      automaton_(std::move(automaton)),
      limit_(limits.table_size),
      column_of_symbol_(grammar.flat.symbol_count()) {
    Lookaheads& lookaheads = automaton_.lookaheads;
    std::set<AheadSet> sets;
    std::size_t entries = 0;
    for (const LrStateId state : automaton_.states.ids()) {
        for (const LrItem actor : automaton_.states[state].actors) {
            sets.insert(actor.ahead);
            limit_.check(entries += lookaheads.members(actor.ahead).size());
        }
        if (has_conflict(grammar.flat, automaton_.states[state], lookaheads))
            conflicted_.push_back(state);
    }
    for (const AheadSet set : sets) {
        for (const AheadId ahead : lookaheads.members(set)) {
            if (column_of_ahead_.try_emplace(ahead).second) ahead_columns_.push_back(ahead);
        }
    }
    // The subtraction wraps round, which puts the end of the input last.
    const auto rank = [](TokenId token) { return index_of(token) - 1; };
    std::ranges::sort(ahead_columns_, [&](AheadId one, AheadId other) {
        return std::ranges::lexicographical_compare(lookaheads.tokens_of(one),
                                                    lookaheads.tokens_of(other), {}, rank, rank);
    });
    std::size_t column = 0;
    for (const AheadId ahead : ahead_columns_) column_of_ahead_[ahead] = ++column;
    for (const SymbolId symbol : grammar.nonterminals()) column_of_symbol_[symbol] = ++column;
}

std::string LrTable::title() const {
    return fmt::format("{}LR({})", automaton_.parts.empty() ? "" : "partitioned ", automaton_.k);
}

std::vector<std::string> LrTable::columns() const {
    std::vector<std::string> names{"state"};
    for (const AheadId ahead : ahead_columns_)
        names.push_back(names_of(grammar_.graph, automaton_.lookaheads.tokens_of(ahead)));
    for (const SymbolId symbol : grammar_.nonterminals()) names.push_back(grammar_.name_of(symbol));
    return names;
}

std::vector<LrTable::Entry> LrTable::entries_of(LrStateId state) const {
    std::vector<Entry> entries;
    for (const auto [dot, set] : automaton_.states[state].actors) {
        for (const AheadId ahead : automaton_.lookaheads.members(set))
            entries.push_back({ahead, grammar_.flat[dot].at_end() ? dot : shift});
    }
    sort_and_deduplicate(entries);
    return entries;
}

LrStateId LrTable::target_of(LrStateId state, LrLabel label) const {
    return std::ranges::lower_bound(automaton_.states[state].moves, label, {}, &LrMove::label)
        ->target;
}

LrStateId LrTable::shift_target(LrStateId state, AheadId ahead) const {
    return target_of(state,
                     label_of(grammar_.flat, automaton_.lookaheads.tokens_of(ahead).front()));
}

ParseTable::Cells LrTable::cells(std::size_t row) const {
    const auto state = static_cast<LrStateId>(row);
    std::map<std::size_t, std::string> found{{0, std::to_string(row)}};
    for (const auto [ahead, action] : entries_of(state)) {
        std::string& cell = found[column_of_ahead_.at(ahead)];
        if (action == shift) {
            cell = fmt::format("s{}{}{}", index_of(shift_target(state, ahead)),
                               cell.empty() ? "" : "/", cell);
        } else {
            const std::size_t number = grammar_.number_of(action);
            cell += (cell.empty() ? "" : "/") + (number == 0 ? "acc" : fmt::format("r{}", number));
        }
    }
    for (const auto [label, target] : automaton_.states[state].moves) {
        if (!token_of(grammar_.flat, label))
            found[column_of_symbol_[static_cast<SymbolId>(label)]] =
                std::to_string(index_of(target));
    }
    return {found.begin(), found.end()};
}

std::string LrTable::in_words(Action action, LrStateId state, LrLabel label) const {
    if (action == shift) return fmt::format("shift {}", index_of(target_of(state, label)));
    const std::size_t number = grammar_.number_of(action);
    return number == 0 ? "accept"
                       : fmt::format("reduce {}: {}", number, grammar_.production_text(action));
}

TableStep LrTable::step_for(const std::vector<LrMove>& stack, Position position,
                            std::string action) const {
    TableStep step{{}, stack.size(), position, std::move(action)};
    for (const LrMove& move : std::span(stack).last(std::min(stack.size(), most_stack_shown))) {
        const std::string symbol = &move == stack.data() ? "" : grammar_.name_of(move.label) + " ";
        step.stack.push_back(symbol + std::to_string(index_of(move.target)));
    }
    return step;
}

// The fault is at the first token that no look-ahead of the state has in that place.
void LrTable::explain_rejection(const Tokens& tokens, TableRun& run) const {
    const Position start = run.position;
    for (const Entry& entry : entries_of(static_cast<LrStateId>(run.row))) {
        const Sentence string = automaton_.lookaheads.tokens_of(entry.ahead);
        Position at = start;
        while (at - start + 1 < string.size() && string[at - start] == tokens.kinds[at]) ++at;
        if (at > run.position) run.expected.clear();
        run.position = std::max(run.position, at);
        if (at == run.position) run.expected.push_back(string[at - start]);
    }
}

TableRun LrTable::run(const Tokens& tokens, const OnStep& on_step) const {
    const FlatGrammar& flat = grammar_.flat;
    IdVector<LrStateId, std::vector<Entry>> rows(size());
    TableRun run;
    LoopWatch watch(limit_);
    for (std::vector<LrMove> stack(1);;) {
        const LrStateId state = stack.back().target;
        run.row = index_of(state);
        ++run.steps;
        if (rows[state].empty()) rows[state] = entries_of(state);
        const auto rest = std::span(tokens.kinds).subspan(run.position);
        const auto ahead = automaton_.lookaheads.find(
            rest.first(std::clamp<std::size_t>(automaton_.k, 1, rest.size())));
        const auto cell =
            cell_of(rows[state], ahead.value_or(Lookaheads::empty_string), &Entry::ahead);
        const std::size_t below = stack.size() > 1 ? index_of(stack[stack.size() - 2].target) : 0;
        if (cell.size() != 1 || watch.is_looping({run.row, below}, stack.size())) {
            if (on_step)
                on_step(step_for(stack, run.position, cell.size() > 1 ? "conflict" : "error"));
            if (cell.empty()) explain_rejection(tokens, run);
            run.end = cell.size() > 1 ? TableRun::End::at_conflict : TableRun::End::rejected;
            return run;
        }
        const Action action = cell.front().action;
        const LrLabel label =
            action == shift ? label_of(flat, rest[0]) : static_cast<LrLabel>(flat[action].owner);
        if (on_step) on_step(step_for(stack, run.position, in_words(action, state, label)));
        if (action == shift) {
            ++run.position;
            watch.note_shift();
        } else if (flat[action].owner == no_id<SymbolId>) {
            run.end = TableRun::End::accepted;
            return run;
        } else {
            stack.resize(stack.size() - (index_of(action) - index_of(flat[action].production)));
        }
        stack.push_back({label, target_of(stack.back().target, label)});
    }
}

}  // namespace grd

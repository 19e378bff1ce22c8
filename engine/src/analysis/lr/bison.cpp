#include "analysis/lr/bison.hpp"

#include <algorithm>
#include <utility>

#include "analysis/key_map.hpp"

namespace grd {
namespace {

LrStates lr0_states(const FlatGrammar& grammar, const Limit& size) {
    Lookaheads lookaheads(1);
    Budget budget(size.most);
    const LrSettings settings{.start = grammar.start(),
                              .followers = lookaheads.set_of(std::vector{end_of_input}),
                              .has_lookahead = false};
    std::optional<LrStates> states = build_lr(grammar, settings, lookaheads, budget);
    if (!states) size.exceeded();
    return std::move(*states);
}

}  // namespace

BisonAutomaton::BisonAutomaton(const GrammarGraph& graph, const Limits& limits)
    : graph_(graph),
      sets_(graph),
      grammar_(graph, sets_, find_phrases(graph, sets_), FlatGrammar::Loops::as_written),
      token_levels_(graph.token_names.size()) {
    if (!sets_.productive(graph.rules[graph.start].body)) return;
    states_ = lr0_states(grammar_, limits.table_size);
    for (const Terminal& terminal : graph.terminals) {
        if (!terminal.skipped) token_levels_[terminal.own_token] = terminal.precedence;
    }
    const TokenSet none(graph);
    for (const LrState& state : states_) {
        Row row{{}, none};
        for (const LrMove move : state.moves) {
            if (const auto token = token_of(grammar_, move.label)) row.shifts.insert(*token);
        }
        for (const LrItem item : state.actors) {
            if (grammar_[item.dot].at_end()) row.reductions.push_back({item.dot, none, none, none});
        }
        std::ranges::sort(row.reductions, {},
                          [&](const Reduction& r) { return alternate_of(r.end); });
        rows_.add(std::move(row));
    }
    find_lookaheads();
    for (Row& row : rows_) settle(row);
    count_conflicts();
}

LrStateId BisonAutomaton::after(LrStateId state, Dot dot) const {
    const SymbolId symbol = grammar_[dot].symbol;
    const LrLabel label = grammar_[symbol].is_terminal
                              ? label_of(grammar_, grammar_[symbol].outlook.first.lowest())
                              : static_cast<LrLabel>(symbol);
    return std::ranges::lower_bound(states_[state].moves, label, {}, &LrMove::label)->target;
}

const BisonAutomaton::Reduction& BisonAutomaton::reduction_at(LrStateId state, Dot end) const {
    return *std::ranges::find(rows_[state].reductions, end, &Reduction::end);
}

std::optional<NodeId> BisonAutomaton::alternate_of(Dot dot) const {
    const bool is_of_a_rule = index_of(grammar_[dot].owner) < graph_.rules.size();
    return is_of_a_rule ? std::optional(grammar_[grammar_[dot].production].alternate)
                        : std::nullopt;
}

std::optional<Precedence> BisonAutomaton::level_of(NodeId alternate) const {
    const Annotations& own = annotations_of(graph_.nodes[alternate]);
    if (own.precedence || own.has_no_level) return own.precedence;
    const NodeList& items = graph_.nodes[alternate].children;
    const auto last = std::find_if(items.rbegin(), items.rend(), [&](NodeId item) {
        return graph_.nodes[item].kind == NodeKind::terminal;
    });
    return last == items.rend() ? std::nullopt
                                : graph_.terminals[graph_.nodes[*last].terminal].precedence;
}

// What can follow a goto is what follows its symbol in the productions that lead through its state,
// and at the end of those, what can follow the goto that they began at.
void BisonAutomaton::find_lookaheads() {
    enum class GotoId : std::uint32_t {};
    std::vector<std::pair<LrStateId, SymbolId>> gotos;
    KeyMap<GotoId> ids;
    IdVector<GotoId, TokenSet> follow;
    const auto goto_for = [&](LrStateId state, SymbolId symbol) {
        auto [id, is_new] = ids.entry(key_of(state, symbol));
        if (is_new) {
            id = follow.add(grammar_.no_tokens());
            gotos.emplace_back(state, symbol);
        }
        return id;
    };
    follow[goto_for(LrStateId{}, grammar_.start())].insert(end_of_input);

    Edges includes;
    std::vector<std::pair<Reduction*, GotoId>> lookbacks;
    for (std::size_t next = 0; next < gotos.size(); ++next) {
        const auto [from, symbol] = gotos[next];
        for (Dot dot : grammar_[symbol].productions) {
            LrStateId state = from;
            for (; !grammar_[dot].at_end(); state = after(state, dot), dot = grd::after(dot)) {
                if (grammar_[grammar_[dot].symbol].is_terminal) continue;
                const GotoId inner = goto_for(state, grammar_[dot].symbol);
                const Outlook& rest = grammar_[grd::after(dot)].rest;
                follow[inner] |= rest.first;
                if (rest.nullable()) includes.emplace_back(index_of(inner), next);
            }
            lookbacks.emplace_back(
                &*std::ranges::find(rows_[state].reductions, dot, &Reduction::end),
                static_cast<GotoId>(next));
        }
    }
    unite_along(includes, follow);
    for (const auto& [reduction, id] : lookbacks) reduction->on |= follow[id];
    for (Row& row : rows_) {
        for (Reduction& reduction : row.reductions) {
            if (alternate_of(reduction.end)) continue;
            reduction.on.clear();
            reduction.on.insert(end_of_input);
        }
    }
}

// Bison takes the rules in order, so a shift that an earlier rule has beaten is gone for the later.
void BisonAutomaton::settle(Row& row) {
    TokenSet errors(graph_);
    for (Reduction& reduction : row.reductions) {
        const auto alternate = alternate_of(reduction.end);
        if (!alternate) continue;
        const std::optional<Precedence> own = level_of(*alternate);
        if (!own) continue;
        for (const TokenId token : (reduction.on & row.shifts).members()) {
            const std::optional<Precedence>& next = token_levels_[token];
            if (!next || (own->level == next->level && next->associativity == Associativity::open))
                continue;
            const bool is_tie = own->level == next->level;
            reduction.contested.insert(token);
            if (is_tie ? next->associativity == Associativity::right : next->level > own->level) {
                reduction.yielded.insert(token);
                continue;
            }
            row.shifts.erase(token);
            if (is_tie && next->associativity == Associativity::none) errors.insert(token);
        }
    }
    for (Reduction& reduction : row.reductions) {
        reduction.yielded |= reduction.on & errors;
        reduction.on -= reduction.yielded;
    }
}

// A state that only beaten shifts lead to does not count.
void BisonAutomaton::count_conflicts() {
    IdVector<LrStateId, bool> seen(states_.size());
    seen[LrStateId{}] = true;
    for (std::vector pending{LrStateId{}}; !pending.empty();) {
        const LrStateId state = pending.back();
        pending.pop_back();
        TokenSet taken = rows_[state].shifts;
        for (const Reduction& reduction : rows_[state].reductions) {
            conflicts_ += (reduction.on & taken).members().size();
            taken |= reduction.on;
        }
        for (const LrMove move : states_[state].moves) {
            const auto token = token_of(grammar_, move.label);
            if (seen[move.target] || (token && !rows_[state].shifts.contains(*token))) continue;
            seen[move.target] = true;
            pending.push_back(move.target);
        }
    }
}

}  // namespace grd

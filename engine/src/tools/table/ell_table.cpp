#include "tools/table/ell_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "compile/scan/token_copies.hpp"
#include "tools/table/ell_paths.hpp"
#include "tools/table/loop_watch.hpp"

namespace grd {

EllTable::EllTable(const Analysis& analysis, const Limits& limits)
    : graph_(analysis.graph),
      limit_(limits.table_size),
      flat_(analysis.flattened(FlatGrammar::Loops::as_written)),
      nodes_(ell_nodes(analysis, flat_, limit_)),
      rows_(nodes_.size()) {
    std::size_t entries = 0;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
        fill(row);
        limit_.check(entries += rows_[row].size());
    }
}

void EllTable::fill(std::size_t row) {
    using enum Action::Kind;
    using Kind = EllNode::Kind;
    const EllNode& node = nodes_[row];
    const auto put = [&](const TokenSet& tokens, Action action) {
        for (const TokenId token : tokens.members()) rows_[row].push_back({token, action});
    };
    const TokenSet ahead = node.ahead(node.follow);
    switch (node.kind) {
        case Kind::nonterminal: put(ahead, {expansion, node.successors[0]}); break;
        case Kind::terminal: put(ahead, {shift}); break;
        case Kind::empty: put(ahead, {empty_shift}); break;
        case Kind::end: put(ahead, {accept}); break;
        case Kind::product: put(ahead, {product_expansion, size32(node.successors)}); break;
        case Kind::star: put(node.follow, {empty_shift}); [[fallthrough]];
        case Kind::alternative:
            for (const std::uint32_t successor : node.successors)
                put(nodes_[successor].ahead(node.follow),
                    {node.kind == Kind::star ? star_expansion : select, successor});
            break;
    }
    std::ranges::sort(rows_[row]);
}

std::string EllTable::name_of(Action action) {
    constexpr std::array names{"expansion",      "select", "product expansion",
                               "star expansion", "shift",  "empty shift",
                               "accept"};
    const std::string name = names.at(static_cast<std::size_t>(action.kind));
    return action.kind < Action::Kind::shift ? fmt::format("{} {}", name, action.parameter) : name;
}

std::vector<std::string> EllTable::columns() const {
    std::vector<std::string> names{"node", "marking"};
    for (const TokenId token : graph_.token_names.ids()) {
        if (token != end_of_input) names.push_back(name_with_gap(graph_, token));
    }
    names.emplace_back("$");
    return names;
}

ParseTable::Cells EllTable::cells(std::size_t row) const {
    std::map<std::size_t, std::string> found{{0, std::to_string(row)}, {1, nodes_[row].marking}};
    for (const auto& [token, action] : rows_[row]) {
        std::string& cell =
            found[1 + (token == end_of_input ? graph_.token_names.size() : index_of(token))];
        cell += (cell.empty() ? "" : " / ") + name_of(action);
    }
    return {found.begin(), found.end()};
}

std::string EllTable::in_words(std::size_t row, Action action) const {
    if (action.kind == Action::Kind::empty_shift)
        return "empty shift, which leaves " + nodes_[row].marking;
    return fmt::format("{}, which is {}", name_of(action), nodes_[action.parameter].marking);
}

std::vector<TableConflict> EllTable::conflicts() const {
    // The search for one input can pass every node.
    constexpr std::size_t huge_table = 20'000;
    constexpr std::size_t inputs_in_a_huge_table = 50;
    std::vector<TableConflict> all;
    std::map<TokenId, std::vector<std::pair<std::size_t, bool>>> wanted_paths;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
        std::map<TokenId, std::vector<Action>> cells;
        for (const auto& [token, action] : rows_[row]) cells[token].push_back(action);
        std::map<std::vector<Action>, std::size_t> known;
        for (const auto& [token, actions] : cells) {
            if (actions.size() < 2) continue;
            const auto [entry, is_new] = known.try_emplace(actions, all.size());
            if (is_new) {
                const NodeId origin = nodes_[row].origin;
                TableConflict& made = all.emplace_back(TableConflict{
                    .row = row, .rules = {graph_.nodes[origin].owner}, .node = origin});
                std::size_t beginners = 0;
                for (const Action action : actions) {
                    made.actions.push_back(in_words(row, action));
                    if (action.kind != Action::Kind::empty_shift &&
                        nodes_[action.parameter].first.contains(token))
                        ++beginners;
                }
                if (nodes_.size() <= huge_table || all.size() <= inputs_in_a_huge_table)
                    wanted_paths[token].emplace_back(entry->second, beginners < 2);
            }
            all[entry->second].lookaheads.push_back({token});
        }
    }
    for (const auto& [token, wanted] : wanted_paths) {
        const EllPaths paths(nodes_, graph_, flat_, token);
        for (const auto& [conflict, must_follow] : wanted)
            all[conflict].input = paths.to(all[conflict].row, must_follow);
    }
    return all;
}

TableStep EllTable::step_for(const std::vector<std::uint32_t>& stack, Position position,
                             std::string action) const {
    TableStep step{{}, stack.size(), position, std::move(action)};
    for (const std::uint32_t node : std::span(stack).last(std::min(stack.size(), most_stack_shown)))
        step.stack.push_back("[" + nodes_[node].marking + "]");
    return step;
}

void EllTable::apply(Action action, std::vector<std::uint32_t>& stack) {
    using enum Action::Kind;
    const std::uint32_t top = stack.back();
    if (action.kind != star_expansion) stack.pop_back();
    if (action.kind == product_expansion) {
        for (std::uint32_t factor = action.parameter; factor > 0; --factor)
            stack.push_back(top + factor);
    } else if (action.kind < shift) {
        stack.push_back(action.parameter);
    }
}

TableRun EllTable::run(const Tokens& tokens, const OnStep& on_step) const {
    TableRun run;
    LoopWatch watch(limit_);
    for (std::vector<std::uint32_t> stack{size32(nodes_) - 1, 0}; !stack.empty();) {
        run.row = stack.back();
        ++run.steps;
        const auto cell = cell_of(rows_[run.row], tokens.kinds[run.position], &Entry::token);
        if (cell.size() != 1 || watch.is_looping({run.row, 0}, stack.size())) {
            if (on_step)
                on_step(step_for(stack, run.position, cell.size() > 1 ? "conflict" : "error"));
            for (const Entry& entry : rows_[run.row]) {
                if (entry.token != tokens.kinds[run.position]) run.expected.push_back(entry.token);
            }
            run.end = cell.size() > 1 ? TableRun::End::at_conflict : TableRun::End::rejected;
            return run;
        }
        const Action action = cell.front().action;
        if (on_step) on_step(step_for(stack, run.position, name_of(action)));
        apply(action, stack);

        if (action.kind == Action::Kind::shift) {
            ++run.position;
            watch.note_shift();
        }
    }
    run.end = TableRun::End::accepted;
    return run;
}

}  // namespace grd

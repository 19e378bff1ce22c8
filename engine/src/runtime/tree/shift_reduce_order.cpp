#include "runtime/tree/shift_reduce_order.hpp"

#include <algorithm>

namespace grd {

bool ShiftReduceOrder::run_parser() {
    struct Entry {
        std::uint32_t state;
        Position end;
        bool is_rule;
    };
    const ShiftReduceTable& table = network_.shift_reduce;
    std::vector<Entry> stack{{0, 0, false}};
    const auto follows = [&](std::uint32_t label, Position end, bool is_rule) {
        const auto& all = table.rows[stack.back().state].transitions;
        const auto found =
            std::partition_point(all.begin(), all.end(), [&](auto t) { return t.label < label; });
        if (found == all.end() || found->label != label) return false;
        stack.push_back({found->target, end, is_rule});
        return true;
    };
    // Empty rules can make the stack grow for ever. Then some state has come twice with no shift.
    std::size_t deepest = table.rows.size();
    for (Position at = 0; stack.size() <= deepest;) {
        const TokenId token = tokens_[at];
        if (follows(table.first_token_label + static_cast<std::uint32_t>(token), at + 1, false)) {
            ++at;
            deepest = stack.size() + table.rows.size();
            continue;
        }
        const auto& all = table.rows[stack.back().state].reductions;
        const auto reduction = std::find_if(all.begin(), all.end(),
                                            [&](auto r) { return table.contains(r.on, token); });
        if (reduction == all.end() || reduction->symbol == unbounded) return reduction != all.end();
        const std::size_t below = stack.size() - reduction->length;
        const bool is_rule = reduction->rank != unbounded;
        if (is_rule)
            reduced_.push_back(
                {reduction->symbol, stack[below - 1].end, at, reduction->rank, ends_.size()});
        for (std::size_t i = below; i < stack.size(); ++i) {
            if (stack[i].is_rule) ends_.push_back(stack[i].end);
        }
        stack.resize(below);
        follows(reduction->symbol, at, is_rule);
    }
    return false;
}

const ShiftReduceOrder::Reduced* ShiftReduceOrder::reduction_of(const Match& match) const {
    const Reduced wanted{static_cast<std::uint32_t>(network_.routines[match.routine].owner),
                         match.from, match.to, 0, 0};
    const auto found = std::partition_point(
        reduced_.begin(), reduced_.end(), [&](const Reduced& r) { return r.key() < wanted.key(); });
    return found != reduced_.end() && found->key() == wanted.key() ? &*found : nullptr;
}

ForestPath ShiftReduceOrder::path_of(const Match& match, PackedForest& forest) {
    if (!std::exchange(has_run_, true)) {
        if (!run_parser()) reduced_.clear();
        std::stable_sort(reduced_.begin(), reduced_.end(),
                         [](const Reduced& a, const Reduced& b) { return a.key() < b.key(); });
    }
    ForestPath path;
    const Reduced* node = reduction_of(match);
    std::size_t calls = 0;
    for (VertexId vertex = forest.find(match, match.to).start;
         node != nullptr && forest[vertex].slot != finish;) {
        const Slot& slot = forest.slot_of(vertex);
        const auto is_taken = [&](const Edge& edge) {
            if (slot.kind == Slot::Kind::fork)
                return slot.arc_count == 1 || network_.arcs[edge.arc].rank == node->rank;
            return !slot.is_call() || forest.is_jump(edge) ||
                   forest[edge.to].at == ends_[node->first_end + calls];
        };
        const Slice<Edge> edges = forest.edges_out_of(vertex);
        const Edge* const edge = std::find_if(edges.begin(), edges.end(), is_taken);
        if (edge == edges.end()) return {};
        path.push_back(step_of(forest, *edge));
        if (slot.is_call()) ++calls;
        if (forest.is_jump(*edge)) {
            node = reduction_of({slot.routine, forest[vertex].at, match.to});
            calls = 0;
        }
        vertex = edge->to;
    }
    return node == nullptr ? ForestPath() : path;
}

}  // namespace grd

#include "traces/trace_filters.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace grd {
namespace {

using TraceChildren = std::vector<std::vector<std::size_t>>;

// By node, and then an empty list.
TraceChildren children_in(const Trace& trace) {
    TraceChildren children(trace.nodes.size() + 1);
    for (std::size_t id = 1; id < trace.nodes.size(); ++id)
        children[trace.nodes[id].parent].push_back(id);
    return children;
}

// Walks down from the root. `copy(id)` gives a node, and the one whose children it is to have.
template <class Copy>
Trace rebuilt(const Trace& trace, const TraceChildren& children, const Copy& copy) {
    Trace result{{}, trace.focus, trace.reached_cap};
    std::vector<std::pair<std::size_t, std::size_t>> pending{{0, 0}};
    while (!pending.empty()) {
        const auto [id, depth] = pending.back();
        pending.pop_back();
        auto [node, owner] = copy(id);
        node.depth = depth;
        result.nodes.push_back(std::move(node));
        for (auto child = children[owner].rbegin(); child != children[owner].rend(); ++child)
            pending.emplace_back(*child, depth + 1);
    }
    result.link();
    return result;
}

// The nodes above the first match of the last token before the error, and what failed there.
std::vector<bool> way_to_error(const Trace& trace, Position error) {
    std::vector<bool> on_way(trace.nodes.size());
    on_way[0] = true;
    const auto last = std::ranges::find_if(trace.nodes, [&](const Trace::Node& node) {
        return node.kind == Trace::Kind::token && node.ok && node.end == error && error > 0;
    });
    for (std::size_t id = last == trace.nodes.end() ? 0 : last->parent; id != 0;
         id = trace.nodes[id].parent)
        on_way[id] = true;
    for (std::size_t id = 1; id < trace.nodes.size(); ++id) {
        if (trace.nodes[id].at == error && on_way[trace.nodes[id].parent]) on_way[id] = true;
    }
    return on_way;
}

bool is_scaffolding(const Trace::Node& node) {
    return node.ok && !node.cut &&
           (node.kind == Trace::Kind::alternate || node.kind == Trace::Kind::continuation);
}

// Takes the node's own children, which are simplified already.
void splice_scaffolding(const Trace& trace, std::size_t id, TraceChildren& children) {
    std::vector<std::size_t> own = std::move(children[id]);
    std::erase_if(own, [&](std::size_t child) {
        return is_scaffolding(trace.nodes[child]) && children[child].empty();
    });
    const auto ways_on = std::ranges::count_if(own, [&](std::size_t child) {
        return trace.nodes[child].kind == Trace::Kind::continuation;
    });
    children[id] = {};
    for (const std::size_t child : own) {
        const Trace::Node& node = trace.nodes[child];
        const bool is_only_way = node.kind == Trace::Kind::continuation
                                     ? ways_on == 1
                                     : own.size() == 1 || children[child].size() == 1;
        if (is_scaffolding(node) && is_only_way) {
            children[id].insert(children[id].end(), children[child].begin(), children[child].end());
            children[child] = {};
        } else {
            children[id].push_back(child);
        }
    }
}

}  // namespace

Trace without_failures(const Trace& trace, const Parse& parse) {
    const std::vector<bool> stays = parse.accepted() ? std::vector<bool>(trace.nodes.size())
                                                     : way_to_error(trace, parse.error_position());
    TraceChildren children = children_in(trace);
    for (std::vector<std::size_t>& own : children)
        std::erase_if(own, [&](std::size_t id) { return !trace.nodes[id].ok && !stays[id]; });
    std::vector<bool> is_shown(trace.nodes.size());
    return rebuilt(trace, children, [&](std::size_t id) {
        const std::size_t first = trace.nodes[id].reuses;
        const std::size_t shown = first != Trace::none && !is_shown[first] ? first : id;
        if (!is_shown[shown] || children[shown].empty()) {
            is_shown[shown] = true;
            return std::pair(trace.nodes[shown], shown);
        }
        // It has been expanded in place of a reuse, so now it is one.
        Trace::Node reuse = trace.nodes[shown];
        reuse.kind = Trace::Kind::reuse;
        reuse.is_call = false;
        return std::pair(std::move(reuse), trace.nodes.size());
    });
}

Trace with_chains_folded(const Trace& trace) {
    TraceChildren children = children_in(trace);
    for (std::size_t id = trace.nodes.size(); id > 0; --id)
        splice_scaffolding(trace, id - 1, children);
    return rebuilt(trace, children, [&](std::size_t id) {
        Trace::Node node = trace.nodes[id];
        while (node.kind == Trace::Kind::rule && children[id].size() == 1) {
            const Trace::Node& inner = trace.nodes[children[id][0]];
            if (inner.kind != Trace::Kind::rule || inner.ok != node.ok || inner.cut) break;
            node.chain.push_back(inner.label);
            id = children[id][0];
        }
        return std::pair(std::move(node), id);
    });
}

}  // namespace grd

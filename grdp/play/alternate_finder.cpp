#include "play/alternate_finder.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace grdp::play {

AlternateFinder::AlternateFinder(const grd::GrammarGraph& graph) : graph_(graph) {
    for (const grd::RuleId rule : graph.rules.ids()) {
        for (const grd::NodeId alternate : graph.alternates(graph.rules[rule].body))
            alternates_[graph.original(rule)].push_back(alternate);
    }
}

std::optional<grd::NodeId> AlternateFinder::find(const grd::CellTree& tree,
                                                 const grd::CellTree::Node& node) {
    const std::vector<grd::NodeId>& alternates =
        alternates_[static_cast<grd::RuleId>(node.number())];
    if (alternates.size() == 1) return alternates[0];
    key_.clear();
    for (std::uint32_t index = 0; index < node.child_count; ++index) {
        const grd::CellTree::Node child = tree.child(node, index);
        if (child.sort() != grd::TreeCell::Sort::mark) key_.push_back(child.symbol);
    }
    child_count_ = grd::size32(key_);
    key_.push_back(node.symbol);
    key_.push_back(static_cast<std::uint32_t>(node.naming.label));
    const auto [entry, is_new] = known_.try_emplace(key_);
    if (!is_new) return entry->second;
    const auto found = std::ranges::find_if(alternates, [&](grd::NodeId alternate) {
        return graph_.nodes[alternate].naming.label == node.naming.label &&
               std::ranges::binary_search(ends_of(alternate, {0}), child_count_);
    });
    if (found != alternates.end()) entry->second = *found;
    return entry->second;
}

// Recurses for each level of brackets, which are limited.
AlternateFinder::Places AlternateFinder::ends_of(grd::NodeId id, Places starts) const {
    using Sort = grd::TreeCell::Sort;
    const grd::Node& node = graph_.nodes[id];
    if (starts.empty() || node.kind == grd::NodeKind::action) return starts;
    if (node.kind == grd::NodeKind::repeat) return ends_of_repeat(node, std::move(starts));
    if (node.kind == grd::NodeKind::sequence) {
        for (const grd::NodeId item : node.children) starts = ends_of(item, std::move(starts));
        return starts;
    }
    Places ends;
    if (node.kind == grd::NodeKind::choice) {
        std::set<std::uint32_t> all;
        for (const grd::NodeId way : node.children) {
            for (const std::uint32_t end : ends_of(way, starts)) all.insert(end);
        }
        return {all.begin(), all.end()};
    }
    const std::uint32_t symbol =
        node.terminal != grd::no_id<grd::TerminalId>
            ? grd::TreeCell::symbol_of(Sort::token, node.terminal)
            : grd::TreeCell::symbol_of(Sort::rule, graph_.original(node.callee));
    for (const std::uint32_t start : starts) {
        if (start < child_count_ && key_[start] == symbol) ends.push_back(start + 1);
    }
    return ends;
}

// Once there have been enough rounds, a place need be gone on from only the first time. More rounds
// than children can only be empty ones.
AlternateFinder::Places AlternateFinder::ends_of_repeat(const grd::Node& repeat,
                                                        Places starts) const {
    const std::uint32_t least = std::min(repeat.min, child_count_ + 1);
    std::set<std::uint32_t> ends;
    for (std::uint32_t rounds = 0; !starts.empty(); ++rounds) {
        if (rounds >= least)
            std::erase_if(starts, [&](std::uint32_t at) { return !ends.insert(at).second; });
        if (rounds == repeat.max) break;
        if (const auto separator = repeat.separator(); separator && rounds > 0)
            starts = ends_of(*separator, std::move(starts));
        starts = ends_of(repeat.children[0], std::move(starts));
    }
    return {ends.begin(), ends.end()};
}

}  // namespace grdp::play

#include "compile/lower/edge_values.hpp"

#include <algorithm>
#include <utility>

namespace grd {

NodeList EdgeValues::in_order(NodeId sequence) const {
    NodeList items = graph_.nodes[sequence].children;
    if (question_.side == Side::right) std::reverse(items.begin(), items.end());
    return items;
}

EdgeValueSet EdgeValues::known_of(std::span<const NodeId> items_in_order) {
    EdgeValueSet values{EdgeValue::none};
    for (const NodeId item : items_in_order) {
        if (values.erase(EdgeValue::none) == 0) break;
        const EdgeValueSet more = known_of(item);
        values.insert(more.begin(), more.end());
    }
    return values;
}

// Recurses for each level of brackets, which are limited.
EdgeValueSet EdgeValues::known_of(NodeId id) {
    const Node& node = graph_.nodes[id];
    if (node.kind == NodeKind::action || node.guard() != nullptr) return {EdgeValue::none};
    if (node.kind == NodeKind::sequence) {
        const EdgeValue own = question_.own_answer(node);
        const NodeList items = in_order(id);
        return own == EdgeValue::none ? known_of({items.data(), items.size()}) : EdgeValueSet{own};
    }
    const bool is_body = node.parent == no_id<NodeId>;
    if (const auto answer = is_body ? std::nullopt : question_.answer(graph_, id)) return {*answer};
    if (node.is_permutation) {
        if (node.min == 0) return {question_.of_permutation, EdgeValue::none};
        return {question_.of_permutation};
    }
    if (node.kind == NodeKind::call) {
        const auto [callee, is_new] = rules_.try_emplace(node.callee);
        if (is_new) stale_.insert(node.callee);
        if (user_) callee->second.users.insert(*user_);
        return callee->second.values;
    }
    EdgeValueSet values;
    for (const NodeId alternate : graph_.alternates(id)) {
        const EdgeValueSet more = known_of(alternate);
        values.insert(more.begin(), more.end());
    }
    if (const auto separator = node.separator();
        separator && node.max > 1 && values.contains(EdgeValue::none)) {
        const EdgeValue between = *known_of(*separator).begin();
        if (between != EdgeValue::none && node.min > 1) values.erase(EdgeValue::none);
        values.insert(between);
    }
    if (node.min == 0) values.insert(EdgeValue::none);
    return values;
}

EdgeValueSet EdgeValues::of(std::span<const NodeId> items_in_order) {
    for (EdgeValueSet values = known_of(items_in_order);; values = known_of(items_in_order)) {
        if (stale_.empty()) return values;
        while (!stale_.empty()) {
            const RuleId rule = stale_.extract(std::prev(stale_.end())).value();
            user_ = rule;
            const EdgeValueSet found = known_of(graph_.rules[rule].body);
            RuleValues& known = rules_[rule];
            if (std::exchange(known.values, found) != found)
                stale_.insert(known.users.begin(), known.users.end());
        }
        user_.reset();
    }
}

std::optional<NodeId> EdgeValues::deciding_item(NodeId sequence) {
    for (const NodeId item : in_order(sequence)) {
        if (of(item) != EdgeValueSet{EdgeValue::none}) return item;
    }
    return std::nullopt;
}

}  // namespace grd

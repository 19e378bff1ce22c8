#include "compile/lower/splitter.hpp"

#include <algorithm>
#include <memory>
#include <string>

namespace grd {
namespace {

const EdgeValueSet& only_none() {
    static const EdgeValueSet none{EdgeValue::none};
    return none;
}

EdgeValueSet without_none(EdgeValueSet values) {
    values.erase(EdgeValue::none);
    return values;
}

bool overlap(const EdgeValueSet& one, const EdgeValueSet& other) {
    return std::ranges::any_of(one, [&](EdgeValue value) { return other.contains(value); });
}

}  // namespace

bool AlternateSplitter::needs_no_split(const EdgeValueSet& values,
                                       const EdgeValueSet& wanted) const {
    return std::ranges::includes(wanted, values) && !(isolated_ && values.contains(*isolated_));
}

// The items before the deciding one give no answer, and those after it are copied whole.
NodeId AlternateSplitter::sequence_of(NodeId alternate, const NodeList& in_order,
                                      std::size_t deciding, const EdgeValueSet& wanted) {
    NodeList items;
    for (std::size_t i = 0; i < in_order.size(); ++i) {
        const NodeList part = i > deciding
                                  ? NodeList{built_.copy(in_order[i])}
                                  : part_of(in_order[i], i < deciding ? only_none() : wanted);
        items.insert(values_.question().side == Side::left ? items.end() : items.begin(),
                     part.begin(), part.end());
    }
    limit_.check(built_.to.nodes.size());
    return built_.copy_with(alternate, std::move(items));
}

void AlternateSplitter::add_parts(NodeId alternate, const EdgeValueSet& wanted,
                                  NodeList& alternates) {
    if (const EdgeValue own = values_.question().own_answer(source_.nodes[alternate]);
        own != EdgeValue::none) {
        if (wanted.contains(own)) alternates.push_back(built_.copy(alternate));
        return;
    }
    const NodeList items = values_.in_order(alternate);
    for (std::size_t i = 0; i < items.size(); ++i) {
        const EdgeValueSet values = values_.of(items[i]);
        if (needs_no_split(values_.of({items.data() + i, items.size() - i}), wanted)) {
            alternates.push_back(sequence_of(alternate, items, i, values));
            return;
        }
        if (overlap(without_none(values), wanted))
            alternates.push_back(sequence_of(alternate, items, i, without_none(wanted)));
        if (!values.contains(EdgeValue::none)) return;
    }
    if (wanted.contains(EdgeValue::none))
        alternates.push_back(sequence_of(alternate, items, items.size(), wanted));
}

// The group loses its annotations, and a grammar that is written from it must still have the field.
void AlternateSplitter::pass_field_on(NodeId bracket, NodeId alternate) {
    const std::string& field = annotations_of(source_.nodes[bracket]).field;
    if (field.empty()) return;
    for (const NodeId item : built_.to.nodes[alternate].children) {
        const Node& node = built_.to.nodes[item];
        if (node.kind != NodeKind::action && node.guard() == nullptr &&
            annotations_of(node).field.empty())
            built_.to.annotate(item, [&](Annotations& own) { own.field = field; });
    }
}

// A group of one alternate is left out if nothing hangs on it, so that `[ e ] '..'` gives direct
// left recursion.
NodeList AlternateSplitter::group_of(NodeId bracket, NodeList alternates) {
    for (const NodeId alternate : alternates) pass_field_on(bracket, alternate);
    const auto is_plain = [](const Node& node) { return !node.opening && !node.closing; };
    if (alternates.size() == 1 && is_plain(source_.nodes[bracket]) &&
        is_plain(built_.to.nodes[alternates[0]]))
        return built_.to.nodes[alternates[0]].children;
    const NodeId group = built_.copy_with(bracket, std::move(alternates));
    Node& node = built_.to.nodes[group];
    node.kind = NodeKind::choice;
    node.min = node.max = 1;
    node.is_permutation = false;
    node.annotations.reset();
    return {group};
}

NodeId AlternateSplitter::add_source(NodeKind kind, NodeList children, NodeId like) {
    const Node& model = source_.nodes[like];
    return source_.nodes.add({.kind = kind,
                              .where = model.where,
                              .children = std::move(children),
                              .parent = like,
                              .is_lazy = model.is_lazy,
                              .origin = model.origin});
}

// In the source: what a bracket does when it is passed over.
NodeId AlternateSplitter::empty_alternate(NodeId bracket) {
    NodeList items;
    if (const auto action = annotations_of(source_.nodes[bracket]).action) {
        items.push_back(add_source(NodeKind::action, {}, bracket));
        source_.annotate(items[0], [&](Annotations& annotations) { annotations.action = action; });
    }
    return add_source(NodeKind::sequence, std::move(items), bracket);
}

// In the source: the sequence of a repeat's round at the question's side, and its other rounds.
NodeId AlternateSplitter::peeled(NodeId repeat) {
    const Node node = source_.nodes[repeat];
    const auto from_the_side = [&](NodeList items) {
        if (values_.question().side == Side::right) std::reverse(items.begin(), items.end());
        return add_source(NodeKind::sequence, std::move(items), repeat);
    };
    if (node.max == 1) return from_the_side({node.children[0]});
    const NodeId later_round =
        node.separator() ? add_source(NodeKind::choice,
                                      {from_the_side({node.children[1], node.children[0]})}, repeat)
                         : node.children[0];
    const NodeId rest = add_source(NodeKind::repeat, {later_round}, repeat);
    source_.nodes[rest].min = std::max(node.min, 1U) - 1;
    source_.nodes[rest].max = node.max == unbounded ? unbounded : node.max - 1;
    return from_the_side({node.children[0], rest});
}

// Peeling `{ x }` would never end if x can give no answer. So it is any rounds that give none, then
// perhaps one that does, and then any rounds at all.
NodeList AlternateSplitter::part_of_star(NodeId star, const EdgeValueSet& wanted) {
    const NodeId body = source_.nodes[star].children[0];
    const auto rounds = [&](const EdgeValueSet& values) {
        NodeList kept;
        for (const NodeId alternate : NodeList(source_.nodes[body].children))
            add_parts(alternate, values, kept);
        return built_.copy_with(body, std::move(kept));
    };
    const auto loop = [&](NodeId choice) {
        return built_.to.add_node({.kind = NodeKind::repeat,
                                   .where = source_.nodes[star].where,
                                   .children = {choice},
                                   .min = 0,
                                   .max = unbounded});
    };
    const auto sequence = [&](NodeList items) {
        if (values_.question().side == Side::right) std::reverse(items.begin(), items.end());
        return built_.to.add_node(NodeKind::sequence, std::move(items), source_.nodes[star].where);
    };
    NodeList alternates;
    if (overlap(without_none(values_.of(body)), wanted)) {
        alternates.push_back(sequence(
            {loop(rounds(only_none())), rounds(without_none(wanted)), loop(built_.copy(body))}));
    }
    if (wanted.contains(EdgeValue::none))
        alternates.push_back(sequence({loop(rounds(only_none()))}));
    return group_of(star, std::move(alternates));
}

NodeList AlternateSplitter::part_of(NodeId item, const EdgeValueSet& wanted) {
    const Node node = source_.nodes[item];
    if (needs_no_split(values_.of(item), wanted) || values_.question().answer(source_, item))
        return {built_.copy(item)};
    if (node.kind == NodeKind::call) {
        const auto [entry, is_new] = variants_.try_emplace({node.callee, wanted});
        if (is_new) {
            entry->second = built_.add_variant(node.callee);
            unfilled_.emplace_back(node.callee, wanted);
        }
        return {built_.calling(item, entry->second)};
    }
    if (node.is_permutation) {
        if (wanted.contains(EdgeValue::none)) {
            NodeList passed_over;
            add_parts(empty_alternate(item), wanted, passed_over);
            return group_of(item, std::move(passed_over));
        }
        const NodeId copy = built_.copy(item);
        built_.to.nodes[copy].min = std::max(node.min, 1U);
        return {copy};
    }
    check_nesting(++depth_ / 2);
    NodeList alternates;
    NodeList items;
    if (node.kind == NodeKind::choice) {
        for (const NodeId alternate : node.children) add_parts(alternate, wanted, alternates);
    } else if (node.min == 0 && node.max == unbounded && !node.separator() &&
               values_.of(node.children[0]).contains(EdgeValue::none)) {
        items = part_of_star(item, wanted);
    } else {
        add_parts(peeled(item), wanted, alternates);
        if (node.min == 0) add_parts(empty_alternate(item), wanted, alternates);
    }
    --depth_;
    return items.empty() ? group_of(item, std::move(alternates)) : items;
}

GrammarGraph AlternateSplitter::finish() {
    while (!unfilled_.empty()) {
        const auto [rule, wanted] = std::move(unfilled_.back());
        unfilled_.pop_back();
        NodeList alternates;
        for (const NodeId alternate : NodeList(source_.alternates(source_.rules[rule].body)))
            add_parts(alternate, wanted, alternates);
        built_.set_body(variants_[{rule, wanted}], std::move(alternates));
    }
    // The groups that were left out still hold their items, and belong to no rule.
    for (Node& node : built_.to.nodes) {
        if (node.owner == no_id<RuleId>) node.children.clear();
    }
    built_.to.drop_loose_nodes();
    return std::move(built_.to);
}

}  // namespace grd

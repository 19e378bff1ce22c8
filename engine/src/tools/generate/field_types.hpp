// What the nodes of each rule and label can hold: for each field, how many children and of what
// rule. INLINE and COLLAPSE are seen through, which takes a least fixed point over those rules.
// It says nothing true of shaped trees, where a node can take another's place and keep its
// children.
#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "tools/generate/codegen_plan.hpp"

namespace grd {

// Some of the children of a node.
struct ChildType {
    // A set of these says how many there can be.
    static constexpr unsigned no_child = 1;
    static constexpr unsigned one_child = 2;
    static constexpr unsigned more_children = 4;

    unsigned counts = no_child;
    std::optional<RuleId> rule{};  // none while none is known; no_id if not all are of one rule

    bool operator==(const ChildType&) const = default;
};

using FieldTypes = std::map<FieldId, ChildType>;

struct NodeTypes {
    // Of the rules that make nodes, with their variants, and the labels that some node can have.
    std::map<RuleId, FieldTypes> rules;
    std::map<LabelId, FieldTypes> labels;
};

[[nodiscard]] NodeTypes find_node_types(const CodegenPlan& plan);

}  // namespace grd

// The names that a grammar gives to a node besides that of its rule or token.
#pragma once

#include <cstdint>

namespace grd {

// What a child is to its parent: `item:name`.
enum class FieldId : std::uint16_t { none };
// The alternate that made a node: `-> name`.
enum class LabelId : std::uint16_t { none };

// Of fields, and of labels. A cell has twelve bits for each.
inline constexpr std::uint32_t max_node_names = 0xFFF;

struct Naming {
    FieldId field = FieldId::none;
    LabelId label = LabelId::none;
};

// What becomes of a rule's nodes: INLINE and COLLAPSE.
enum class NodeForm : std::uint8_t { kept, inlined, collapsed };

}  // namespace grd

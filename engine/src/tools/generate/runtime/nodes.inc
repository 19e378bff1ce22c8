// Until a tree is shaped, the kinds from this one on are marks.
constexpr std::uint32_t first_mark = 0x80000000;

// Only the nodes of a grammar with fields or labels have room for them.
template <class Named, class FieldNumber, class LabelNumber>
Named named(Named node, [[maybe_unused]] FieldNumber field, [[maybe_unused]] LabelNumber label) {
    if constexpr (has_namings) {
        node.field = static_cast<Field>(field);
        node.label = static_cast<Label>(label);
    }
    return node;
}

// Shows two derivations of the same text side by side, where they differ.
#pragma once

#include "api/forest/syntax_tree.hpp"

namespace grd {

// The first node, from the root down, whose children are not the same rules over the same text in
// both trees. If the trees are the same, it is the root with no children.
struct Divergence {
    SyntaxTree::Node parent;  // in the first tree
    std::vector<SyntaxTree::Node> one{};
    std::vector<SyntaxTree::Node> other{};
};

[[nodiscard]] Divergence find_divergence(const SyntaxTree& one, const SyntaxTree& other);

struct Readings {
    std::string rule;  // the innermost one whose children differ
    Span span;         // of the children that differ
    // Two columns of indented trees; empty if the trees are the same, as when only the choice
    // between two alternates that are spelled alike differs.
    std::string columns;
};

[[nodiscard]] Readings compare_readings(const SyntaxTree& one, const SyntaxTree& other,
                                        const std::string& one_title,
                                        const std::string& other_title);

}  // namespace grd

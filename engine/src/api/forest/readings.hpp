// Shows two derivations of the same text side by side, where they differ.
#pragma once

#include "api/forest/syntax_tree.hpp"

namespace grd {

// A node's caption with its field and label, if it has them: `left: sum -> add`.
[[nodiscard]] std::string with_names(const SyntaxTree& tree, const SyntaxTree::Node& node,
                                     std::string caption);

// The first node, from the root down, whose children do not have the same names and text in both
// trees. If the trees are the same, it is the root with no children. If the roots' labels differ,
// the roots stand for the children too.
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

// Shows two derivations of the same text side by side, where they differ.
#pragma once

#include "forest/syntax_tree.hpp"

namespace grd {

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

// All the mistakes of an input that is no sentence, and its tree once they are repaired.
#pragma once

#include <memory>
#include <vector>

#include "api/parse.hpp"

namespace grd {

struct Recovery {
    std::vector<SyntaxError> errors;         // at least one
    std::shared_ptr<const SyntaxTree> tree;  // null if not asked for, or if no repair was found
};

// For a parse that has an error.
[[nodiscard]] Recovery recover(const Parse& parse, bool builds_tree);

}  // namespace grd

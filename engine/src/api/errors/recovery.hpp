// All the mistakes of an input that is no sentence, and its tree once they are repaired.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "api/parse.hpp"
#include "runtime/recover/repairer.hpp"

namespace grd {

struct Recovery {
    std::vector<SyntaxError> errors;         // at least one
    std::shared_ptr<const SyntaxTree> tree;  // null if not asked for, or if no repair was found
};

// The mistakes alone, before they are put into words.
[[nodiscard]] Repairs repairs_of(const Language& language, const Source& source, Tables& tables,
                                 std::size_t most);

// For a parse that has an error.
[[nodiscard]] Recovery recover(const Parse& parse, bool builds_tree);

struct FirstRepair {
    Edit edit;
    bool is_enough = false;  // the input has no further mistake
};

// The edit that `recover` makes first, if it finds one. It reads no further than the next mistake.
[[nodiscard]] std::optional<FirstRepair> first_repair(const Parse& parse, Meter& meter);

}  // namespace grd

// The tree of an input that has been repaired, with an error node for each edit.
#pragma once

#include <vector>

#include "runtime/recover/repairer.hpp"
#include "runtime/scan/tokens.hpp"
#include "runtime/tree/tree_nodes.hpp"

namespace grd {

// The repairs must make a sentence. A missing token is an error node with no child; text that was
// skipped or replaced is one with that text as its child. The tree still has its marks.
[[nodiscard]] std::vector<TreeCell> repaired_tree(Tables& tables, const Tokens& tokens,
                                                  const Repairs& repairs, const Limit& steps,
                                                  const Limit& nodes);

}  // namespace grd

// The tree of an input that has been repaired, with an error node for each edit.
#pragma once

#include "runtime/recover/repairer.hpp"
#include "runtime/scan/tokens.hpp"
#include "runtime/tree/table_parser.hpp"

namespace grd {

// The repairs must make a sentence. A missing token is an error node with no child; text that was
// skipped or replaced is one with that text as its child. The tree still has its marks.
[[nodiscard]] CellTree repaired_tree(TableParser& parser, const Repairs& repairs,
                                     const TableParser::Options& options);

}  // namespace grd

// What the page shows of a parse, as JSON. web/syntax-tree.js and web/editors.js read it.
#pragma once

#include "api/parse.hpp"
#include "traces/output.hpp"

namespace grdp::play {

// The preferred tree of an accepted input, with the alternate that made each node.
void write_tree_data(grd::Parse& parse, grd::Output& output);
// The tokens and comments, each with a style to colour it by.
void write_highlights(grd::Parse& parse, grd::Output& output);

}  // namespace grdp::play

// Tells where the names of a .bnf grammar stand. It goes by the headers and by each name's
// neighbours, and reads no rule, so a fault hides nothing that comes after it.
#pragma once

#include "notation/bnf/body_reader.hpp"

namespace grd::bnf {

// For a builder that collects names, and has had its rules declared.
void collect_names(const Cursor& cursor, const Declarations& declarations, GrammarBuilder& builder);

}  // namespace grd::bnf

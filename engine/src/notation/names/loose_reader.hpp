// Finds the names that the reader of a foreign notation has passed by: those after its first fault
// of syntax, and those that ANTLR's and Yacc's actions write as `$name`. It goes by a name's
// neighbours alone, so a further fault spoils nothing.
#pragma once

#include "grammar/builder.hpp"

namespace grd {

// For a builder that collects names, once its reader has ended or failed.
void read_names_loosely(GrammarBuilder& builder);

}  // namespace grd

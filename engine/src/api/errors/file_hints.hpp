// Errors that come from how a file was saved or pasted, which the eye cannot see in it.
#pragma once

#include "api/errors/syntax_error.hpp"
#include "compile/scan/scanner.hpp"

namespace grd {

// Adds a note for each such cause that the rejection may have. The tokens need their spans.
void add_file_hints(const Scanner& scanner, const Source& source, const Tokens& tokens,
                    const Rejection& rejection, Diagnostic& error);

}  // namespace grd

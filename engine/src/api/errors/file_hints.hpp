// Notes for the syntax errors whose cause the eye cannot see in the file: its line ends, its
// encoding, or a character that came with pasted text.
#pragma once

#include "api/errors/syntax_error.hpp"
#include "compile/scan/scanner.hpp"

namespace grd {

// Adds a note for each such cause that the rejection may have. The tokens need their spans.
void add_file_hints(const Scanner& scanner, const Source& source, const Tokens& tokens,
                    const Rejection& rejection, Diagnostic& error);

}  // namespace grd

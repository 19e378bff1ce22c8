// Notes for the syntax errors whose cause the eye cannot see in the file: its line ends, its
// encoding, or a character that came with pasted text.
#pragma once

#include "api/errors/syntax_error.hpp"
#include "compile/scan/scanner.hpp"

namespace grd {

// Adds a note for each such cause that the rejection may have. The tokens need their spans.
void add_file_hints(const Scanner& scanner, const Source& source, const Tokens& tokens,
                    const Rejection& rejection, Diagnostic& error);

// ABNF leaves open whether %x80-FF are code points or octets. Adds a note if the grammar may mean
// octets and the input is not ASCII up to the error, which is at `span`.
void add_octet_hint(const GrammarGraph& graph, const Source& source, Span span, Diagnostic& error);

}  // namespace grd

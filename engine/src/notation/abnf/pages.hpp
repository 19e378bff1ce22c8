// What the layout of an RFC puts among the lines of its grammar.
#pragma once

#include "notation/reading/text_cursor.hpp"

namespace grd::abnf {

// Skips white space, the footers and headers of pages, and the marks around code.
void skip_space_and_page_breaks(TextCursor& text);

}  // namespace grd::abnf

// Each fills the cursor's builder, and throws Failure at a fault of syntax.
#pragma once

#include "notation/notation.hpp"
#include "notation/reading/text_cursor.hpp"

namespace grd {

namespace antlr {
void read(TextCursor& text, const ReadOptions& options);
}

namespace abnf {
void read(TextCursor& text, const ReadOptions& options);
}

namespace ebnf {
void read_w3c(TextCursor& text, const ReadOptions& options);
void read_iso(TextCursor& text, const ReadOptions& options);
}  // namespace ebnf

namespace yacc {
void read(TextCursor& text);
}

namespace textbook {
void read(TextCursor& text);
}

}  // namespace grd

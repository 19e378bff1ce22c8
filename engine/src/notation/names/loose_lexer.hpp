// Splits a grammar of a foreign notation into names and the rest, whatever faults it has.
#pragma once

#include <cstdint>
#include <vector>

#include "notation/reading/text_cursor.hpp"

namespace grd {

struct LoosePiece {
    // `code` is in braces, or in ANTLR's and Yacc's square brackets. A `mark` is any other
    // character, or a whole string or class.
    enum class Sort : std::uint8_t { name, code, mark };

    Sort sort = Sort::mark;
    Extent where;
    bool starts_line = false;
};

// From the cursor to `end`, without comments. With `is_code` the text is an action, and has only
// C's strings and comments. An opener that nothing closes is a mark, and if the builder collects
// names, it is told what that leaves in doubt.
[[nodiscard]] std::vector<LoosePiece> loose_pieces(TextCursor& text, std::size_t end, bool is_code);

}  // namespace grd

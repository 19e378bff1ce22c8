// Turns indentation into NEWLINE, INDENT and DEDENT tokens, by the rules of Python's reference
// manual.
//
// It keeps a stack of the indentations of the open blocks. A deeper line pushes one, a shallower
// line pops back to its own, and line ends inside brackets count for nothing. Cost: one pass over
// the tokens.
//
// A block that opens inside brackets lies on a *base*: an entry for the line of its opener, which
// keeps the count of the brackets. Lines count again until the block ends, and the base goes with
// it.
#pragma once

#include <string_view>

#include "runtime/scan/lexicon.hpp"
#include "runtime/scan/tokens.hpp"

namespace grd {

// Measured with tab stops of 8 and of 1. Where the two disagree about an order, the meaning of the
// text would depend on the reader's editor.
struct Indentation {
    std::size_t wide = 0;
    std::size_t narrow = 0;

    [[nodiscard]] static Indentation of(std::string_view line) {
        Indentation found;
        for (const char byte : line) {
            if (byte != ' ' && byte != '\t' && byte != '\f') break;
            found = {byte == '\t' ? ((found.wide / 8) + 1) * 8 : found.wide + 1, found.narrow + 1};
            if (byte == '\f') found = {};
        }
        return found;
    }
    // Of the line that holds the byte before `end`.
    [[nodiscard]] static Indentation of_line_before(std::string_view text, std::size_t end) {
        const std::size_t begin = text.substr(0, end).find_last_of("\r\n") + 1;
        return of(text.substr(begin, end - begin));
    }
    [[nodiscard]] bool is_deeper_than(const Indentation& other) const {
        return wide > other.wide && narrow > other.narrow;
    }
    bool operator==(const Indentation& other) const {
        return wide == other.wide && narrow == other.narrow;
    }
};

// For a line whose indentation is that of no open block.
[[nodiscard]] inline const char* misfit_message(bool is_due_to_tabs) {
    return is_due_to_tabs
               ? "this line mixes tabs and spaces in another way than the lines before it"
               : "this line is indented less than the one before, but matches no outer level";
}

// Drops the line ends of blank lines and those inside brackets, and adds INDENT and DEDENT, which
// are empty. `scanned` has its spans, and so has the result.
[[nodiscard]] Tokens with_layout(const Tokens& scanned, const Lexicon& lexicon,
                                 std::string_view text, Keep keep);

}  // namespace grd

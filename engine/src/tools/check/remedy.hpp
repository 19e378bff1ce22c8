// A change to a grammar's text that was tried, and made a finding go. It is plain data, for `check`
// to print or apply, and for an editor to offer as a quick fix.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/span.hpp"

namespace grd {

struct TextEdit {
    std::string file;  // as in a Location
    Span span;         // in bytes of its Source: UTF-8, with no byte order mark
    std::string replacement;
};

struct Remedy {
    enum class Sentences : std::uint8_t {
        kept,     // by an argument, and not only by a search
        unknown,  // a search found none that is lost
        lost,     // `lost_sentence` is one
    };
    enum class Trees : std::uint8_t {
        kept,
        reordered,  // the same trees, of which another may be the preferred one
        fewer,  // an ambiguous input keeps only some of its trees, perhaps not the preferred one
        reshaped,
    };

    std::string title;            // an order, such as "add LONGEST(statement)"
    std::vector<TextEdit> edits;  // in the order of their spans, which do not overlap
    Sentences sentences = Sentences::unknown;
    Trees trees = Trees::kept;
    std::optional<std::string> lost_sentence;
    bool reaches_production = false;  // the grammar selects that mode with it, and did not before
};

// What it does to the language, the trees and the mode, in a line or two.
[[nodiscard]] std::string consequences_of(const Remedy& remedy);
// The text of the file after those of the edits that are in it.
[[nodiscard]] std::string with_edits(const std::string& file, std::string_view text,
                                     const std::vector<TextEdit>& edits);

}  // namespace grd

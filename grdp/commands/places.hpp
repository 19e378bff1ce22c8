// Places in an input, as options give them: LINE[:COLUMN], counted from 1 as messages do.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "commands/command.hpp"
#include "text/source.hpp"

namespace grdp {

struct InputPlace {
    std::size_t line = 1;
    std::optional<std::size_t> column;  // in code points; none for the whole line
};

// Both ends are part of it.
struct InputRange {
    InputPlace from;
    InputPlace to;
};

// --around LINE[:COLUMN]. `text` stays empty if it is not given.
[[nodiscard]] Option around_option(std::string& text, std::string help);

// These throw grd::Failure, which names the option, for a text of another form.
[[nodiscard]] InputPlace read_place(std::string_view option, std::string_view text);
[[nodiscard]] InputRange read_range(std::string_view option, std::string_view text);

// The character at a place, or without a column the line without the blanks around it. A column
// past the end of its line gives the empty span there. Throws grd::Failure if there is no such
// line.
[[nodiscard]] grd::Span span_of(const InputPlace& place, const grd::Source& source);
[[nodiscard]] grd::Span span_of(const InputRange& range, const grd::Source& source);

}  // namespace grdp

// The engine counts bytes of UTF-8, and an editor lines and code units.
#pragma once

#include <grd/diagnostic.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "support/span.hpp"

namespace grdp::lsp {

enum class CodeUnits : std::uint8_t { utf8, utf16, utf32 };

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

// Both count from 0.
struct TextPosition {
    std::size_t line = 0;
    std::size_t character = 0;
};

// A text in valid UTF-8, with its lines. A line ends at LF, CR LF or CR.
class LineMap {
public:
    // `has_mark` says that the editor has a byte-order mark before the text, which it counts.
    LineMap(std::string_view text, CodeUnits units, bool has_mark = false);

    [[nodiscard]] std::string_view text() const { return text_; }
    [[nodiscard]] std::size_t line_of(std::size_t offset) const;
    // Without its line end.
    [[nodiscard]] grd::Span line(std::size_t number) const;

    // Offsets that rise along one line cost that line once, and not each time.
    [[nodiscard]] TextPosition position_of(std::size_t offset) const;
    // Past the end of a line or of the text it is that end, and inside a character its start.
    [[nodiscard]] std::uint32_t offset_of(TextPosition position) const;
    // `counts_bytes` is for a location in a text that was read as bytes.
    [[nodiscard]] grd::Span span_of(const grd::Location& location, bool counts_bytes = false) const;

private:
    [[nodiscard]] std::size_t units_of(char byte) const;
    [[nodiscard]] std::size_t units_before(std::size_t line) const;

    std::string text_;
    CodeUnits units_;
    bool has_mark_;
    std::vector<std::uint32_t> starts_{0};
    mutable std::size_t last_offset_ = 0;
    mutable TextPosition last_;
};

// The letters and digits that end at the offset.
[[nodiscard]] grd::Span word_before(std::string_view text, std::uint32_t offset);

}  // namespace grdp::lsp

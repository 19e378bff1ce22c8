// The places in the text where a scan might go on, if the tokens around an error are not to be
// trusted. In `f("a, "b", c)` the first string is wrong, and the scan should go on at its comma.
//
// Skipping text could hide a later mistake. So the rest of the error's line is offered only if it
// has a quote that does not scan, or if lines matter to the grammar.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "runtime/recover/rescanner.hpp"

namespace grd {

class Resumptions {
public:
    // How far past the error the scan may go on.
    enum class Reach : std::uint8_t { this_line, later_lines };

    Resumptions(Rescanner& scanner, const ScanState& before, const ScannedToken& error,
                Reach reach);

    // Where the text that is skipped might end, if it begins with this token. Ask about the tokens
    // from the error backwards: only the first few that are quoted count.
    [[nodiscard]] std::vector<std::uint32_t> offsets_for(const ScannedToken& token, bool is_error);
    // Whether it is the error, or one of the first few tokens that end or begin a line.
    [[nodiscard]] bool ends_a_line(const ScanState& before, const ScannedToken& token);
    // Of the error's line, if the rest of that may be skipped.
    [[nodiscard]] std::optional<std::uint32_t> line_end() const { return line_end_; }

private:
    void add_characters(std::size_t from, std::size_t to,
                        std::vector<std::uint32_t>& offsets) const;
    void add_line_ends(Span span, std::vector<std::uint32_t>& offsets) const;
    void add_later_quotes(Span span, std::vector<std::uint32_t>& offsets) const;

    std::string_view text_;
    Reach reach_;
    std::size_t line_begin_ = 0;
    std::optional<std::uint32_t> line_end_;
    std::size_t strings_ = 0;
    std::size_t lines_ = 0;
};

}  // namespace grd

// A named text in valid UTF-8. Line numbers are worked out only when a location is asked for.
#pragma once

#include <grd/diagnostic.hpp>

#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "support/span.hpp"

namespace grd {

// How a text was stored.
struct FileEncoding {
    std::string name = "UTF-8";
    bool has_mark = false;
    bool is_guessed = false;
};

class Source {
public:
    // The byte that follows the text in memory. UTF-8 never has it, so a scanner can stop on it
    // without comparing offsets.
    static constexpr unsigned char sentinel = 0xFF;

    Source(std::string name, std::string utf8, FileEncoding encoding = {});

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const FileEncoding& encoding() const { return encoding_; }
    [[nodiscard]] std::string_view text() const { return {bytes_.data(), bytes_.size() - 1}; }
    [[nodiscard]] std::string_view text(Span span) const {
        return text().substr(span.begin, span.end - span.begin);
    }
    [[nodiscard]] Location locate(Span span) const;
    // Its line and its column alone.
    [[nodiscard]] LineAndColumn place_of(std::uint32_t offset) const;

private:
    void index_lines() const;
    [[nodiscard]] std::size_t code_points_before(std::size_t offset) const;

    std::string name_;
    std::string bytes_;
    FileEncoding encoding_;
    mutable std::once_flag lines_found_;
    mutable std::vector<std::uint32_t> line_starts_;
    // The code points before each block of the text, so that a long line is not counted again for
    // each of its errors.
    mutable std::vector<std::uint32_t> block_starts_;
};

}  // namespace grd

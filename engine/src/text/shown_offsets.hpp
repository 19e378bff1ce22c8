// Offsets as users see them. A text that was read as bytes is held as UTF-8 like any other, where a
// byte above 127 takes two; its offsets are counted back.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "text/source.hpp"

namespace grd {

class ShownOffsets {
public:
    // Linear for a text that was read as bytes, and free for any other. `source` must outlive it.
    explicit ShownOffsets(const Source& source);

    [[nodiscard]] Span of(Span span) const {
        return block_starts_.empty() ? span
                                     : Span{counted_back(span.begin), counted_back(span.end)};
    }

private:
    [[nodiscard]] std::uint32_t counted_back(std::uint32_t offset) const;

    std::string_view text_;
    std::vector<std::uint32_t> block_starts_;  // the characters before each block of the text
};

}  // namespace grd

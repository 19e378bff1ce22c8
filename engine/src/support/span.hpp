// A half-open range of bytes.
#pragma once

#include <cstdint>

namespace grd {

struct Span {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    [[nodiscard]] static Span between(std::size_t begin, std::size_t end) {
        return {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)};
    }
    bool operator==(const Span& other) const { return begin == other.begin && end == other.end; }
};

}  // namespace grd

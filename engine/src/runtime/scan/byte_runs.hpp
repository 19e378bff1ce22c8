// Passes over a run of bytes sixteen at a time: white space, a comment, a name or a string's body.
//
// That saves the branch that the end of a run would mispredict. SSE2 is part of every x86-64
// target, so it needs no compiler flag. Elsewhere nothing is passed over here, and the caller goes
// on byte by byte, as it must anyway near the end of the text.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "support/position_bits.hpp"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace grd {

// Up to four ranges of ASCII. Adding its `bias` to a byte puts a range at the bottom of the signed
// bytes, where one comparison with its `bound` finds it.
struct ByteRanges {
    static constexpr std::size_t most = 4;
    static constexpr std::size_t width = 16;
    using Lanes = std::array<std::uint8_t, width>;

    alignas(width) std::array<Lanes, most> bias{};
    alignas(width) std::array<Lanes, most> bound{};

    ByteRanges() {
        for (Lanes& lanes : bound) lanes.fill(0x80);  // which no byte is below
    }
    void set(std::size_t index, unsigned first, unsigned last) {
        bias[index].fill(static_cast<std::uint8_t>(0x80 - first));
        bound[index].fill(static_cast<std::uint8_t>(0x80 + last - first + 1));
    }
};

// An offset from `offset` on, up to which all the bytes are in the ranges.
[[nodiscard]] inline std::size_t skip_run([[maybe_unused]] const ByteRanges& ranges,
                                          [[maybe_unused]] std::string_view text,
                                          std::size_t offset) {
#if defined(__SSE2__)
    // NOLINTBEGIN(portability-simd-intrinsics)
    const auto load = [](const void* from) {
        return _mm_loadu_si128(static_cast<const __m128i*>(from));
    };
    for (; offset + ByteRanges::width <= text.size(); offset += ByteRanges::width) {
        const __m128i bytes = load(text.data() + offset);
        const auto within = [&](std::size_t range) {
            return _mm_cmplt_epi8(_mm_add_epi8(bytes, load(ranges.bias[range].data())),
                                  load(ranges.bound[range].data()));
        };
        const auto inside = static_cast<unsigned>(_mm_movemask_epi8(
            _mm_or_si128(_mm_or_si128(within(0), within(1)), _mm_or_si128(within(2), within(3)))));
        if (inside != 0xFFFFU) return offset + lowest_bit(~inside);
    }
    // NOLINTEND(portability-simd-intrinsics)
#endif
    return offset;
}

}  // namespace grd

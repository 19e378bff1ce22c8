#include "text/utf8.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include <unicode/uchar.h>

namespace grd {
namespace {

// The length of the well-formed sequence that `bytes` starts with, or 0.
std::size_t sequence_length(std::string_view bytes) {
    const auto lead = static_cast<unsigned char>(bytes[0]);
    if (lead < 0x80) return 1;
    if (lead < 0xC2 || lead > 0xF4) return 0;
    const std::size_t length = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
    if (bytes.size() < length) return 0;
    if (!std::ranges::all_of(bytes.substr(1, length - 1), is_continuation_byte)) return 0;
    constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
    std::size_t offset = 0;
    const char32_t code = next_code_point(bytes, offset);
    return code >= smallest[length] && is_scalar_value(code) ? length : 0;
}

}  // namespace

std::string_view character_at(std::string_view text, std::size_t offset) {
    std::size_t end = offset + 1;
    while (end < text.size() && is_continuation_byte(text[end])) ++end;
    return text.substr(offset, end - offset);
}

std::string to_utf8(char32_t code) {
    if (code < 0x80) return {static_cast<char>(code)};
    const unsigned tail = 1U + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
    std::string bytes{static_cast<char>((0xFF80U >> tail) | (code >> (6 * tail)))};
    for (unsigned i = tail; i-- > 0;) {
        bytes += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
    }
    return bytes;
}

std::u32string to_code_points(std::string_view text) {
    std::u32string codes;
    for (std::size_t offset = 0; offset < text.size();) codes += next_code_point(text, offset);
    return codes;
}

std::size_t count_code_points(std::string_view text) {
    return text.size() -
           static_cast<std::size_t>(std::ranges::count_if(text, is_continuation_byte));
}

std::string clipped(std::string_view text, std::size_t most) {
    std::size_t offset = 0;
    for (std::size_t kept = 0; kept < most && offset < text.size(); ++kept) {
        offset += character_at(text, offset).size();
    }
    return std::string(text.substr(0, offset)) + (offset < text.size() ? "..." : "");
}

std::size_t valid_utf8_prefix(std::string_view bytes) {
    std::array<std::uint64_t, 4> block{};
    std::size_t offset = 0;
    while (offset < bytes.size()) {
        const std::size_t block_end = std::min(offset + sizeof block, bytes.size());
        if (block_end - offset == sizeof block) {
            std::memcpy(block.data(), bytes.data() + offset, sizeof block);
            if (((block[0] | block[1] | block[2] | block[3]) & 0x8080808080808080U) == 0) {
                offset = block_end;
                continue;
            }
        }
        while (offset < block_end) {
            const std::size_t length = sequence_length(bytes.substr(offset));
            if (length == 0) return offset;
            offset += length;
        }
    }
    return offset;
}

std::u32string_view closing_quotes(char32_t code) {
    if (code == '\'') return U"'";
    if (code == '"') return U"\"";
    if (std::u32string_view(U"‘’‚").find(code) != std::u32string_view::npos) return U"‘’'";
    if (std::u32string_view(U"“”„").find(code) != std::u32string_view::npos) return U"“”\"";
    return {};
}

bool is_layout_space(char32_t code) {
    return u_isUWhiteSpace(static_cast<UChar32>(code)) != 0 || code == 0x200B || code == 0xFEFF ||
           code == 0x1A;
}

std::string with_plain_spaces(std::string_view text) {
    std::string plain;
    for (std::size_t offset = 0, begin = 0; offset < text.size(); begin = offset) {
        const char32_t code = next_code_point(text, offset);
        plain += code >= 0x80 && is_layout_space(code) ? " " : text.substr(begin, offset - begin);
    }
    return plain;
}

bool is_name_start(char32_t code) {
    return code == '_' || u_hasBinaryProperty(static_cast<UChar32>(code), UCHAR_XID_START) != 0;
}

bool is_name_part(char32_t code) {
    return u_hasBinaryProperty(static_cast<UChar32>(code), UCHAR_XID_CONTINUE) != 0;
}

}  // namespace grd

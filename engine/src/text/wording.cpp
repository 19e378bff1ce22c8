#include "text/wording.hpp"

#include <fmt/core.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <numeric>

#include "text/utf8.hpp"

namespace grd {
namespace {

// Edits needed to turn one name into the other, ignoring case; swapping neighbours is one edit.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    const auto same = [&](std::size_t i, std::size_t j) {
        return u_tolower(a[i - 1]) == u_tolower(b[j - 1]);
    };
    std::vector<std::size_t> older(b.size() + 1);
    std::vector<std::size_t> previous(b.size() + 1);
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), std::size_t{0});
    for (std::size_t i = 1; i <= a.size(); ++i) {
        older.swap(previous);
        previous.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min(
                {previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (same(i, j) ? 0U : 1U)});
            if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
                row[j] = std::min(row[j], older[j - 2] + 1);
            }
        }
    }
    return row.back();
}

}  // namespace

bool is_unprintable(char32_t code) {
    if (code < 0x80) return code < 0x20 || code == 0x7F;
    return (U_GET_GC_MASK(static_cast<UChar32>(code)) & (U_GC_C_MASK | U_GC_Z_MASK)) != 0;
}

std::string printable(char32_t code) {
    if (code == '\n') return "\\n";
    if (code == '\r') return "\\r";
    if (code == '\t') return "\\t";
    if (is_unprintable(code)) return fmt::format("\\u{{{:X}}}", static_cast<std::uint32_t>(code));
    return to_utf8(code);
}

std::string printable(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        // File names and arguments reach here undecoded.
        const std::size_t valid = valid_utf8_prefix(text);
        for (std::size_t offset = 0; offset < valid;) {
            if (text[offset] >= ' ' && text[offset] <= '~') {
                shown += text[offset++];
            } else {
                shown += printable(next_code_point(text, offset));
            }
        }
        if (valid == text.size()) break;
        shown += fmt::format("\\x{:02X}", static_cast<unsigned char>(text[valid]));
        text.remove_prefix(valid + 1);
    }
    return shown;
}

std::string with_controls_escaped(std::string_view text) {
    std::string shown;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const auto byte_at = [&](std::size_t i) {
            return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U;
        };
        const bool is_high_control = byte_at(at) == 0xC2 && (byte_at(at + 1) & 0xE0U) == 0x80;
        if (is_high_control) ++at;
        const unsigned byte = byte_at(at);
        const bool is_layout =
            byte == '\t' || byte == '\n' || (byte == '\r' && byte_at(at + 1) == '\n');
        if (is_high_control || byte == 0x7F || (byte < ' ' && !is_layout)) {
            shown += fmt::format("\\u{:04x}", byte);
        } else {
            shown += text[at];
        }
    }
    return shown;
}

std::string unicode_name(char32_t code) {
    std::array<char, 128> letters{};
    UErrorCode status = U_ZERO_ERROR;
    u_charName(static_cast<UChar32>(code), U_EXTENDED_CHAR_NAME, letters.data(), letters.size() - 1,
               &status);
    std::string name = letters.data();
    for (char& letter : name) letter = static_cast<char>(u_tolower(letter));
    return fmt::format("U+{:04X} ({})", static_cast<std::uint32_t>(code), name);
}

bool has_small_letter(std::string_view text) {
    return std::ranges::any_of(text, [](char byte) { return byte >= 'a' && byte <= 'z'; });
}

std::size_t display_width(std::string_view text) {
    std::size_t width = 0;
    for (std::size_t offset = 0; offset < text.size();) {
        if (static_cast<unsigned char>(text[offset]) < 0x80) {
            ++offset;
            ++width;
            continue;
        }
        const auto character = static_cast<UChar32>(next_code_point(text, offset));
        if ((U_GET_GC_MASK(character) & (U_GC_MN_MASK | U_GC_ME_MASK)) != 0) continue;
        const auto kind = u_getIntPropertyValue(character, UCHAR_EAST_ASIAN_WIDTH);
        width += kind == U_EA_WIDE || kind == U_EA_FULLWIDTH ? 2 : 1;
    }
    return width;
}

std::string in_quotes(std::string_view text) {
    std::string literal = "'";
    for (std::size_t offset = 0; offset < text.size();) {
        const char32_t code = next_code_point(text, offset);
        if (code == '\'' || code == '\\') literal += '\\';
        literal += printable(code);
    }
    return literal + "'";
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
    std::string text;
    for (const std::string& part : parts) {
        if (&part != parts.data()) text += separator;
        text += part;
    }
    return text;
}

std::string tabulated(const std::vector<std::vector<std::vector<std::string>>>& rows,
                      std::size_t gap) {
    std::vector<std::size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t column = 0; column < row.size(); ++column) {
            for (const std::string& line : row[column])
                widths[column] = std::max(widths[column], display_width(line));
        }
    }
    std::string text;
    for (const auto& row : rows) {
        std::size_t height = 0;
        for (const auto& cell : row) height = std::max(height, cell.size());
        for (std::size_t line = 0; line < height; ++line) {
            for (std::size_t column = 0; column < row.size(); ++column) {
                const std::string part = line < row[column].size() ? row[column][line] : "";
                text += part + std::string(widths[column] + gap - display_width(part), ' ');
            }
            while (text.ends_with(' ')) text.pop_back();
            text += '\n';
        }
    }
    return text;
}

std::string listed(std::vector<std::string> parts, std::string_view conjunction, std::size_t most) {
    if (parts.size() <= 1) return joined(parts, "");
    if (parts.size() > most) {
        parts[most - 1] = fmt::format("{} more", parts.size() - most + 1);
        parts.resize(most);
    }
    const std::string last = std::move(parts.back());
    parts.pop_back();
    return fmt::format("{} {} {}", joined(parts, ", "), conjunction, last);
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::optional<std::string> near_spelling(std::string_view name,
                                         const std::vector<std::string>& candidates) {
    constexpr std::size_t longest_compared = 100;
    if (name.size() > longest_compared) return std::nullopt;
    std::optional<std::string> nearest;
    std::size_t bound = (name.size() + 1) / 3 + 1;
    for (const std::string& candidate : candidates) {
        if (candidate.size() >= name.size() + bound || name.size() >= candidate.size() + bound) {
            continue;
        }
        if (const std::size_t distance = edit_distance(name, candidate); distance < bound) {
            bound = distance;
            nearest = candidate;
        }
    }
    return nearest;
}

std::string in_capitals(std::string text) {
    for (char& byte : text)
        byte = static_cast<char>(std::toupper(static_cast<unsigned char>(byte)));
    return text;
}

}  // namespace grd

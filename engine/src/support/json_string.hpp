// Writes text as a JSON string (RFC 8259, section 7), for the command and for generated programs.
//
// DEL and the C1 controls are escaped too. JSON allows them, but they can act on a terminal.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace grd {

// `text` is UTF-8. The quotes are written too.
inline void append_json_string(std::string_view text, std::string& out) {
    constexpr std::string_view special = "\"\\\n\r\t\b\f";
    constexpr std::string_view letters = "\"\\nrtbf";
    constexpr std::string_view digits = "0123456789abcdef";
    const auto byte_at = [&](std::size_t at) { return static_cast<unsigned char>(text[at]); };
    out += '"';
    for (std::size_t at = 0; at < text.size(); ++at) {
        const bool is_c1 = byte_at(at) == 0xC2 && at + 1 < text.size() && byte_at(at + 1) < 0xA0;
        const unsigned byte = byte_at(is_c1 ? ++at : at);
        if (!is_c1 && byte >= ' ' && byte != '"' && byte != '\\' && byte != 0x7F) {
            out += text[at];
        } else if (const std::size_t found = special.find(text[at]);
                   found != std::string_view::npos) {
            out += {'\\', letters[found]};
        } else {
            out += {'\\', 'u', '0', '0', digits[byte / 16], digits[byte % 16]};
        }
    }
    out += '"';
}

}  // namespace grd

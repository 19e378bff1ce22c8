#include "traces/output.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>

namespace grd {

Output& Output::operator<<(std::size_t number) {
    std::array<char, 24> digits{};
    return *this << std::string_view(digits.begin(),
                                     std::to_chars(digits.begin(), digits.end(), number).ptr);
}

Output& Output::json(std::string_view text) {
    constexpr std::string_view special = "\"\\\n\r\t\b\f";
    constexpr std::string_view letters = "\"\\nrtbf";
    buffer_ += '"';
    for (const char byte : text) {
        if (static_cast<unsigned char>(byte) >= ' ' && byte != '"' && byte != '\\') {
            buffer_ += byte;
        } else if (const auto found = special.find(byte); found != std::string_view::npos) {
            buffer_ += {'\\', letters[found]};
        } else {
            buffer_ += fmt::format("\\u{:04x}", static_cast<int>(byte));
        }
    }
    return *this << "\"";
}

void Output::flush() {
    sink_(buffer_);
    buffer_.clear();
}

std::string captured(const std::function<void(Output&)>& write) {
    std::string text;
    Output output([&](std::string_view block) { text += block; });
    write(output);
    output.flush();
    return text;
}

}  // namespace grd

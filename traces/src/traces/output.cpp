#include "traces/output.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "text/wording.hpp"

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
    const std::size_t begin = buffer_.size();
    bool may_have_controls = false;
    for (const char byte : text) {
        if (static_cast<unsigned char>(byte) >= ' ' && byte != '"' && byte != '\\') {
            buffer_ += byte;
            may_have_controls |= byte == '\x7F' || byte == '\xC2';
        } else if (const auto found = special.find(byte); found != std::string_view::npos) {
            buffer_ += {'\\', letters[found]};
        } else {
            buffer_ += byte;
            may_have_controls = true;
        }
    }
    if (may_have_controls)
        buffer_.replace(begin, std::string::npos, with_controls_escaped(buffer_.substr(begin)));
    return *this << "\"";
}

void Output::flush() {
    sink_(buffer_);
    flushed_ += buffer_.size();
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

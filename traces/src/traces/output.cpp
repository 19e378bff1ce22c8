#include "traces/output.hpp"

#include <array>
#include <charconv>

#include "support/json_string.hpp"

namespace grd {

Output& Output::operator<<(std::size_t number) {
    std::array<char, 24> digits{};
    return *this << std::string_view(digits.begin(),
                                     std::to_chars(digits.begin(), digits.end(), number).ptr);
}

Output& Output::json(std::string_view text) {
    append_json_string(text, buffer_);
    return *this << "";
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

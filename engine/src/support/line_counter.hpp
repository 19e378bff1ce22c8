// Lines and columns for offsets that come in rising order, in linear time for them all.
#pragma once

#include <string_view>

namespace grd {

class LineCounter {
public:
    explicit LineCounter(std::string_view text, std::size_t start = 0, bool is_utf8 = true)
        : text_(text), offset_(start), is_utf8_(is_utf8) {}

    void move_to(std::size_t offset) {
        for (; offset_ < offset; ++offset_) {
            const char byte = text_[offset_];
            if (byte == '\n' || (byte == '\r' && text_.substr(offset_ + 1, 1) != "\n")) {
                ++line_;
                column_ = 1;
            } else if (!is_utf8_ || (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U) {
                ++column_;
            }
        }
    }
    [[nodiscard]] std::size_t line() const { return line_; }
    [[nodiscard]] std::size_t column() const { return column_; }

private:
    std::string_view text_;
    std::size_t offset_;
    bool is_utf8_;  // or else each byte is a column
    std::size_t line_ = 1;
    std::size_t column_ = 1;
};

}  // namespace grd

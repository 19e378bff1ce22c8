// Lines and columns for offsets that come in rising order, in linear time for them all.
#pragma once

#include <string_view>

namespace grd {

class LineCounter {
public:
    explicit LineCounter(std::string_view text, std::size_t start = 0)
        : text_(text), offset_(start) {}

    void move_to(std::size_t offset) {
        for (; offset_ < offset; ++offset_) {
            const char byte = text_[offset_];
            if (byte == '\n' || (byte == '\r' && text_.substr(offset_ + 1, 1) != "\n")) {
                ++line_;
                column_ = 1;
            } else if ((static_cast<unsigned char>(byte) & 0xC0U) != 0x80U) {
                ++column_;
            }
        }
    }
    [[nodiscard]] std::size_t line() const { return line_; }
    [[nodiscard]] std::size_t column() const { return column_; }

private:
    std::string_view text_;
    std::size_t offset_;
    std::size_t line_ = 1;
    std::size_t column_ = 1;
};

}  // namespace grd

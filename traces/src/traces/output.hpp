// Buffered text output, so that a tree of any size is written without being held as a string.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace grd {

class Output {
public:
    using Sink = std::function<void(std::string_view)>;

    explicit Output(Sink sink) : sink_(std::move(sink)) {}

    Output& operator<<(std::string_view text) {
        buffer_ += text;
        if (buffer_.size() >= block_size) flush();
        return *this;
    }
    Output& operator<<(std::size_t number);
    // The text as a JSON string, with its quotes.
    Output& json(std::string_view text);

    void flush();
    [[nodiscard]] std::size_t bytes_taken() const { return flushed_ + buffer_.size(); }

private:
    static constexpr std::size_t block_size = std::size_t{1} << 16U;

    Sink sink_;
    std::string buffer_;
    std::size_t flushed_ = 0;
};

// What `write` writes.
[[nodiscard]] std::string captured(const std::function<void(Output&)>& write);

}  // namespace grd

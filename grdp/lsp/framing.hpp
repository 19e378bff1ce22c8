// The base protocol: a message is header lines, an empty line, and as many bytes as the header
// says.
//
// After a faulty header nothing says where the message ends, so the stream is taken up again at the
// next Content-Length line. JSON cannot hold such a line. Memory is bounded by the limit on one
// message, whatever a header claims.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace grdp::lsp {

inline constexpr std::size_t max_message_bytes = 100'000'000;

struct Frame {
    std::string content;
    std::string fault;  // if it is not empty, there is no content
};

class FrameSplitter {
public:
    void add(std::string_view bytes);
    // Nothing until more bytes have been added.
    [[nodiscard]] std::optional<Frame> next();

private:
    [[nodiscard]] std::string_view rest() const { return std::string_view(bytes_).substr(taken_); }
    [[nodiscard]] bool find_next_header();
    [[nodiscard]] Frame give_up(std::string fault, std::size_t skipped);

    std::string bytes_;
    std::size_t taken_ = 0;
    bool is_lost_ = false;
};

[[nodiscard]] std::string framed(const std::string& content);

}  // namespace grdp::lsp

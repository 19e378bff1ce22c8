#include "lsp/framing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>

namespace grdp::lsp {
namespace {

constexpr std::string_view length_field = "content-length:";
constexpr std::size_t max_header_bytes = 4096;

std::string in_small_letters(std::string_view text) {
    std::string small(text);
    for (char& byte : small) {
        if (byte >= 'A' && byte <= 'Z') byte = static_cast<char>(byte - 'A' + 'a');
    }
    return small;
}

std::string_view without_blanks(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t\r") + 1);
}

// One that is too large to hold is the largest that is.
std::optional<std::size_t> length_in(std::string_view line) {
    const std::string_view digits = without_blanks(line.substr(length_field.size()));
    std::size_t length = std::string_view::npos;
    const auto [end, problem] = std::from_chars(digits.begin(), digits.end(), length);
    if (problem == std::errc::invalid_argument || end != digits.end()) return std::nullopt;
    return length;
}

bool is_field(std::string_view line) {
    const std::size_t end = line.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_");
    return end > 0 && end < line.size() && line[end] == ':';
}

bool names_other_charset(std::string_view line) {
    return line.starts_with("content-type:") && line.find("charset=") != std::string_view::npos &&
           line.find("utf-8") == std::string_view::npos &&
           line.find("utf8") == std::string_view::npos;
}

}  // namespace

void FrameSplitter::add(std::string_view bytes) {
    bytes_.erase(0, std::exchange(taken_, 0));
    bytes_ += bytes;
}

bool FrameSplitter::find_next_header() {
    constexpr std::size_t longest_line = 64;
    for (std::size_t end = 0; (end = rest().find('\n')) != std::string_view::npos;) {
        const std::size_t from = end - std::min(end, longest_line);
        const std::string line = in_small_letters(rest().substr(from, end - from));
        const std::size_t field = line.rfind(length_field);
        const bool is_found = field != std::string::npos && length_in(line.substr(field));
        taken_ += is_found ? from + field : end + 1;
        if (is_found) return true;
    }
    taken_ += rest().size() - std::min(rest().size(), longest_line);
    return false;
}

Frame FrameSplitter::give_up(std::string fault, std::size_t skipped) {
    taken_ += skipped;
    is_lost_ = true;
    return {"", std::move(fault)};
}

std::optional<Frame> FrameSplitter::next() {
    if (is_lost_ && !find_next_header()) return std::nullopt;
    is_lost_ = false;
    taken_ += std::min(rest().find_first_not_of("\r\n"), rest().size());
    const std::string_view header = rest().substr(0, max_header_bytes);
    std::optional<std::size_t> length;
    bool is_utf8 = true;
    std::size_t size = 0;
    for (bool has_ended = false; !has_ended;) {
        const std::size_t end = header.find('\n', size);
        if (end == std::string_view::npos && header.size() < max_header_bytes) return std::nullopt;
        if (end == std::string_view::npos) return give_up("the header does not end", 1);
        const std::string line = in_small_letters(header.substr(size, end - size));
        has_ended = without_blanks(line).empty();
        if (!has_ended && !is_field(line))
            return give_up("a line of the header is not NAME: VALUE", size);
        if (line.starts_with(length_field)) length = length_in(line);
        is_utf8 &= !names_other_charset(line);
        size = end + 1;
    }
    if (!length) return give_up("the header has no Content-Length with a number", 1);
    if (*length > max_message_bytes)
        return give_up(fmt::format("a message may have at most {} bytes", max_message_bytes), size);
    if (rest().size() - size < *length) return std::nullopt;
    const std::string_view content = rest().substr(size, *length);
    taken_ += size + *length;
    return is_utf8 ? Frame{std::string(content), ""} : Frame{"", "the charset must be utf-8"};
}

std::string framed(const std::string& content) {
    return fmt::format("Content-Length: {}\r\n\r\n", content.size()) + content;
}

}  // namespace grdp::lsp

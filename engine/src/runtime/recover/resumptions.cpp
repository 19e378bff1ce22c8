#include "runtime/recover/resumptions.hpp"

#include <algorithm>

namespace grd {
namespace {

constexpr std::size_t most_resumptions = 160;  // of one kind, for one token

bool is_quote_mark(char byte) {
    return byte == '"' || byte == '\'' || byte == '`';
}

}  // namespace

Resumptions::Resumptions(Rescanner& scanner, const ScanState& before, const ScannedToken& error,
                         Reach reach)
    : text_(scanner.text()), reach_(reach) {
    const std::size_t at = error.span.begin;
    if (at > 0) line_begin_ = text_.find_last_of("\r\n", at - 1) + 1;
    const std::size_t end = std::min(text_.find_first_of("\r\n", at), text_.size());
    if (end == at || end - at > most_resumptions || error.kind == end_of_input) return;
    bool is_suspect = scanner.has_layout();
    for (ScannedToken token = scanner.next(before);
         !is_suspect && token.kind != end_of_input && token.span.begin < end;
         token = scanner.next(token.after))
        is_suspect = token.error && is_quote_mark(text_[token.span.begin]);
    if (is_suspect) line_end_ = static_cast<std::uint32_t>(end);
}

void Resumptions::add_characters(std::size_t from, std::size_t to,
                                 std::vector<std::uint32_t>& offsets) const {
    for (std::size_t at = from + 1; at <= std::min(to, from + most_resumptions); ++at) {
        if (at == text_.size() || (static_cast<unsigned char>(text_[at]) & 0xC0U) != 0x80)
            offsets.push_back(static_cast<std::uint32_t>(at));
    }
}

// A string whose closing quotes are damaged runs on to the next string. It should have ended after
// one of the runs of quotes inside it, or at the end of a line.
void Resumptions::add_line_ends(Span span, std::vector<std::uint32_t>& offsets) const {
    const std::size_t most = offsets.size() + most_resumptions;
    for (std::uint32_t at = span.begin + 1; at < span.end && offsets.size() < most; ++at) {
        const bool ends_quotes = text_[at - 1] == text_[span.end - 1] && text_[at] != text_[at - 1];
        if (ends_quotes || text_[at] == '\n' || text_[at] == '\r') offsets.push_back(at);
    }
}

// A string of several lines whose opening quotes are damaged ends after a later run of quotes.
void Resumptions::add_later_quotes(Span span, std::vector<std::uint32_t>& offsets) const {
    constexpr std::size_t most_runs = 3;
    const char quote = text_[span.end - 1];
    const std::string_view run = text_.substr(span.end - 2, 2);
    if (run[0] != quote) return;
    std::size_t at = span.end;
    for (std::size_t count = 0; count < most_runs; ++count) {
        at = text_.find(run, at);
        if (at == std::string_view::npos) return;
        at = std::min(text_.find_first_not_of(quote, at), text_.size());
        offsets.push_back(static_cast<std::uint32_t>(at));
    }
}

std::vector<std::uint32_t> Resumptions::offsets_for(const ScannedToken& token, bool is_error) {
    constexpr std::size_t most_strings = 4;
    constexpr std::size_t longest_word = 8;
    const Span span = token.span;
    std::vector<std::uint32_t> offsets;
    if (span.end - span.begin >= 2 && is_quote_mark(text_[span.end - 1]) &&
        strings_++ < most_strings) {
        add_characters(span.begin, span.end, offsets);
        add_line_ends(span, offsets);
        if (reach_ == Reach::later_lines) add_later_quotes(span, offsets);
    }
    // A line end inside a string leaves its closing quote on the next line.
    if (token.error && span.begin < span.end && is_quote_mark(text_[span.begin])) {
        const std::size_t closer = text_.substr(span.end, most_resumptions).find(text_[span.begin]);
        if (closer != std::string_view::npos)
            offsets.push_back(static_cast<std::uint32_t>(span.end + closer + 1));
    }
    if (!line_end_ || span.begin < line_begin_) return offsets;
    // An empty token is an INDENT or DEDENT, which may be due to a stray character in the
    // indentation.
    if (is_error || span.begin == span.end)
        add_characters(
            span.begin,
            is_error ? *line_end_ : std::min<std::size_t>(span.begin + longest_word, *line_end_),
            offsets);
    offsets.push_back(*line_end_);
    return offsets;
}

bool Resumptions::ends_a_line(const ScanState& before, const ScannedToken& token) {
    constexpr std::size_t most_lines = 4;
    const std::string_view taken = text_.substr(before.offset, token.span.end - before.offset);
    if (lines_ > 0 && taken.find_first_of("\r\n") == std::string_view::npos) return false;
    return lines_++ < most_lines;
}

}  // namespace grd

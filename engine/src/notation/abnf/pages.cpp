#include "notation/abnf/pages.hpp"

#include <string>
#include <string_view>

namespace grd::abnf {
namespace {

constexpr std::string_view page_digits = "0123456789";

std::string_view without_last(std::string_view line, std::string_view characters) {
    return line.substr(0, line.find_last_not_of(characters) + 1);
}

bool has_rule_or_comment(std::string_view line) {
    return line.find_first_of("=;") != std::string_view::npos;
}

// `[Page 7]` is not ABNF, which has no count without an element.
bool is_page_footer(std::string_view line) {
    if (!line.ends_with(']') || has_rule_or_comment(line)) return false;
    line.remove_suffix(1);
    return without_last(line, page_digits).ends_with("[page ");
}

// A header names the document and ends in a year. After a page's end, one of the two is enough.
bool is_page_header(std::string_view line, bool follows_page) {
    const std::string_view undated = without_last(line, page_digits);
    const bool has_year = line.size() - undated.size() == 4 && undated.ends_with(' ');
    const bool has_title = (line.starts_with("rfc ") && line.find_first_of(page_digits) == 4) ||
                           line.starts_with("internet-draft  ") ||
                           line.starts_with("internet draft  ");
    return (has_title && has_year) ||
           (follows_page && (has_title || has_year) && !has_rule_or_comment(line));
}

}  // namespace

void skip_space_and_page_breaks(TextCursor& text) {
    for (bool follows_page = false;;) {
        follows_page |= text.take_while(is_layout_space).find('\f') != std::string::npos;
        if (!follows_page && !text.at_line_start()) return;
        const std::string_view written = text.rest().substr(0, text.rest().find_first_of("\r\n\f"));
        const std::string folded = fold_case(with_plain_spaces(written));
        const std::string_view line = without_last(folded, " \t");
        const bool is_footer = is_page_footer(line);
        if (!is_footer && !is_page_header(line, follows_page) &&
            !line.starts_with("<code begins>") && line != "<code ends>")
            return;
        follows_page = is_footer;
        text.move_to(text.offset() + written.size());
    }
}

}  // namespace grd::abnf

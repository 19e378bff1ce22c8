#include "lsp/highlighting.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "lsp/keywords.hpp"
#include "text/utf8.hpp"

namespace grdp::lsp {
namespace {

// In the order of `token_types`.
enum class TokenType : std::size_t { keyword, mark, variable, number, string, regexp, comment };

// Nothing if it depends on the text.
std::optional<TokenType> type_of_terminal(const grd::Terminal& terminal) {
    if (terminal.delimiters)
        return terminal.delimiters->form <= grd::Delimiters::Form::character ? TokenType::string
                                                                             : TokenType::comment;
    if (const auto text = only_text_of(terminal)) {
        if (text->find_first_not_of("0123456789") == std::string::npos) return TokenType::number;
        return is_word_like(*text) ? TokenType::keyword : TokenType::mark;
    }
    const std::string name = terminal.names.empty() ? "" : grd::fold_case(terminal.name);
    if (name.find("comment") != std::string::npos) return TokenType::comment;
    if (name.find("regex") != std::string::npos) return TokenType::regexp;
    if (name.find("string") != std::string::npos) return TokenType::string;
    return std::nullopt;
}

TokenType type_of_text(std::string_view text) {
    const auto is_quote = [](char byte) { return byte == '"' || byte == '\'' || byte == '`'; };
    const std::size_t digit = text.find_first_not_of("+-.");
    if (digit <= 2 && text[digit] >= '0' && text[digit] <= '9') return TokenType::number;
    // A prefix may come before the quote, and a prime after a name.
    if (is_quote(text.front()) || (is_quote(text.back()) && text.back() != '\'') ||
        (text.back() == '\'' && text.find('\'') + 1 < text.size()))
        return TokenType::string;
    const std::u32string codes = grd::to_code_points(text.substr(0, grd::valid_utf8_prefix(text)));
    if (std::ranges::any_of(codes, grd::is_layout_space)) return TokenType::string;
    return std::ranges::any_of(codes, grd::is_name_part) ? TokenType::variable : TokenType::mark;
}

}  // namespace

std::vector<std::size_t> semantic_tokens(InputFile& input) {
    grd::IdVector<grd::TerminalId, std::optional<TokenType>> types;
    for (const grd::Terminal& terminal : input.language().graph().terminals)
        types.add(type_of_terminal(terminal));
    const LineMap& lines = input.shown().lines;
    std::vector<std::size_t> data;
    TextPosition last;
    for (const auto& [span, terminal] : input.leaves()) {
        const std::string_view text = lines.text().substr(span.begin, span.end - span.begin);
        if (text.find_first_not_of(" \t\r\n\f\v") == std::string_view::npos) continue;
        const std::optional<TokenType> known = terminal ? types[*terminal] : TokenType::comment;
        const TokenType type = known ? *known : type_of_text(text);
        const std::size_t last_line = lines.line_of(span.end - 1);
        for (std::size_t line = lines.line_of(span.begin); line <= last_line; ++line) {
            const TextPosition begin =
                lines.position_of(std::max(span.begin, lines.line(line).begin));
            const TextPosition end = lines.position_of(std::min(span.end, lines.line(line).end));
            if (end.character <= begin.character) continue;
            data.insert(
                data.end(),
                {line - last.line, begin.character - (line == last.line ? last.character : 0),
                 end.character - begin.character, static_cast<std::size_t>(type), 0});
            last = begin;
        }
    }
    return data;
}

}  // namespace grdp::lsp

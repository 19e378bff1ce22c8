#include "notation/textbook/words.hpp"

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace grd::textbook {
namespace {

bool is_prime(char32_t code) {
    return code == '\'' || code == U'′' || code == U'’' || code == U'″';
}

bool is_digit(char32_t code) {
    return code >= '0' && code <= '9';
}

bool stands_alone(char32_t code) {
    return std::u32string_view(U"|()[]{},;").find(code) != std::u32string_view::npos;
}

class WordSplitter {
public:
    explicit WordSplitter(TextCursor& text) : text_(text) {}

    std::vector<WrittenRule> rules() {
        std::vector<WrittenRule> all;
        for (skip_layout(); !text_.at_end(); skip_layout()) {
            const std::size_t begin = text_.offset();
            if (auto rule = text_.at_line_start() ? header() : std::nullopt) {
                all.push_back(std::move(*rule));
            } else {
                text_.move_to(begin);
                if (all.empty())
                    text_.fail_expecting("a rule such as  E -> E + T  or  <e> ::= <e> + <t>");
                all.back().words.push_back(word());
            }
            Definition& definition = all.back().production.definition;
            definition.whole = definition.header.through(text_.since(begin));
        }
        return all;
    }

private:
    void skip_layout() {
        for (text_.take_while(is_layout_space);
             text_.at_line_start() && (text_.at("//") || text_.at("#"));
             text_.take_while(is_layout_space))
            text_.skip_line();
    }

    void skip_spaces() {
        text_.take_while(
            [](char32_t code) { return is_layout_space(code) && code != '\n' && code != '\r'; });
    }

    // Books number their rules as `1.` or `(1)`.
    std::optional<WrittenRule> header() {
        if (is_digit(text_.peek(text_.at("(") ? 1 : 0))) {
            text_.accept("(");
            text_.take_while(is_digit);
            if (!text_.accept(".") && !text_.accept(")")) return std::nullopt;
            skip_spaces();
        }
        const std::size_t begin = text_.offset();
        if (!is_name_start(text_.peek()) && !at_angled_name()) return std::nullopt;
        const Word name = word();
        const bool is_angled = name.sort == Word::Sort::angled;
        skip_spaces();
        for (const std::string_view arrow : {"::=", "-->", "->", "→", "⟶", "⇒", "=>", ":=", "="}) {
            const bool is_also_a_terminal = arrow == ":=" || arrow == "=";
            if ((is_also_a_terminal && (!is_angled || (!arrow_.empty() && arrow != arrow_))) ||
                !text_.accept(arrow))
                continue;
            arrow_ = arrow;
            return WrittenRule{{name.text, name.where, {.header = text_.since(begin)}}, is_angled};
        }
        return std::nullopt;
    }

    [[nodiscard]] std::string_view rest_of_line() const {
        return text_.rest().substr(0, text_.rest().find_first_of("\r\n"));
    }

    [[nodiscard]] bool at_angled_name() const {
        if (text_.at("⟨"))
            return is_name_part(text_.peek(3)) &&
                   rest_of_line().find("⟩") != std::string_view::npos;
        if (!text_.at("<") || !is_name_part(text_.peek(1))) return false;
        const std::size_t closer = text_.rest().find_first_of("<>|\r\n", 1);
        return closer != std::string_view::npos && text_.rest()[closer] == '>';
    }

    [[nodiscard]] bool at_quoted() const {
        return text_.at_quote() &&
               to_code_points(rest_of_line()).find_first_of(closing_quotes(text_.peek()), 1) !=
                   std::u32string::npos;
    }

    [[nodiscard]] bool continues_marks() const {
        const char32_t next = text_.peek();
        return !text_.at_end() && !is_layout_space(next) && !is_name_part(next) &&
               !stands_alone(next) && !at_angled_name() && !at_quoted();
    }

    Word word() {
        const std::size_t begin = text_.offset();
        Word made{Word::Sort::marks};
        if (at_angled_name()) {
            const char32_t closer = text_.take() == '<' ? U'>' : U'⟩';
            made = {
                Word::Sort::angled,
                with_plain_spaces(text_.take_while([&](char32_t code) { return code != closer; }))};
            std::ranges::replace(made.text, ' ', '_');
            text_.take();
        } else if (at_quoted()) {
            made = {Word::Sort::quoted, text_.plain_string()};
        } else if (is_name_part(text_.peek())) {
            made = {Word::Sort::letters, text_.take_while([](char32_t code) {
                        return is_name_part(code) || is_prime(code);
                    })};
        } else {
            const char32_t first = text_.take();
            made.text = to_utf8(first);
            while (!stands_alone(first) && continues_marks()) made.text += to_utf8(text_.take());
        }
        made.where = text_.since(begin);
        return made;
    }

    TextCursor& text_;
    std::string_view arrow_;
};

}  // namespace

std::vector<WrittenRule> split_into_words(TextCursor& text) {
    return WordSplitter(text).rules();
}

}  // namespace grd::textbook

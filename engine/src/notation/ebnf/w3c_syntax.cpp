#include "notation/ebnf/w3c_syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "text/wording.hpp"

namespace grd::ebnf {
namespace {

using Kind = Expression::Kind;

class W3cParser {
public:
    explicit W3cParser(TextCursor& text) : text_(text) {}

    W3cGrammar parse() {
        W3cGrammar grammar;
        std::vector<Production>* section = &grammar.rules;
        for (skip_layout(); !text_.at_end(); skip_layout()) {
            const std::size_t begin = text_.offset();
            if (text_.accept("@terminals")) {
                section = &grammar.terminals;
                grammar.has_terminals_section = true;
            } else if (text_.accept("@pass")) {
                Production pass{"@pass", text_.since(begin)};
                skip_layout();
                text_.accept("::=");
                grammar.passes.push_back(with_body(std::move(pass), begin));
                text_.tell(grammar.passes.back());
            } else if (text_.accept("@anycase")) {
                grammar.any_case.push_back(any_case(begin));
            } else if (auto header = read_header()) {
                is_numbered_ = header->where.span.begin != begin;
                section->push_back(with_body(std::move(*header), begin));
                text_.tell(section->back(),
                           grammar.has_terminals_section ? NameSort::token : NameSort::rule);
            } else {
                text_.move_to(begin);
                if (text_.accept("<?"))
                    text_.unsupported("a processing instruction", text_.since(begin));
                text_.fail_expecting(section->empty() ? "a rule such as  name ::= 'a' 'b'"
                                                      : "an item, '|' or the next rule");
            }
        }
        return grammar;
    }

private:
    AnyCase any_case(std::size_t begin) {
        AnyCase line{text_.since(begin)};
        skip_layout();
        const bool has_minus = text_.accept("-");
        for (skip_layout(); text_.at_quote(); skip_layout()) line.strings.push_back(primary(0));
        if (has_minus && line.strings.empty()) text_.fail_expecting("a string");
        line.lists_exceptions = has_minus || line.strings.empty();
        return line;
    }

    // At a `#`. One such as `#20` or `#A` was most likely meant as a character.
    void skip_line_comment() {
        const std::size_t begin = text_.offset();
        text_.take();
        const std::string word = text_.take_while(is_name_part);
        const bool is_number =
            !word.empty() &&
            word.find_first_not_of("0123456789abcdefABCDEFxXuU") == std::string::npos &&
            (word.find_first_of("0123456789") != std::string::npos || !has_small_letter(word) ||
             word == "x");
        if (is_number && begin >= warned_until_) {
            warned_until_ = text_.offset();
            text_.builder().warn(
                "ignored-line",
                fmt::format("{} begins a comment, so the rest of the line is ignored; a character "
                            "is written like #x20",
                            in_quotes(clipped("#" + word, 30))),
                text_.since(begin));
        }
        text_.skip_line();
    }

    // Constraints such as `[ wfc: Name ]` are remarks too.
    void skip_layout() {
        while (true) {
            text_.skip_c_layout();
            const std::size_t begin = text_.offset();
            if (text_.accept("(*")) {
                text_.skip_through("*)", begin, "comment");
            } else if (text_.at("#") && !at_code_point()) {
                skip_line_comment();
            } else if (at_constraint()) {
                text_.skip_through("]", begin, "constraint");
            } else {
                return;
            }
        }
    }

    [[nodiscard]] bool at_constraint() const {
        if (!text_.at("[")) return false;
        std::string start;
        for (const char byte : text_.rest().substr(1, 8)) {
            if (byte != ' ')
                start += static_cast<char>(std::tolower(static_cast<unsigned char>(byte)));
        }
        return start.starts_with("wfc:") || start.starts_with("vc:") || start.starts_with("nsc:");
    }

    [[nodiscard]] bool at_code_point() const {
        return text_.at("#x") && text_.peek(2) < 0x80 &&
               std::isxdigit(static_cast<int>(text_.peek(2))) != 0;
    }

    // A hyphen or a point is part of a name only inside it.
    std::string name() {
        std::string found = is_name_start(text_.peek()) ? text_.take_while(is_name_part) : "";
        while (!found.empty() && (text_.at("-") || text_.at(".")) && is_name_part(text_.peek(1))) {
            found += static_cast<char>(text_.take());
            found += text_.take_while(is_name_part);
        }
        return found;
    }

    // `[12a] name ::=`. Leaves the cursor anywhere if there is none.
    std::optional<Production> read_header() {
        if (text_.accept("[")) {
            text_.take_while([](char32_t code) { return is_name_part(code) || code == '.'; });
            if (!text_.accept("]")) return std::nullopt;
            skip_layout();
        }
        const std::size_t begin = text_.offset();
        Production production{name(), text_.since(begin)};
        skip_layout();
        return !production.name.empty() && text_.accept("::=")
                   ? std::optional(std::move(production))
                   : std::nullopt;
    }

    // A class such as `[12]` at the end of a rule is told from the next rule's number by its line.
    bool at_item() {
        const std::size_t begin = text_.offset();
        const char32_t next = text_.peek();
        const bool starts_line = text_.at_line_start();
        bool is_header = (is_name_start(next) || next == '[') && read_header();
        if (is_header && next == '[') {
            const bool is_one_line =
                text_.written(text_.since(begin)).find_first_of("\r\n") == std::string_view::npos;
            is_header = starts_line ? is_one_line || is_numbered_ : is_one_line && is_numbered_;
        }
        text_.move_to(begin);
        return !is_header && (is_name_start(next) || next == '[' || next == '(' ||
                              text_.at_quote() || at_code_point());
    }

    Production with_body(Production production, std::size_t begin) {
        production.definition.header = text_.since(begin);
        production.body = choice(0);
        production.definition.whole = production.definition.header.through(production.body.where);
        return production;
    }

    Expression choice(std::size_t depth) {
        check_nesting(depth);
        Expression all{.kind = Kind::choice};
        do {
            Expression& sequence =
                all.parts.emplace_back(Expression{.where = text_.since(text_.offset())});
            for (skip_layout(); at_item();) {
                Expression item = postfixed(depth);
                for (std::size_t inner = depth; text_.accept("-"); check_nesting(++inner)) {
                    skip_layout();
                    if (!at_item()) text_.fail_expecting("what is to be left out");
                    item = Expression::of(Kind::difference, std::move(item), postfixed(depth));
                }
                sequence.parts.push_back(std::move(item));
                sequence.where = sequence.parts.front().where.through(sequence.parts.back().where);
            }
        } while (text_.accept("|"));
        all.where = all.parts.front().where.through(all.parts.back().where);
        return all;
    }

    Expression postfixed(std::size_t depth) {
        const std::size_t begin = text_.offset();
        Expression item = primary(depth);
        skip_layout();
        if (const char32_t mark = text_.peek();
            text_.accept("?") || text_.accept("*") || text_.accept("+")) {
            item = Expression::repeated(std::move(item), mark == '+' ? 1 : 0,
                                        mark == '?' ? 1 : unbounded, text_.since(begin));
            if (text_.accept("?") || text_.accept("*") || text_.accept("+"))
                text_.unsupported("a doubled operator", text_.since(text_.offset() - 2));
            skip_layout();
        }
        return item;
    }

    Expression primary(std::size_t depth) {
        const std::size_t begin = text_.offset();
        if (text_.accept("(")) {
            Expression inside = choice(depth + 1);
            text_.expect(")");
            inside.where = text_.since(begin);
            return inside;
        }
        if (text_.at("[http://") || text_.at("[https://")) return link();
        if (text_.accept("[")) return character_class(begin);
        if (at_code_point()) {
            const char32_t code = character();
            return is_scalar_value(code) ? Expression::literal(to_utf8(code), text_.since(begin))
                                         : Expression::one_of({code, code}, text_.since(begin));
        }
        const bool is_name = is_name_start(text_.peek());
        std::string text = is_name ? name() : text_.plain_string();
        return is_name ? Expression::named(std::move(text), text_.since(begin))
                       : Expression::literal(std::move(text), text_.since(begin));
    }

    // XPath and XQuery put the other document's short name right after the bracket.
    Expression link() {
        const std::size_t begin = text_.offset();
        text_.take();
        std::string address =
            text_.take_while([](char32_t code) { return code != ']' && !is_layout_space(code); });
        text_.expect("]");
        name();
        return {.kind = Kind::prose, .where = text_.since(begin), .text = std::move(address)};
    }

    char32_t character() {
        const std::size_t begin = text_.offset();
        if (!at_code_point()) return text_.take();
        text_.accept("#x");
        const std::uint32_t code = text_.number(16).value_or(0);
        if (code > max_code_point)
            text_.fail("this names no Unicode character", text_.since(begin), "bad-escape");
        return code;
    }

    Expression character_class(std::size_t begin) {
        const bool is_negated = text_.accept("^");
        CodePointSet set;
        while (!text_.accept("]")) {
            if (text_.at_line_end())
                text_.fail("this class has no closing ] on its line", text_.since(begin),
                           "unclosed");
            const std::size_t member = text_.offset();
            const char32_t first = character();
            const char32_t last = !text_.at("-]") && text_.accept("-") ? character() : first;
            if (last < first)
                text_.fail("a range goes from one character up to another", text_.since(member));
            set.add({first, last});
        }
        return Expression::one_of(is_negated ? set.complement() : set, text_.since(begin));
    }

    TextCursor& text_;
    bool is_numbered_ = false;      // the rule being read
    std::size_t warned_until_ = 0;  // to look ahead is to pass a comment more than once
};

}  // namespace

W3cGrammar parse_w3c(TextCursor& text) {
    return W3cParser(text).parse();
}

}  // namespace grd::ebnf

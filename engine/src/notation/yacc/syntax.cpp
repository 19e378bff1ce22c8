#include "notation/yacc/syntax.hpp"

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "notation/reading/importer.hpp"

namespace grd::yacc {
namespace {

class FileParser {
public:
    explicit FileParser(TextCursor& text) : text_(text) {}

    File parse() {
        // A file without %% is taken to be all rules and declarations.
        bool in_rules = text_.rest().find("%%") == std::string_view::npos;
        for (skip_layout(); !text_.at_end(); skip_layout()) {
            const std::size_t begin = text_.offset();
            if (text_.accept("%%")) {
                if (std::exchange(in_rules, true)) break;
            } else if (text_.accept("%{")) {
                skip_prologue(begin);
            } else if (text_.accept("%")) {
                declaration(name());
            } else if (!text_.accept(";")) {
                if (!in_rules || !at_rule())
                    text_.fail_expecting(in_rules ? "a rule such as  name: 'a' 'b' ;"
                                                  : "a declaration or %%");
                rule();
            }
        }
        return std::move(file_);
    }

private:
    void skip_layout() {
        for (text_.skip_c_layout(); text_.at_line_start() && text_.at("#line");
             text_.skip_c_layout())
            text_.skip_line();
    }

    // It is C, so a %} in a string or a comment does not end it.
    void skip_prologue(std::size_t begin) {
        for (text_.skip_c_layout(); !text_.accept("%}"); text_.skip_c_layout()) {
            if (text_.at_end()) text_.skip_through("%}", begin, "prologue");
            const char32_t quote = text_.take();
            while ((quote == '"' || quote == '\'') && !text_.at_line_end()) {
                const char32_t code = text_.take();
                if (code == quote) break;
                if (code == '\\') text_.take();
            }
        }
    }

    [[nodiscard]] bool at_name() const { return is_name_start(text_.peek()) || text_.at("."); }

    std::string name() {
        return text_.take_while(
            [](char32_t code) { return is_name_part(code) || code == '.' || code == '-'; });
    }

    // Takes the `[name]` that may follow a symbol or an action, and the layout. Returns the name.
    std::string take_reference() {
        skip_layout();
        const std::size_t begin = text_.offset();
        if (!text_.accept("[")) return "";
        skip_layout();
        std::string reference = name();
        text_.skip_through("]", begin, "named reference");
        skip_layout();
        return reference;
    }

    bool at_rule() {
        const std::size_t begin = text_.offset();
        const bool has_name = at_name() && !name().empty();
        if (has_name) take_reference();
        const bool is_rule = has_name && text_.at(":") && !text_.at("::");
        text_.move_to(begin);
        return is_rule;
    }

    void skip_type() {
        const std::size_t begin = text_.offset();
        text_.take();
        for (std::size_t depth = 1; depth > 0;) {
            if (text_.at_end())
                text_.fail("this type has no closing >", text_.between(begin, begin + 1),
                           "unclosed");
            const char32_t code = text_.accept("->") ? 0 : text_.take();
            if (code == '<') ++depth;
            if (code == '>') --depth;
        }
    }

    char32_t escape(std::size_t begin) {
        constexpr std::u32string_view letters = U"abfnrtv";
        const std::size_t digits = text_.accept("u")                        ? 4
                                   : text_.accept("U") || text_.accept("x") ? 8
                                                                            : 0;
        const auto code = digits == 0 ? text_.number(8, 3) : text_.number(16, digits);
        if (code ? !is_scalar_value(*code) : digits != 0)
            text_.fail("this escape names no Unicode character", text_.since(begin), "bad-escape");
        if (code) return *code;
        const char32_t letter = text_.take();
        return letters.find(letter) == std::u32string_view::npos
                   ? letter
                   : U"\a\b\f\n\r\t\v"[letters.find(letter)];
    }

    std::optional<Expression> symbol() {
        const std::size_t begin = text_.offset();
        const bool is_translated = text_.accept("_(");
        const std::u32string_view closers = closing_quotes(text_.peek());
        if (closers.empty()) {
            if (!at_name() || at_rule()) return std::nullopt;
            std::string text = name();
            return Expression::named(std::move(text), text_.since(begin));
        }
        std::string text;
        for (text_.take(); closers.find(text_.peek()) == std::u32string_view::npos;) {
            if (text_.at_line_end())
                text_.fail("this literal has no closing quote on its line", text_.since(begin),
                           "unclosed");
            text += to_utf8(text_.accept("\\") ? escape(text_.offset() - 1) : text_.take());
        }
        text_.take();
        if (is_translated) text_.expect(")");
        if (text.empty())
            text_.fail("a literal cannot be empty; write %empty for the empty string",
                       text_.since(begin), "empty-literal");
        return Expression::literal(std::move(text), text_.since(begin));
    }

    // A declaration lasts to the next, and all but a few say nothing of the language.
    void declaration(const std::string& directive) {
        const std::map<std::string_view, Associativity> sides{{"left", Associativity::left},
                                                              {"right", Associativity::right},
                                                              {"nonassoc", Associativity::none},
                                                              {"binary", Associativity::none},
                                                              {"precedence", Associativity::open}};
        const auto side = sides.find(directive);
        const bool has_level = side != sides.end();
        const bool declares_tokens = directive == "token" || directive == "term" || has_level;
        if (has_level) ++levels_;
        note_default_levels(directive);
        TokenDeclaration* latest = nullptr;
        while (goes_on_after_code()) {
            if (const auto number = text_.number(take_radix())) {
                if (latest != nullptr) latest->is_end = *number == 0;
            } else if (text_.accept("\"\"")) {
                continue;
            } else if (!declares_tokens && directive != "start") {
                pass_argument(directive);
            } else if (const auto found = symbol()) {
                tell_of(*found, declares_tokens);
                if (!declares_tokens && !file_.start) file_.start = found;
                if (has_level) file_.levels.emplace_back(*found, Precedence{levels_, side->second});
                if (declares_tokens) latest = declare_token(*found, has_level ? nullptr : latest);
            } else if (!text_.accept(",")) {
                text_.fail_expecting("a token");
            }
        }
    }

    void pass_argument(const std::string& directive) {
        const auto found = symbol();
        if (!found) {
            text_.take();
        } else if (directive == "type" || directive == "nterm" || directive == "destructor" ||
                   directive == "printer") {
            tell_of(*found, false);
        }
    }

    void tell_of(const Expression& symbol, bool declares_token) const {
        using Role = NameCollector::Role;
        if (symbol.kind == Expression::Kind::name)
            text_.tell(declares_token ? Role::declaration : Role::use,
                       declares_token ? NameSort::token : NameSort::rule, symbol.where);
    }

    // %default-prec and %no-default-prec.
    void note_default_levels(const std::string& directive) {
        if (directive.ends_with("prec") && directive.find("default") != std::string::npos)
            file_.has_default_levels = directive.starts_with("default");
    }

    int take_radix() { return text_.accept("0x") || text_.accept("0X") ? 16 : 10; }

    bool goes_on_after_code() {
        do {
            skip_layout();
        } while (skip_code_or_type());
        return !text_.at_end() && !text_.at("%") && !text_.at(";") && !at_rule();
    }

    bool skip_code_or_type() {
        const bool is_code = text_.at("{");
        if (!is_code && !text_.at("<")) return false;
        is_code ? text_.skip_code('{', '}') : skip_type();
        return true;
    }

    // A string after a name is its alias.
    TokenDeclaration* declare_token(const Expression& symbol, TokenDeclaration* latest) {
        if (symbol.kind == Expression::Kind::name) return &file_.tokens[symbol.text];
        if (latest != nullptr && !text_.written(symbol.where).starts_with('\''))
            latest->alias = symbol.text;
        return nullptr;
    }

    void rule() {
        const std::size_t begin = text_.offset();
        Rule& made = file_.rules.emplace_back();
        Production& production = made.production;
        production.name = name();
        production.where = text_.since(begin);
        take_reference();
        text_.expect(":");
        production.definition.header = text_.since(begin);
        production.body.kind = Expression::Kind::choice;
        do {
            production.body.parts.push_back(alternate(made));
            production.definition.whole = text_.trimmed_since(begin);
            while (text_.accept(";")) skip_layout();
        } while (text_.accept("|"));
        text_.tell(production);
    }

    Expression alternate(Rule& rule) {
        Expression sequence{.where = text_.since(text_.offset() - 1)};
        for (skip_layout();; take_reference()) {
            const std::size_t begin = text_.offset();
            if (skip_code_or_type()) continue;
            if (text_.accept("%?")) {
                text_.builder().warn("ignored-predicate", "this predicate is taken as true",
                                     text_.since(begin));
            } else if (auto item = symbol()) {
                sequence.parts.push_back(std::move(*item));
                sequence.where = sequence.parts.front().where.through(text_.since(begin));
                give_field(sequence.parts.back(), take_reference());
            } else if (!text_.accept("=") && !alternate_directive(rule)) {
                return sequence;
            }
        }
    }

    bool alternate_directive(Rule& rule) {
        const std::size_t begin = text_.offset();
        const std::string directive = text_.accept("%") ? name() : "";
        skip_layout();
        if (directive == "prec") {
            auto borrowed = symbol();
            if (!borrowed) text_.fail_expecting("a token");
            tell_of(*borrowed, false);
            rule.borrowed.insert_or_assign(rule.production.body.parts.size(), std::move(*borrowed));
        } else if (directive == "dprec" || directive == "expect" || directive == "expect-rr") {
            if (directive == "dprec")
                text_.builder().warn(
                    "unsupported",
                    "%dprec is passed over, so the tree is that of an LALR(1) parser",
                    text_.trimmed_since(begin));
            static_cast<void>(text_.number(10));
        } else if (directive != "empty" && directive != "merge") {
            text_.move_to(begin);
            return false;
        }
        return true;
    }

    TextCursor& text_;
    File file_;
    std::uint32_t levels_ = 0;
};

}  // namespace

File parse(TextCursor& text) {
    return FileParser(text).parse();
}

}  // namespace grd::yacc

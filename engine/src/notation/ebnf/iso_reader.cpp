// ISO 14977, and Wirth's notation, which is the same without the commas.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "notation/reading/importer.hpp"
#include "notation/reading/readers.hpp"

namespace grd::ebnf {
namespace {

struct Piece {
    enum class Sort : std::uint8_t { word, number, string, special, symbol, end };

    Sort sort = Sort::end;
    std::string text;  // a symbol in its usual form
    Extent where;
    std::uint32_t value = 0;
};

class IsoLexer {
public:
    explicit IsoLexer(TextCursor& text) : text_(text) {}

    std::vector<Piece> pieces() {
        std::vector<Piece> all;
        do {
            skip_layout();
            const std::size_t begin = text_.offset();
            all.push_back(next());
            all.back().where = text_.since(begin);
        } while (all.back().sort != Sort::end);
        return all;
    }

private:
    using Sort = Piece::Sort;

    // Comments nest.
    void skip_layout() {
        for (text_.skip_c_layout(); text_.accept("(*"); text_.skip_c_layout()) {
            const Extent opener = text_.since(text_.offset() - 2);
            for (std::size_t depth = 1; depth > 0;) {
                if (text_.at_end())
                    text_.fail("this comment has no closing *)", opener, "unclosed");
                if (text_.accept("(*")) {
                    ++depth;
                } else if (text_.accept("*)")) {
                    --depth;
                } else {
                    text_.take();
                }
            }
        }
    }

    Piece next() {
        constexpr auto spellings =
            std::to_array<std::pair<std::string_view, std::string_view>>({{"(/", "["},
                                                                          {"/)", "]"},
                                                                          {"(:", "{"},
                                                                          {":)", "}"},
                                                                          {"/", "|"},
                                                                          {"!", "|"},
                                                                          {"...", "…"},
                                                                          {"..", "…"},
                                                                          {".", ";"},
                                                                          {"::=", "="},
                                                                          {":=", "="}});
        const std::size_t begin = text_.offset();
        if (text_.at_end()) return {};
        if (const auto number = text_.number(10)) return {.sort = Sort::number, .value = *number};
        if (is_name_start(text_.peek())) {
            std::string word = text_.take_while(is_name_part);
            while (is_name_part(text_.peek(1)) && text_.accept("-"))
                word += "-" + text_.take_while(is_name_part);
            return {Sort::word, word};
        }
        if (text_.accept(R"("""")")) return {Sort::string, "\""};
        if (text_.at_quote() || text_.at("`")) return {Sort::string, text_.plain_string()};
        if (text_.accept("?")) {
            text_.skip_through("?", begin, "special sequence");
            return {Sort::special, std::string(text_.written(text_.since(begin)))};
        }
        for (const auto& [written, usual] : spellings) {
            if (text_.accept(written)) return {Sort::symbol, std::string(usual)};
        }
        return {Sort::symbol, to_utf8(text_.take())};
    }

    TextCursor& text_;
};

class IsoParser {
public:
    explicit IsoParser(TextCursor& text) : text_(text), pieces_(IsoLexer(text).pieces()) {
        for (std::size_t at = 0; at < pieces_.size(); ++at) {
            has_commas_ |= is(at, ",");
            const std::size_t words = at == 0 || is(at - 1, ";") ? words_at(at, pieces_.size()) : 0;
            if (words == 0 || !is(at + words, "=")) continue;
            defined_.try_emplace(joined_words(at, words, ""), joined_words(at, words, "_"));
            longest_name_ = std::max(longest_name_, words);
        }
    }

    std::vector<Production> productions() {
        std::vector<Production> all;
        while (pieces_[next_].sort != Sort::end) {
            if (pieces_[next_].sort != Sort::word)
                fail_expecting(R"(a rule such as  name = "a", "b" ;)");
            const Expression head = name(words_at(next_, pieces_.size()));
            expect("=");
            Production& made = all.emplace_back(
                Production{head.text, head.where, {.header = since(head.where)}, definitions(0)});
            if (!accept(";")) fail_expecting("an item, '|' or the ';' or '.' that ends the rule");
            made.definition.whole = since(head.where);
            text_.tell(made);
        }
        return all;
    }

private:
    using Sort = Piece::Sort;
    using Form = Expression::Kind;

    [[nodiscard]] bool is(std::size_t at, std::string_view symbol) const {
        return pieces_[at].sort == Sort::symbol && pieces_[at].text == symbol;
    }
    bool accept(std::string_view symbol) {
        if (!is(next_, symbol)) return false;
        ++next_;
        return true;
    }
    void expect(std::string_view symbol) {
        if (!accept(symbol)) fail_expecting(fmt::format("'{}'", symbol));
    }
    [[noreturn]] void fail_expecting(std::string_view what) {
        text_.move_to(pieces_[next_].where.span.begin);
        text_.fail_expecting(what);
    }
    [[nodiscard]] Extent since(Extent begin) const {
        return begin.through(pieces_[next_ - 1].where);
    }

    // A name may go on with a number, as in `level 2`, unless that is a count.
    [[nodiscard]] std::size_t words_at(std::size_t first, std::size_t most) const {
        std::size_t at = first;
        while (at - first < most &&
               (pieces_[at].sort == Sort::word ||
                (at > first && pieces_[at].sort == Sort::number && !is(at + 1, "*"))))
            ++at;
        return at - first;
    }

    [[nodiscard]] std::string joined_words(std::size_t first, std::size_t count,
                                           std::string_view gap) const {
        std::string text;
        for (const Piece& word : std::span(pieces_).subspan(first, count))
            (text += text.empty() ? "" : gap) += text_.written(word.where);
        return text;
    }

    // Spaces in a name mean nothing, and are shown as underscores.
    Expression name(std::size_t words) {
        const auto known = defined_.find(joined_words(next_, words, ""));
        std::string text =
            known == defined_.end() ? joined_words(next_, words, "_") : known->second;
        const Extent begin = pieces_[std::exchange(next_, next_ + words)].where;
        return Expression::named(std::move(text), since(begin));
    }

    // Without commas, words are several names unless together they are one.
    [[nodiscard]] std::size_t words_of_name() const {
        std::size_t run = words_at(next_, has_commas_ ? pieces_.size() : longest_name_);
        while (!has_commas_ && run > 1 && !defined_.contains(joined_words(next_, run, ""))) --run;
        return run;
    }

    [[nodiscard]] bool at_factor() const {
        const Sort sort = pieces_[next_].sort;
        return sort == Sort::symbol ? is(next_, "(") || is(next_, "[") || is(next_, "{")
                                    : sort != Sort::end;
    }

    Expression definitions(std::size_t depth) {
        check_nesting(depth);
        Expression choice{.kind = Form::choice};
        do {
            Expression& sequence =
                choice.parts.emplace_back(Expression{.where = pieces_[next_ - 1].where});
            while (accept(",") || at_factor()) {
                if (!at_factor()) continue;
                sequence.parts.push_back(term(depth));
                sequence.where = since(sequence.parts.front().where);
            }
        } while (accept("|"));
        choice.where = since(choice.parts.front().where);
        return choice;
    }

    Expression term(std::size_t depth) {
        Expression whole = factor(depth);
        if (!accept("-")) return whole;
        if (at_factor()) return Expression::of(Form::difference, std::move(whole), factor(depth));
        // The standard's way to say "one or more" is `{ x }-`.
        if (whole.kind == Form::repeat && whole.min == 0) {
            whole.min = 1;
            return whole;
        }
        const std::size_t after = pieces_[next_ - 1].where.span.end;
        return Expression::of(Form::difference, std::move(whole),
                              {.where = text_.between(after, after)});
    }

    Expression factor(std::size_t depth) {
        const Piece& first = pieces_[next_];
        if (first.sort != Sort::number) return primary(depth);
        ++next_;
        expect("*");
        if (!at_factor() || pieces_[next_].sort == Sort::number)
            fail_expecting("what is to be repeated");
        Expression body = primary(depth);
        return Expression::repeated(std::move(body), first.value, first.value, since(first.where));
    }

    Expression primary(std::size_t depth) {
        if (pieces_[next_].sort == Sort::word) return name(words_of_name());
        const Piece& first = pieces_[next_++];
        if (first.sort == Sort::special)
            return {.kind = Form::prose, .where = first.where, .text = first.text};
        if (first.sort == Sort::string)
            return accept("…") ? range(first) : Expression::literal(first.text, first.where);
        Expression inside = definitions(depth + 1);
        expect(first.text == "(" ? ")" : first.text == "[" ? "]" : "}");
        inside.where = since(first.where);
        return Expression::repeated(std::move(inside), first.text == "(" ? 1 : 0,
                                    first.text == "{" ? unbounded : 1, since(first.where));
    }

    Expression range(const Piece& first) {
        if (pieces_[next_].sort != Sort::string) fail_expecting("the last character of the range");
        const std::u32string ends = to_code_points(first.text + pieces_[next_++].text);
        if (ends.size() != 2 || count_code_points(first.text) != 1 || ends[1] < ends[0])
            text_.fail("a range goes from one character up to another", since(first.where));
        return Expression::one_of({ends[0], ends[1]}, since(first.where));
    }

    TextCursor& text_;
    std::vector<Piece> pieces_;
    std::size_t next_ = 0;
    std::map<std::string, std::string> defined_;  // as shown, by the name without its spaces
    std::size_t longest_name_ = 1;                // in words
    bool has_commas_ = false;
};

}  // namespace

void read_iso(TextCursor& text, const ReadOptions& options) {
    text.builder().graph().scannerless = true;
    const std::vector<Production> productions = IsoParser(text).productions();
    Importer importer(text.builder());
    for (const Production& production : productions) importer.declare_rule(production);
    importer.excuse_unreachable(productions, options.start);
    for (const Production& production : productions) importer.define_rule(production);
}

}  // namespace grd::ebnf

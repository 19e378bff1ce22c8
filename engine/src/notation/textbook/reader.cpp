// `<expr> ::= <expr> + <term>` and `E -> E + T | ε`.
#include <algorithm>
#include <array>
#include <cctype>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "notation/reading/importer.hpp"
#include "notation/reading/readers.hpp"
#include "notation/textbook/words.hpp"

namespace grd::textbook {
namespace {

using Kind = Expression::Kind;

class BodyParser {
public:
    BodyParser(TextCursor& text, const std::vector<WrittenRule>& rules) : text_(text) {
        for (const WrittenRule& rule : rules) {
            names_.insert(rule.production.name);
            if (!rule.is_angled) bare_names_.insert(rule.production.name);
        }
        bool has_quoted = false;
        bool has_bare = false;
        for (const WrittenRule& rule : rules) {
            for (const Word& word : rule.words) {
                has_quoted |= word.sort == Word::Sort::quoted;
                has_bare |=
                    word.sort == Word::Sort::marks
                        ? word.text.find_first_not_of("|()[]{}*+?;.") != std::string::npos
                        : word.sort == Word::Sort::letters && !is_rule(word) && !is_empty(word);
                const std::vector<Expression> run = run_of(word, true);
                is_compact_ |=
                    std::ranges::find(run, Kind::literal, &Expression::kind) != run.end();
            }
        }
        has_brackets_ = has_quoted && !has_bare;
    }

    Expression body_of(const WrittenRule& rule) {
        words_ = rule.words;
        previous_ = rule.production.definition.header;
        if (has_brackets_ && !words_.empty() && (words_.back().is(";") || words_.back().is(".")))
            words_ = words_.first(words_.size() - 1);
        Expression body = choice(0);
        if (!words_.empty()) text_.fail("this closes no bracket", words_.front().where);
        return body;
    }

private:
    [[nodiscard]] bool is_rule(const Word& word) const {
        return word.sort == Word::Sort::letters && bare_names_.contains(word.text);
    }

    [[nodiscard]] bool is_empty(const Word& word) const {
        constexpr auto signs =
            std::to_array<std::string_view>({"ε", "ϵ", "λ", "Λ", "epsilon", "eps"});
        const bool is_sign = std::ranges::count(signs, word.text) > 0 ||
                             (word.sort == Word::Sort::angled && word.text == "empty");
        return is_sign && word.sort != Word::Sort::quoted && !names_.contains(word.text);
    }

    // A word such as `aSb` or `TE'` as its one-letter rules and characters; nothing if it has a
    // capital that is no rule.
    [[nodiscard]] std::vector<Expression> run_of(const Word& word, bool needs_a_rule) const {
        std::vector<Expression> run;
        if (word.sort != Word::Sort::letters || is_rule(word) || is_empty(word)) return run;
        bool has_rule = false;
        for (std::size_t at = 0; at < word.text.size();) {
            const bool is_capital = word.text[at] >= 'A' && word.text[at] <= 'Z';
            std::size_t length = character_at(word.text, at).size();
            for (std::size_t end = at + length;
                 is_capital && end < word.text.size() &&
                 std::isalpha(static_cast<unsigned char>(word.text[end])) == 0;) {
                end += character_at(word.text, end).size();
                if (bare_names_.contains(word.text.substr(at, end - at))) length = end - at;
            }
            const std::string part = word.text.substr(at, length);
            if (is_capital && !bare_names_.contains(part)) return {};
            const Extent where =
                text_.between(word.where.span.begin + at, word.where.span.begin + at + length);
            run.push_back(is_capital ? Expression::named(part, where)
                                     : Expression::literal(part, where));
            has_rule |= is_capital;
            at += length;
        }
        return has_rule || !needs_a_rule ? run : std::vector<Expression>();
    }

    const Word& take() {
        const Word& word = words_.front();
        words_ = words_.subspan(1);
        previous_ = word.where;
        return word;
    }
    [[nodiscard]] bool at(std::string_view mark) const {
        return !words_.empty() && words_.front().is(mark);
    }

    Expression choice(std::size_t depth) {
        check_nesting(depth);
        Expression all{.kind = Kind::choice};
        do {
            if (!all.parts.empty()) take();
            Expression& sequence = all.parts.emplace_back(Expression{.where = previous_});
            while (!words_.empty() && !at("|") &&
                   !(has_brackets_ && (at(")") || at("]") || at("}")))) {
                sequence.parts.push_back(item(depth));
                sequence.where = sequence.parts.front().where.through(previous_);
            }
        } while (at("|"));
        all.where = all.parts.front().where.through(previous_);
        return all;
    }

    Expression item(std::size_t depth) {
        const Word& word = take();
        Expression made =
            has_brackets_ && word.sort == Word::Sort::marks ? bracket(word, depth) : symbol(word);
        if (!has_brackets_ || (!at("*") && !at("+") && !at("?"))) return made;
        const char mark = take().text[0];
        return Expression::repeated(std::move(made), mark == '+' ? 1 : 0,
                                    mark == '?' ? 1 : unbounded, word.where.through(previous_));
    }

    Expression bracket(const Word& opener, std::size_t depth) {
        const std::size_t sort = std::string_view("([{").find(opener.text);
        if (sort == std::string_view::npos)
            text_.fail("the other terminals are in quotes, so this one must be too", opener.where);
        Expression inside = choice(depth + 1);
        if (!at(std::string_view(")]}").substr(sort, 1)))
            text_.fail("this bracket is not closed", opener.where, "unclosed");
        inside.where = opener.where.through(take().where);
        return Expression::repeated(std::move(inside), sort == 0 ? 1 : 0, sort == 2 ? unbounded : 1,
                                    opener.where.through(previous_));
    }

    [[nodiscard]] Expression symbol(const Word& word) const {
        if (is_empty(word)) return {.where = word.where};
        if (word.sort == Word::Sort::angled || is_rule(word))
            return Expression::named(word.text, word.where);
        if (std::vector<Expression> run = run_of(word, !is_compact_); !run.empty())
            return {.where = word.where, .parts = std::move(run)};
        return Expression::literal(word.text, word.where);
    }

    TextCursor& text_;
    std::set<std::string> names_;
    std::set<std::string> bare_names_;  // those that are defined without angle brackets
    bool is_compact_ = false;           // as in `S -> aSb`: every letter is a symbol
    bool has_brackets_ = false;         // every terminal is in quotes, so bare brackets are EBNF's

    std::span<const Word> words_;  // the rest of the rule being read
    Extent previous_;
};

}  // namespace

void read(TextCursor& text) {
    std::vector<WrittenRule> rules = split_into_words(text);
    BodyParser parser(text, rules);
    Importer importer(text.builder());
    for (const WrittenRule& rule : rules) importer.declare_rule(rule.production);
    for (WrittenRule& rule : rules) {
        rule.production.body = parser.body_of(rule);
        text.tell(rule.production);
        importer.define_rule(rule.production);
    }
    importer.skip_spaces();
}

}  // namespace grd::textbook

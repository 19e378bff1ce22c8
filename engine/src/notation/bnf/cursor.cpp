#include "notation/bnf/cursor.hpp"

#include <fmt/core.h>

#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd::bnf {
namespace {

std::string describe(const Lexeme& lexeme) {
    constexpr std::size_t longest_shown = 30;
    std::string text = in_quotes(clipped(lexeme.text, longest_shown));
    switch (lexeme.kind) {
        case Lexeme::Kind::end: return "the end of the file";
        case Lexeme::Kind::literal: return "the literal " + text;
        case Lexeme::Kind::regex: return "a regex";
        case Lexeme::Kind::action: return "an action";
        default: return text;
    }
}

}  // namespace

Cursor::Cursor(std::vector<Lexeme> lexemes, GrammarBuilder& builder)
    : lexemes_(std::move(lexemes)), closers_(lexemes_.size()), builder_(builder) {
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < lexemes_.size(); ++i) {
        if (lexemes_[i].is("::=")) open.clear();  // one rule's fault must not swallow the next
        if (lexemes_[i].is("(")) open.push_back(i);
        if (lexemes_[i].is(")") && !open.empty()) {
            closers_[open.back()] = i;
            open.pop_back();
        }
    }
}

const Lexeme& Cursor::take() {
    const Lexeme& lexeme = peek();
    move_to(index_ + 1);
    return lexeme;
}

bool Cursor::accept(std::string_view symbol) {
    if (!peek().is(symbol)) return false;
    take();
    return true;
}

const Lexeme& Cursor::expect(Lexeme::Kind kind, std::string_view what) {
    if (peek().kind != kind) fail_expecting(what);
    return take();
}

Promotion Cursor::accept_promotion() {
    if (accept("^")) return Promotion::under;
    if (accept("^^")) return Promotion::over;
    if (accept("^^^")) return Promotion::above;
    return accept("^_") ? Promotion::keep : Promotion::none;
}

std::optional<std::size_t> Cursor::closer_of(std::size_t index) const {
    return index < closers_.size() ? closers_[index] : std::nullopt;
}

std::span<const Lexeme> Cursor::take_parenthesised() {
    const std::size_t opener = index_;
    const auto closer = closer_of(opener);
    if (!closer) {
        if (!peek().is("(")) fail_expecting("'('");
        builder_.error("unclosed", "this '(' is not closed", take().where);
        throw GiveUpDefinition{};
    }
    move_to(*closer + 1);
    return std::span(lexemes_).subspan(opener + 1, *closer - opener - 1);
}

std::string Cursor::written(const Lexeme& first, const Lexeme& last) const {
    return std::string(builder_.graph().text(first.where.through(last.where)));
}

void Cursor::fail_expecting(std::string_view what, const Lexeme* opener) {
    const Lexeme& found = peek();
    if (found.kind == Lexeme::Kind::broken) throw GiveUpDefinition{};
    if (found.is("/")) {
        builder_.error("unclosed", "this regex has no closing / on its line", found.where);
        throw GiveUpDefinition{};
    }
    Extent where = found.where;
    if (found.kind == Lexeme::Kind::end && index_ > 0) {
        where = previous().where;
        where.span.begin = where.span.end;
    }
    Diagnostic& error = builder_.error(
        "grammar-syntax", fmt::format("expected {}, found {}", what, describe(found)), where);
    if (opener != nullptr) builder_.note(error, "to close this bracket", opener->where);
    throw GiveUpDefinition{};
}

std::optional<TerminalId> terminal_meant_by(const Lexeme& lexeme, const GrammarBuilder& builder) {
    if (lexeme.kind == Lexeme::Kind::name) return builder.find_terminal(lexeme.text);
    return builder.find_spelled(
        lexeme.kind == Lexeme::Kind::literal ? TerminalKind::literal : TerminalKind::regex,
        lexeme.text);
}

}  // namespace grd::bnf

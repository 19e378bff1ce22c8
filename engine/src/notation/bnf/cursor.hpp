// A place among a grammar's lexemes, shared by the parts of the reader.
#pragma once

#include <exception>
#include <span>

#include "notation/bnf/lexer.hpp"

namespace grd::bnf {

// Thrown after a fault has been reported, to go on at the next definition.
struct GiveUpDefinition : std::exception {};

class Cursor {
public:
    Cursor(std::vector<Lexeme> lexemes, GrammarBuilder& builder);

    [[nodiscard]] std::size_t index() const { return index_; }
    void move_to(std::size_t index) { index_ = std::min(index, lexemes_.size() - 1); }

    // Past the end, every lexeme is the end.
    [[nodiscard]] const Lexeme& at(std::size_t index) const {
        return lexemes_[std::min(index, lexemes_.size() - 1)];
    }
    [[nodiscard]] const Lexeme& peek(std::size_t ahead = 0) const { return at(index_ + ahead); }
    [[nodiscard]] const Lexeme& previous() const { return at(index_ - 1); }
    const Lexeme& take();
    bool accept(std::string_view symbol);
    const Lexeme& expect(Lexeme::Kind kind, std::string_view what);
    Promotion accept_promotion();

    // The index of the ')' that matches the '(' at `index`.
    [[nodiscard]] std::optional<std::size_t> closer_of(std::size_t index) const;
    // At a '(': takes it and its ')', and returns what lies between.
    std::span<const Lexeme> take_parenthesised();
    // The lexemes as written, with what lies between them.
    [[nodiscard]] std::string written(const Lexeme& first, const Lexeme& last) const;

    // Reports that `what` should stand here, and throws GiveUpDefinition.
    [[noreturn]] void fail_expecting(std::string_view what, const Lexeme* opener = nullptr);

private:
    std::vector<Lexeme> lexemes_;
    std::vector<std::optional<std::size_t>> closers_;
    GrammarBuilder& builder_;
    std::size_t index_ = 0;
};

// For an argument of a directive: the terminal of that name or spelling, if the grammar has one.
[[nodiscard]] std::optional<TerminalId> terminal_meant_by(const Lexeme& lexeme,
                                                          const GrammarBuilder& builder);

}  // namespace grd::bnf

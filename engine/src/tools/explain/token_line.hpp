// The tokens of an input, as a changed grammar might read them.
//
// Up to the error they are those of the parse. After it the scan goes on past text that is no
// token, which a change may make one. With soft tokens the parse has not said which reading is
// meant there, so the line has *branches*: places off the line, which are scanned when a trial gets
// there.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "api/parse.hpp"
#include "runtime/recover/rescanner.hpp"
#include "tools/explain/stepper.hpp"

namespace grd::explaining {

class TokenLine {
public:
    struct Token {
        TokenId kind{};
        Span span;
        Position next = 0;
    };

    explicit TokenLine(Parse& parse);
    // These tokens and no others.
    TokenLine(const Source& source, const Tokens& tokens);

    // The position of the last token, which is the end of the input unless the scan was given up.
    [[nodiscard]] Position last() const { return size32(tokens_) - 1; }
    [[nodiscard]] const Token& operator[](Position at) const { return tokens_[at]; }
    [[nodiscard]] std::string_view text(Position at) const {
        return text_.substr(tokens_[at].span.begin, tokens_[at].span.end - tokens_[at].span.begin);
    }
    [[nodiscard]] Lookahead lookahead(const Token& token) const {
        return {token.kind, token.span.end - token.span.begin, text_.substr(token.span.begin)};
    }
    // From the token at one position up to the other position.
    [[nodiscard]] Span between(Position from, Position to) const {
        const std::uint32_t begin = tokens_[from].span.begin;
        return {begin, to > from ? std::max(begin, tokens_[to - 1].span.end) : begin};
    }

    [[nodiscard]] bool has_branches() const { return !states_.empty(); }
    // For a line with branches: all the tokens that can come at a position, on the line or off it.
    [[nodiscard]] const std::vector<Token>& readings(Position at);
    // The position on the line that is as far into the input.
    [[nodiscard]] Position on_line(Position at) const {
        return at <= last() ? at : places_on_line_[at - tokens_.size()];
    }

private:
    struct ByKey {
        bool operator()(const ScanState& one, const ScanState& other) const {
            return one.key() < other.key();
        }
    };

    void rescan(Parse& parse, const Tokens& tokens);
    [[nodiscard]] std::vector<ScannedToken> scan_all(const ScanState& state);
    [[nodiscard]] Position position_of(const ScanState& state);

    std::string_view text_;
    std::vector<Token> tokens_;
    Lexicon characters_;
    std::unique_ptr<Source> converted_;
    std::unique_ptr<Rescanner> scanner_;
    Position first_branch_ = 0;
    std::vector<ScanState> states_;  // by position, from `first_branch_`
    std::map<ScanState, Position, ByKey> positions_;
    std::vector<Position> places_on_line_;
    std::map<Position, std::vector<Token>> readings_;
};

}  // namespace grd::explaining

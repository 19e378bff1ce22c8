// Tokens to real text. Every text is scanned again, so it is known to give the same tokens.
#pragma once

#include <map>

#include "api/language.hpp"
#include "api/parse_meter.hpp"
#include "compile/scan/token_survey.hpp"
#include "tools/sample/random_source.hpp"

namespace grd {

class TextGenerator {
public:
    enum class Style : std::uint8_t {
        plainest,  // one shortest text for each token
        made_up,   // names, numbers and strings that a person might write
        extreme,   // any text that the token has, with the ends of its ranges of characters
    };

    TextGenerator(const Language& language, RandomSource& random);

    // Nothing if no text was found, as when two tokens run together and nothing is skipped.
    [[nodiscard]] std::optional<std::string> spell(const Sentence& tokens, Style style);
    // The plain tokens that any text scans as.
    [[nodiscard]] const TokenSet& possible() const { return possible_; }

private:
    // Empty for the plainest text.
    [[nodiscard]] std::string word(TokenId token, Style style);
    [[nodiscard]] std::string invent(TokenId token, Style style);
    [[nodiscard]] char32_t character(const CodePointSet& set, Style style);
    void append_match(const Pattern& pattern, Style style, std::string& text);
    void append_by_kind(const Pattern& pattern, Style style, std::string& text);
    // Copies of the tokens that the grammar takes as a sentence, or none. Where it matters, each
    // keeps its own gap if that is asked for and will do.
    [[nodiscard]] std::optional<Sentence> with_gaps(const Sentence& tokens, bool keeps_own);
    [[nodiscard]] std::optional<std::string> write_out(const Sentence& tokens, Style style);
    [[nodiscard]] Tokens scan(const std::string& text, Keep keep);
    [[nodiscard]] bool scans_alone(const std::string& text, TokenId token);
    // Sentences are grown with no regard to guards, so this also tries those.
    [[nodiscard]] bool scans_as(const std::string& text, const Sentence& tokens);

    const Language& language_;
    const GrammarGraph& graph_;
    RandomSource& random_;
    ParseMeter meter_;  // a token that contains itself can take exponential time
    TokenSurvey survey_;
    Spacing spacing_;
    std::map<std::uint32_t, std::string> groups_;  // of the token that is being invented
    TokenSet possible_;
    IdVector<TokenId, const Terminal*> terminals_;  // null without a scanner
};

}  // namespace grd

// What the scanner makes of each terminal: a text that it wins, and the texts that it loses.
#pragma once

#include "grammar/graph.hpp"
#include "text/limits.hpp"

namespace grd {

struct Overlap {
    TerminalId winner{};
    TerminalId loser{};
    std::string text;  // a shortest that both match
};

class TokenSurvey {
public:
    TokenSurvey(const GrammarGraph& graph, const Limits& limits);

    // Whether any text scans as the terminal.
    [[nodiscard]] bool can_win(TerminalId terminal) const { return can_win_[terminal]; }
    [[nodiscard]] const std::vector<Overlap>& overlaps() const { return overlaps_; }
    // Real text for the tokens: a short, plain example of each, with a gap that is skipped between.
    [[nodiscard]] std::string text_of(const std::vector<TokenId>& tokens) const;

    // A text that is skipped, or none.
    [[nodiscard]] const std::string& gap() const { return gap_; }

private:
    void survey_scanner(const GrammarGraph& graph, const Limits& limits);
    void note_example(const Terminal& terminal, std::string text);

    IdVector<TerminalId, bool> can_win_;
    IdVector<TokenId, std::string> examples_;
    std::vector<Overlap> overlaps_;
    std::string gap_;
};

}  // namespace grd

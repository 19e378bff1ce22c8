// What the scanner makes of each terminal: a text that it wins, and the texts that it loses.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "grammar/graph.hpp"
#include "text/limits.hpp"

namespace grd {

struct Automaton;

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

    // Real text for the tokens, which follows the scanner's modes and indentation. A token's text
    // is its entry in `words`, or without one a short, plain example. Between tokens stands `gap`,
    // or else a text that the mode skips; but a copy of a token gets the gap that it stands for.
    [[nodiscard]] std::string text_of(const std::vector<TokenId>& tokens,
                                      const std::vector<std::string>& words = {},
                                      const std::optional<std::string>& gap = {}) const;

private:
    struct Example {
        std::string text;
        std::vector<ModeChange> changes;
    };
    struct Mode {
        std::map<TokenId, Example> examples;
        std::string gap;
    };

    void survey_mode(const GrammarGraph& graph, const Automaton& automaton, std::size_t index);
    void note_example(const GrammarGraph& graph, const ScanRule& rule, std::string text);
    [[nodiscard]] const Example* example_of(TokenId token, std::uint32_t mode) const;

    IdVector<TerminalId, bool> can_win_;
    IdVector<TokenId, std::string> names_;  // for a token without an example
    Spacing spacing_;
    std::vector<Mode> modes_;
    std::vector<Overlap> overlaps_;
    Layout layout_;  // its tokens are `end_of_input` if there is none
};

}  // namespace grd

// The lexical part of the grammar graph: terminals, the scanner's rules, and guards on tokens.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "grammar/extent.hpp"
#include "grammar/pattern.hpp"
#include "runtime/scan/lexicon.hpp"

namespace grd {

// Matches the empty string, but not before certain tokens.
struct Guard {
    std::vector<TerminalId> terminals;  // whose tokens are barred
    std::vector<TokenId> tokens;        // and these
    std::string text;                   // in the .bnf notation
    bool needs_end = false;             // every token is barred but the end of the input
    bool is_positive = false;           // `terminals` are those whose tokens are not barred
    std::vector<Gap> gaps;              // every token is barred after these

    // Whether the guard is `~`, LINE_BREAK, or one of those with `!`.
    [[nodiscard]] bool is_about_gap() const { return !gaps.empty(); }
};

// `open` leaves a meeting of two operators of one level undecided, and `none` forbids it.
enum class Associativity : std::uint8_t { left, right, none, open };

struct Precedence {
    std::uint32_t level = 0;  // a higher one binds tighter
    Associativity associativity = Associativity::left;

    friend auto operator<=>(Precedence, Precedence) = default;
};

// In order of precedence among matches of one length.
enum class TerminalKind : std::uint8_t { literal, regex, builtin, default_space };

// A soft token stays out of the contest for the longest match, and is a further reading wherever it
// matches as much as the winner. One with an ANTLR predicate must also come first if it ties.
enum class Softness : std::uint8_t { none, soft, predicated };

struct Terminal {
    std::string name;  // as messages and JSON show it: 'if', NUMBER, /[0-9]+/
    TerminalKind kind = TerminalKind::literal;
    std::string spelling;            // a literal's or opener's text, or a regex with its slashes
    std::vector<std::string> names;  // those that the author has defined for it
    std::string declaration;         // a built-in as it is written, such as STRING('"')
    std::string description;         // what syntax errors call it, if not by its name
    Pattern pattern;
    std::optional<Delimiters> delimiters;
    bool skipped = false;
    Softness softness = Softness::none;
    Extent where;
    std::optional<Precedence> precedence;
    std::optional<Guard> not_before;  // without a scanner: holds after each of its matches
    bool is_supplied = false;         // it has no pattern; its token comes from elsewhere
    TokenId own_token{};              // with a scanner
    std::vector<TokenId> tokens;      // the tokens that match it, sorted; none if it is skipped
    Spacing spacing;  // of the copies among them; the same for all that have a token
};

[[nodiscard]] inline Spacing spacing_of(const IdVector<TerminalId, Terminal>& terminals) {
    const auto first = std::ranges::find(terminals, false, &Terminal::skipped);
    return first == terminals.end() ? Spacing{} : first->spacing;
}

[[nodiscard]] inline bool has_soft_tokens(const IdVector<TerminalId, Terminal>& terminals) {
    return std::ranges::any_of(
        terminals, [](const Terminal& terminal) { return terminal.softness != Softness::none; });
}

struct Fragment {
    std::string name;
    Pattern pattern;
    Extent where;
};

// The characters that a match can begin with.
[[nodiscard]] CodePointSet first_characters(const Pattern& pattern,
                                            const std::vector<Fragment>& fragments);

// What the scanner does with a match of a terminal's pattern.
struct ScanRule {
    TerminalId terminal{};
    std::optional<TerminalId> emits;  // nothing if the text is skipped
    bool is_prefix = false;           // the text becomes the beginning of the next token
    std::vector<ModeChange> changes;
};

struct ScanMode {
    std::string name;
    std::vector<ScanRule> rules;  // of two matches of one length, the earlier wins
};

struct LayoutTerminals {
    TerminalId newline;
    TerminalId indent;
    TerminalId dedent;
    // The brackets that join lines. If none are given, the literals with a bracket in them do.
    std::optional<std::vector<std::pair<TerminalId, LayoutRole>>> brackets;
    std::vector<TerminalId> block_openers;  // inside brackets
};

}  // namespace grd

// Finds one token at a given place: the longest match wins, and then the earliest rule.
//
// Where the DFA must back up, the pairs of state and offset that led nowhere are remembered, so
// that a scan stays linear in the text (Reps, "Maximal-Munch Tokenization in Linear Time").
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>

#include "runtime/scan/lexicon.hpp"
#include "runtime/scan/tokens.hpp"
#include "support/meter.hpp"

namespace grd {

class Matcher {
public:
    struct Lexeme {
        std::uint32_t yields;  // a token's number, or `Lexicon::skipped`
        std::size_t end;
        std::uint32_t rule = Lexicon::no_rule;  // the last that took part, where `match` found it
    };

    // The text is as `tokenise` needs it.
    Matcher(const Lexicon& lexicon, std::string_view text, Meter* meter)
        : lexicon_(lexicon), text_(text), meter_(meter) {}

    // Changes the modes as the token says. If there is no token, it sets `error`.
    template <class Modes>
    Lexeme match(std::size_t begin, Modes& modes, std::optional<ScanError>& error) {
        for (std::size_t at = begin; at < text_.size();) {
            RuleMatch found = longest_match(lexicon_.modes[modes.current()], at);
            if (found.rule == Lexicon::no_rule) {
                std::size_t after = at;
                static_cast<void>(lexicon_.take_cell(text_, after));
                return fail({Span::between(at, after)}, error);
            }
            const Lexicon::Rule& rule = lexicon_.rules[found.rule];
            if (!rule.opener.empty()) {
                const auto end = end_of_delimited(rule.delimiters, rule.opener, text_, found.end);
                if (!end)
                    return fail({Span::between(at, found.end),
                                 std::string("this ") + rule.delimiters.noun() + " is not closed"},
                                error);
                found.end = *end;
            }
            modes.apply(rule.changes);
            if (rule.yields != Lexicon::more) return {rule.yields, found.end, found.rule};
            at = found.end;
        }
        return fail({Span::between(begin, begin), "this token is not finished"}, error);
    }

    // Moves over one character, unless the move is to the dead state.
    [[nodiscard]] Lexicon::State step(Lexicon::State state, std::size_t& offset) const {
        std::size_t after = offset;
        const Lexicon::State next = lexicon_.table[state + lexicon_.take_cell(text_, after)];
        if (next != Lexicon::dead) offset = after;
        return next;
    }

    // The furthest that the DFA has run. Before it, only `match` keeps the scan linear.
    [[nodiscard]] std::size_t failed_until() const { return failed_until_; }

private:
    struct RuleMatch {
        std::uint32_t rule = Lexicon::no_rule;
        std::size_t end = 0;
    };

    RuleMatch match_with_backing_up(Lexicon::State state, std::size_t offset);
    std::uint32_t empty_match(const Lexicon::Mode& mode, std::size_t at);
    RuleMatch longest_match(const Lexicon::Mode& mode, std::size_t begin);
    Lexeme fail(const ScanError& found, std::optional<ScanError>& error) const;

    const Lexicon& lexicon_;
    std::string_view text_;
    Meter* meter_;
    std::unordered_set<std::uint64_t> dead_ends_;
    std::size_t failed_until_ = 0;
    std::size_t last_empty_match_ = 0;
    std::size_t empty_matches_ = 0;
};

}  // namespace grd

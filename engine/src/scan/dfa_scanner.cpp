#include <algorithm>
#include <unordered_set>

#include "analysis/token_set.hpp"
#include "core/delimited.hpp"
#include "scan/dfa.hpp"
#include "scan/scanner.hpp"
#include "text/utf8.hpp"

namespace grd {
namespace {

std::vector<Terminal> by_precedence(const GrammarGraph& graph) {
    std::vector<Terminal> terminals;
    for (const TerminalId id : graph.terminals_by_precedence())
        terminals.push_back(graph.terminals[id]);
    return terminals;
}

std::vector<const Pattern*> patterns_of(const std::vector<Terminal>& terminals) {
    std::vector<const Pattern*> patterns;
    patterns.reserve(terminals.size());
    for (const Terminal& terminal : terminals) patterns.push_back(&terminal.pattern);
    return patterns;
}

bool names_carriage_return(const Terminal& terminal) {
    return terminal.kind == TerminalKind::literal
               ? terminal.spelling.find('\r') != std::string::npos
               : terminal.kind == TerminalKind::regex &&
                     terminal.spelling.find("\\r") != std::string::npos;
}

// The table has a row for each state, and a state is the offset of its row. A row holds what the
// state accepts, then the move for a byte outside ASCII, then the move for each character class.
class DfaScanner final : public Scanner {
public:
    DfaScanner(const GrammarGraph& graph, const Limits& limits)
        : terminals_(by_precedence(graph)),
          alphabet_(patterns_of(terminals_)),
          no_token_(no_token(graph)),
          reads_cr_as_lf_(reads_cr_as_lf(graph)) {
        const Dfa dfa = build_dfa(patterns_of(terminals_), alphabet_, limits.scanner_states);
        limits.table_megabytes.check((dfa.moves.size() * sizeof(State)) >> 20U);
        fill_table(dfa);
        columns_.fill(wide_column);
        columns_[Source::sentinel] = first_class_column + Alphabet::unused;
        for (char32_t code = 0; code < 0x80; ++code) {
            columns_[code] = first_class_column + alphabet_.class_of(code);
            const auto pattern = dfa.self_contained_match(alphabet_.class_of(code));
            blank_[code] = pattern && acceptance(*pattern) == skipped;
        }
    }

    [[nodiscard]] Tokens scan(const Source& source, Keep keep) const override {
        const std::string_view text = source.text();
        if (reads_cr_as_lf_ && text.find('\n') == std::string_view::npos &&
            text.find('\r') != std::string_view::npos) {
            std::string converted(text);
            std::ranges::replace(converted, '\r', '\n');
            return scan(Source(source.name(), std::move(converted)), keep);
        }
        return keep == Keep::kinds ? scan_text<Keep::kinds>(text)
                                   : scan_text<Keep::kinds_and_spans>(text);
    }

private:
    using State = std::uint32_t;
    static constexpr State dead = 0;
    static constexpr State wide = 1;  // not a row: the character must be decoded first
    static constexpr std::uint32_t wide_column = 1;
    static constexpr std::uint32_t first_class_column = 2;

    // What a state accepts: a token's number, or one of these.
    static constexpr std::uint32_t skipped = 0x10000;
    static constexpr std::uint32_t nothing = 0x10001;
    static constexpr std::uint32_t first_opener = 0x10002;  // plus its index in `terminals_`

    struct Match {
        std::uint32_t accepts = nothing;
        std::size_t end = 0;
    };

    // The places from which the DFA is known to reach no further match: Reps, "Maximal-Munch
    // Tokenization in Linear Time". Only some offsets are noted, which saves memory and costs a
    // scan at most `spacing` further bytes.
    struct DeadEnds {
        static constexpr std::size_t spacing = 16;
        std::unordered_set<std::uint64_t> known;
        std::size_t furthest = 0;
    };

    void fill_table(const Dfa& dfa) {
        const auto width = static_cast<State>(first_class_column + dfa.classes);
        start_ = dfa.start * width;
        for (Dfa::State state = 0; state < dfa.size(); ++state) {
            const auto pattern = dfa.accepts[state];
            table_.push_back(pattern ? acceptance(*pattern) : nothing);
            table_.push_back(wide);
            for (CharacterClass character = 0; character < dfa.classes; ++character) {
                table_.push_back(dfa.next(state, character) * width);
            }
        }
    }

    [[nodiscard]] std::uint32_t acceptance(std::uint32_t terminal) const {
        return terminals_[terminal].delimiters ? first_opener + terminal
                                               : token_of(terminals_[terminal]);
    }
    [[nodiscard]] static std::uint32_t token_of(const Terminal& terminal) {
        return terminal.skipped ? skipped : static_cast<std::uint32_t>(terminal.tokens[0]);
    }

    [[nodiscard]] static unsigned char byte_at(std::string_view text, std::size_t offset) {
        return static_cast<unsigned char>(
            *(text.data() + offset));  // the sentinel is past the view
    }

    // Moves over one character, unless the move is to the dead state.
    [[nodiscard]] State step(State state, std::string_view text, std::size_t& offset) const {
        std::size_t after = offset + 1;
        State next = table_[state + columns_[byte_at(text, offset)]];
        if (next == wide) [[unlikely]] {
            after = offset;
            next = table_[state + first_class_column +
                          alphabet_.class_of(next_code_point(text, after))];
        }
        if (next != dead) offset = after;
        return next;
    }

    // Runs the DFA until it dies, without noting matches on the way: most tokens need no backing
    // up.
    [[nodiscard]] Match run_to_the_end(std::string_view text, std::size_t offset) const {
        const State* row = table_.data() + start_;
        while (true) {
            State next = row[columns_[byte_at(text, offset)]];
            if (next > wide) [[likely]] {
                ++offset;
            } else {
                if (next == wide)
                    next = step(static_cast<State>(row - table_.data()), text, offset);
                if (next == dead) return {row[0], offset};
            }
            row = table_.data() + next;
            // In a run that stays in one state, no look-up waits for the one before.
            while (row[columns_[byte_at(text, offset)]] == next) ++offset;
        }
    }

    [[nodiscard]] Match match_with_backing_up(std::string_view text, std::size_t offset,
                                              DeadEnds& dead_ends) const {
        if (offset >= dead_ends.furthest && !dead_ends.known.empty()) dead_ends.known = {};
        Match longest;
        std::vector<std::uint64_t> passed;
        for (State state = start_;;) {
            const std::size_t before = offset;
            state = step(state, text, offset);
            if (state == dead) break;
            if (table_[state] != nothing) {
                longest = {table_[state], offset};
                passed.clear();
            } else if (offset / DeadEnds::spacing != before / DeadEnds::spacing) {
                const std::uint64_t place = (std::uint64_t{offset} << 32U) | state;
                if (dead_ends.known.contains(place)) break;
                passed.push_back(place);
            }
        }
        dead_ends.known.insert(passed.begin(), passed.end());
        dead_ends.furthest = std::max(dead_ends.furthest, offset);
        return longest;
    }

    // Everything but a plain token that needs no backing up.
    [[nodiscard]] Match finish_match(Match match, std::string_view text, std::size_t begin,
                                     DeadEnds& dead_ends, std::optional<ScanError>& error) const {
        if (match.accepts == nothing || match.end == begin) {
            match = match_with_backing_up(text, begin, dead_ends);
        }
        if (match.accepts == nothing) {
            error = {Span::between(begin, begin + character_at(text, begin).size())};
        } else if (match.accepts >= first_opener) {
            const Terminal& terminal = terminals_[match.accepts - first_opener];
            const Delimiters delimiters = terminal.delimiters.value_or(Delimiters{});
            if (const auto end = end_of_delimited(delimiters, terminal.spelling, text, match.end)) {
                return {token_of(terminal), *end};
            }
            error = {Span::between(begin, match.end), delimiters.noun()};
        }
        return match;
    }

    template <Keep Kept>
    [[nodiscard]] Tokens scan_text(std::string_view text) const {
        Tokens tokens;
        tokens.kinds.reserve((text.size() / 4) + 1);
        DeadEnds dead_ends;
        for (std::size_t begin = 0;;) {
            while (blank_[byte_at(text, begin)]) ++begin;
            if (begin == text.size()) break;
            Match match = begin >= dead_ends.furthest ? run_to_the_end(text, begin) : Match{};
            if (match.accepts > skipped || match.end == begin) [[unlikely]] {
                match = finish_match(match, text, begin, dead_ends, tokens.error);
                if (tokens.error) break;
            }
            if (match.accepts != skipped) {
                tokens.kinds.push_back(static_cast<TokenId>(match.accepts));
                if constexpr (Kept == Keep::kinds_and_spans) {
                    tokens.spans.push_back(Span::between(begin, match.end));
                }
            }
            begin = match.end;
        }
        tokens.kinds.push_back(tokens.error ? no_token_ : end_of_input);
        return tokens;
    }

    std::vector<Terminal> terminals_;
    Alphabet alphabet_;
    TokenId no_token_;
    bool reads_cr_as_lf_;
    std::vector<State> table_;
    State start_ = dead;
    std::array<std::uint32_t, 256> columns_{};
    std::array<bool, 256> blank_{};
};

}  // namespace

bool reads_cr_as_lf(const GrammarGraph& graph) {
    return !graph.scannerless && std::ranges::none_of(graph.terminals, names_carriage_return);
}

std::unique_ptr<Scanner> make_dfa_scanner(const GrammarGraph& graph, const Limits& limits) {
    return std::make_unique<DfaScanner>(graph, limits);
}

}  // namespace grd

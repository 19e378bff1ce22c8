#include "runtime/scan/tokeniser.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include "runtime/scan/layout.hpp"
#include "runtime/scan/nested.hpp"

namespace grd {
namespace {

class Tokeniser {
public:
    Tokeniser(const Lexicon& lexicon, std::string_view text, Keep keep, Meter* meter, Stride stride)
        : lexicon_(lexicon),
          text_(text),
          in_vectors_(stride == Stride::vectors ? text : std::string_view()),
          goes_on_(keep == Keep::everything),
          meter_(meter) {}

    template <bool KeepsSpans>
    Tokens run() {
        constexpr std::size_t bytes_for_a_token = 4;  // a guess
        Tokens tokens;
        tokens.kinds.make_room((text_.size() / bytes_for_a_token) + 1);
        if constexpr (KeepsSpans) tokens.spans.make_room(text_.size() / bytes_for_a_token);
        const std::size_t size = text_.size();
        const std::size_t careful_end = lexicon_.end_cell == 0 ? size + 1 : size;
        const Lexicon::Mode* mode = lexicon_.modes.data();
        for (std::size_t begin = 0;;) {
            // Many tokens have no blank before them, and need not wait for a vector's result.
            while (mode->leads[byte_at(begin)] == Lead::blank)
                begin = skip_run(lexicon_.runs[mode->blanks], in_vectors_, begin + 1);
            if (begin == size) break;
            Lexeme found{Lexicon::careful, begin};
            if (begin >= failed_until_ && mode->leads[byte_at(begin)] == Lead::plain)
                found = run_to_the_end(mode->start, begin);
            if (found.yields > Lexicon::skipped || found.end == begin || found.end == careful_end) {
                found = match_carefully(begin, tokens);
                if (tokens.error) break;
                mode = &lexicon_.modes[modes_.current()];
            }
            if (found.yields != Lexicon::skipped) {
                tokens.kinds.push_back(static_cast<TokenId>(found.yields));
                if constexpr (KeepsSpans) tokens.spans.push_back(Span::between(begin, found.end));
            }
            begin = found.end;
        }
        tokens.kinds.push_back(tokens.error ? lexicon_.no_token : end_of_input);
        return tokens;
    }

private:
    using Row = Lexicon::State;
    using Lead = Lexicon::Lead;

    struct Lexeme {
        std::uint32_t yields;
        std::size_t end;
    };
    struct RuleMatch {
        std::uint32_t rule = Lexicon::no_rule;
        std::size_t end = 0;
    };

    [[nodiscard]] unsigned char byte_at(std::size_t offset) const {
        return static_cast<unsigned char>(*(text_.data() + offset));  // the 0xFF is past the view
    }

    // Moves over one character, unless the move is to the dead state.
    [[nodiscard]] Row step(Row state, std::size_t& offset) const {
        std::size_t after = offset;
        const Row next = lexicon_.table[state + lexicon_.take_cell(text_, after)];
        if (next != Lexicon::dead) offset = after;
        return next;
    }

    // Runs the DFA until it dies, without noting matches on the way: most tokens need no backing
    // up.
    [[nodiscard]] Lexeme run_to_the_end(Row start, std::size_t offset) const {
        const Row* const table = lexicon_.table.data();
        const std::uint32_t* const cells = lexicon_.byte_cells.data();
        const ByteRanges* const runs = lexicon_.runs.data();
        for (const Row* row = table + start;;) {
            Row next = row[cells[byte_at(offset)]];
            if (next > Lexicon::wide) {
                ++offset;
            } else {
                if (next == Lexicon::wide) next = step(static_cast<Row>(row - table), offset);
                if (next == Lexicon::dead) return {row[Lexicon::quick_cell], offset};
            }
            row = table + next;
            if (row[Lexicon::run_cell] == Lexicon::no_run) continue;
            offset = skip_run(runs[row[Lexicon::run_cell]], in_vectors_, offset);
            // In a run that stays in one state, no look-up waits for the one before.
            while (row[cells[byte_at(offset)]] == next) ++offset;
        }
    }

    // Notes the places from which the DFA reaches no further match: Reps, "Maximal-Munch
    // Tokenization in Linear Time". Only some offsets are noted, which saves memory and costs a
    // scan at most `spacing` further bytes.
    RuleMatch match_with_backing_up(Row state, std::size_t offset) {
        constexpr std::size_t spacing = 16;
        if (offset >= failed_until_ && !dead_ends_.empty()) dead_ends_ = {};
        RuleMatch longest{Lexicon::no_rule, offset};
        std::vector<std::uint64_t> passed;
        for (std::size_t before = offset; (state = step(state, offset)) != Lexicon::dead;
             before = offset) {
            std::uint32_t rule = lexicon_.table[state + Lexicon::rule_cell];
            if (offset == text_.size() && lexicon_.end_cell != 0) {
                // To match the end as well is to match more.
                const std::uint32_t at_end =
                    lexicon_.table[lexicon_.table[state + lexicon_.end_cell] + Lexicon::rule_cell];
                if (at_end != Lexicon::no_rule) rule = at_end;
            }
            if (rule != Lexicon::no_rule) {
                longest = {rule, offset};
                passed.clear();
            } else if (offset / spacing != before / spacing) {
                const std::uint64_t place = key_of(offset, state);
                if (holds(dead_ends_, place)) break;
                passed.push_back(place);
            }
        }
        dead_ends_.insert(passed.begin(), passed.end());
        failed_until_ = std::max(failed_until_, offset);
        return longest;
    }

    // Where nothing else matches, a rule that changes the mode may match nothing. Modes that only
    // lead to each other so are stopped by a count.
    std::uint32_t empty_match(const Lexicon::Mode& mode, std::size_t at) {
        constexpr std::size_t most_in_one_place = 10'000;
        const std::uint32_t rule = lexicon_.table[mode.start + Lexicon::rule_cell];
        if (rule == Lexicon::no_rule || lexicon_.rules[rule].changes.empty())
            return Lexicon::no_rule;
        empty_matches_ = std::exchange(last_empty_match_, at) == at ? empty_matches_ + 1 : 0;
        return empty_matches_ < most_in_one_place ? rule : Lexicon::no_rule;
    }

    RuleMatch longest_match(std::size_t begin) {
        const Lexicon::Mode& mode = lexicon_.modes[modes_.current()];
        RuleMatch best = match_with_backing_up(mode.start, begin);
        if (best.rule == Lexicon::no_rule) best.rule = empty_match(mode, begin);
        if (mode.leads[byte_at(begin)] != Lead::nested) return best;
        for (const auto [rule, start] : mode.nested) {
            const std::size_t end = match_nested(lexicon_, start, text_, begin, meter_);
            if (end > best.end || (end == best.end && end > begin && rule < best.rule))
                best = {rule, end};
        }
        return best;
    }

    // What was left open is given up at the end of its line.
    Lexeme fail(const ScanError& error, Tokens& tokens) const {
        if (goes_on_) {
            tokens.faults[size32(tokens.kinds)] = error.message;
        } else {
            tokens.error = error;
        }
        const std::size_t line_end =
            std::min(text_.find_first_of("\r\n", error.span.end), text_.size());
        return {static_cast<std::uint32_t>(lexicon_.no_token),
                error.message.empty() ? error.span.end : line_end};
    }

    // Everything but a plain token that needs no backing up.
    Lexeme match_carefully(std::size_t begin, Tokens& tokens) {
        for (std::size_t at = begin; at < text_.size();) {
            RuleMatch match = longest_match(at);
            if (match.rule == Lexicon::no_rule) {
                std::size_t after = at;
                static_cast<void>(lexicon_.take_cell(text_, after));
                return fail({Span::between(at, after)}, tokens);
            }
            const Lexicon::Rule& rule = lexicon_.rules[match.rule];
            if (!rule.opener.empty()) {
                const auto end = end_of_delimited(rule.delimiters, rule.opener, text_, match.end);
                if (!end)
                    return fail({Span::between(at, match.end),
                                 std::string("this ") + rule.delimiters.noun() + " is not closed"},
                                tokens);
                match.end = *end;
            }
            modes_.apply(rule.changes);
            if (rule.yields != Lexicon::more) return {rule.yields, match.end};
            at = match.end;
        }
        return fail({Span::between(begin, begin), "this token is not finished"}, tokens);
    }

    const Lexicon& lexicon_;
    std::string_view text_;
    std::string_view in_vectors_;  // the part that vectors may read
    bool goes_on_;
    Meter* meter_;
    ModeStack modes_;
    std::unordered_set<std::uint64_t> dead_ends_;
    std::size_t failed_until_ = 0;
    std::size_t last_empty_match_ = 0;
    std::size_t empty_matches_ = 0;
};

}  // namespace

Tokens tokenise(const Lexicon& lexicon, std::string_view text, Keep keep, Meter* meter,
                Stride stride) {
    Tokeniser tokeniser(lexicon, text, keep, meter, stride);
    if (!lexicon.layout.roles.empty())
        return with_layout(tokeniser.run<true>(), lexicon, text, keep);
    return keep == Keep::kinds ? tokeniser.run<false>() : tokeniser.run<true>();
}

}  // namespace grd

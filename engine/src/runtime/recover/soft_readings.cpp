// The part of Rescanner that finds the further readings of soft tokens.
#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "runtime/recover/rescanner.hpp"

namespace grd {

void Rescanner::note_soft_starts(std::size_t begin, SharedStack modes,
                                 const Matcher::Lexeme& ordinary) {
    // Indentation can make `next` look at a place twice.
    if (!soft_starts_.empty() && soft_starts_.back().offset >= begin) return;
    for (const Lexicon::SoftRule& soft : lexicon_.modes[modes_.top(modes)].soft) {
        if (soft.leads[matcher_.byte_at(begin)] &&
            matcher_.could_match(lexicon_.modes[soft.own_mode], begin))
            soft_starts_.push_back({static_cast<std::uint32_t>(begin), modes, &soft, ordinary});
    }
}

std::optional<ScannedToken> Rescanner::soft_reading(const ScanState& state, const SoftStart& start,
                                                    const std::function<bool(TokenId)>& is_wanted) {
    const std::uint32_t yields = lexicon_.rules[start.soft->rule].yields;
    const Gap gap =
        lexicon_.spacing.matters()
            ? std::max(state.gap, gap_in(text_.substr(state.offset, start.offset - state.offset)))
            : Gap::space;
    if (yields < Lexicon::skipped &&
        !is_wanted(lexicon_.spacing.copy_of(static_cast<TokenId>(yields), gap)))
        return std::nullopt;

    Modes modes{modes_, start.modes, start.soft->own_mode};
    std::optional<ScanError> error;
    const Matcher::Lexeme found = matcher_.match(start.offset, modes, error);
    const Matcher::Lexeme& ordinary = start.ordinary;
    const bool wins_tie = (start.soft->wins_ties || start.soft->rule < ordinary.rule) &&
                          found.yields != ordinary.yields;
    const bool has_rival = ordinary.rule != Lexicon::no_rule;
    if (error || found.end == start.offset ||
        (has_rival && (found.end < ordinary.end || (found.end == ordinary.end && !wins_tie))))
        return std::nullopt;
    const Span span = Span::between(start.offset, found.end);
    if (found.yields == Lexicon::skipped) {
        ScannedToken nothing{no_id<TokenId>, span, state, start.modes};
        nothing.after.offset = span.end;
        nothing.after.modes = modes.id;
        return nothing;
    }
    taken_ = &start;
    ScannedToken token = next(state);
    taken_ = nullptr;
    return token.span == span ? std::optional(std::move(token)) : std::nullopt;
}

// Of two readings, the one that begins earlier is preferred, and then the longer.
void Rescanner::find_readings(const ScanState& state, const std::function<bool(TokenId)>& is_wanted,
                              std::vector<ScannedToken>& readings) {
    readings.clear();
    ScannedToken ordinary = next(state);
    const bool is_at_end = ordinary.kind == end_of_input;
    if (ordinary.span.begin < ordinary.span.end || is_at_end) {
        for (const SoftStart& start : soft_starts_) {
            if (start.offset > ordinary.span.begin && !is_at_end) break;
            if (auto reading = soft_reading(state, start, is_wanted))
                readings.push_back(std::move(*reading));
        }
    }
    if (readings.size() > 1) {
        std::stable_sort(readings.begin(), readings.end(),
                         [](const ScannedToken& one, const ScannedToken& other) {
                             return std::pair(one.span.begin, other.span.end) <
                                    std::pair(other.span.begin, one.span.end);
                         });
    }
    readings.push_back(std::move(ordinary));
}

}  // namespace grd

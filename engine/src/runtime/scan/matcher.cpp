#include "runtime/scan/matcher.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "runtime/scan/nested.hpp"

namespace grd {

// Notes the places from which the DFA reaches no further match. Only some offsets are noted, which
// saves memory and costs a scan at most `spacing` further bytes.
Matcher::RuleMatch Matcher::match_with_backing_up(Lexicon::State state, std::size_t offset) {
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
std::uint32_t Matcher::empty_match(const Lexicon::Mode& mode, std::size_t at) {
    constexpr std::size_t most_in_one_place = 10'000;
    const std::uint32_t rule = lexicon_.table[mode.start + Lexicon::rule_cell];
    if (rule == Lexicon::no_rule || lexicon_.rules[rule].changes.empty()) return Lexicon::no_rule;
    empty_matches_ = std::exchange(last_empty_match_, at) == at ? empty_matches_ + 1 : 0;
    return empty_matches_ < most_in_one_place ? rule : Lexicon::no_rule;
}

Matcher::RuleMatch Matcher::longest_match(const Lexicon::Mode& mode, std::size_t begin) {
    RuleMatch best{Lexicon::no_rule, begin};
    if (begin >= failed_until_)
        best.rule = run_to_the_end(mode.start, best.end)[Lexicon::rule_cell];
    if (best.rule == Lexicon::no_rule || best.end == begin || best.end == text_.size())
        best = match_with_backing_up(mode.start, begin);
    if (best.rule == Lexicon::no_rule) best.rule = empty_match(mode, begin);
    if (!mode.may_be_nested(text_.data() + begin)) return best;
    for (const auto [rule, start] : mode.nested) {
        const std::size_t end = match_nested(lexicon_, start, text_, begin, meter_);
        if (end > best.end || (end == best.end && end > begin && rule < best.rule))
            best = {rule, end};
    }
    return best;
}

bool Matcher::could_match(const Lexicon::Mode& mode, std::size_t offset) const {
    constexpr std::size_t most_characters = 4;
    Lexicon::State state = mode.start;
    for (std::size_t count = 0;
         count < most_characters && mode.nested.empty() && offset < text_.size(); ++count) {
        state = step(state, offset);
        if (state == Lexicon::dead) return false;
        if (lexicon_.table[state + Lexicon::rule_cell] != Lexicon::no_rule) break;
    }
    return true;
}

// What was left open is given up at the end of its line.
Matcher::Lexeme Matcher::fail(const ScanError& found, std::optional<ScanError>& error) const {
    error = found;
    if (found.message.empty())
        return {static_cast<std::uint32_t>(lexicon_.no_token), found.span.end};
    const std::size_t line_end = std::min(
        text_.find_first_of("\r\n", found.span.end + (found.span.begin == found.span.end ? 1 : 0)),
        text_.size());
    return {static_cast<std::uint32_t>(lexicon_.no_token), line_end};
}

}  // namespace grd

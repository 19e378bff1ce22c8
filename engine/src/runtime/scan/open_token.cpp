#include "runtime/scan/open_token.hpp"

#include <algorithm>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include "runtime/scan/nested.hpp"

namespace grd {
namespace {

// The DFA of a lexicon, with its states numbered from 0.
class LexiconRows {
public:
    explicit LexiconRows(const Lexicon& lexicon) : lexicon_(lexicon) {
        // The dead state's row is first, and leads only to itself. No row begins with that number.
        while (width_ < lexicon.table.size() && lexicon.table[width_] == Lexicon::dead) ++width_;
    }

    [[nodiscard]] std::size_t size() const { return lexicon_.table.size() / width_; }
    [[nodiscard]] std::size_t number_of(Lexicon::State state) const { return state / width_; }
    [[nodiscard]] std::uint32_t rule_of(std::size_t row) const {
        return lexicon_.table[(row * width_) + Lexicon::rule_cell];
    }
    [[nodiscard]] bool is_unfinished(std::size_t row) const {
        return row != 0 && rule_of(row) == Lexicon::no_rule;
    }
    [[nodiscard]] std::size_t by_cell(std::size_t row, std::size_t cell) const {
        return number_of(lexicon_.table[(row * width_) + cell]);
    }
    [[nodiscard]] std::size_t by_byte(std::size_t row, char byte) const {
        return by_cell(row, lexicon_.byte_cells[static_cast<unsigned char>(byte)]);
    }
    [[nodiscard]] std::set<std::size_t> successors(std::size_t row) const {
        std::set<std::size_t> found;
        for (std::size_t cell = Lexicon::first_class_cell; cell < width_; ++cell) {
            if (by_cell(row, cell) != 0) found.insert(by_cell(row, cell));
        }
        return found;
    }

private:
    const Lexicon& lexicon_;
    std::size_t width_ = Lexicon::first_class_cell;
};

// The states just inside a token: those that take any words and still have no match, and those
// after a punctuation mark that do so with letters, or with any number of digits.
std::vector<std::size_t> rows_after_openers(const LexiconRows& rows) {
    std::vector<bool> follows_mark(rows.size());
    for (std::size_t row = 1; row < rows.size(); ++row) {
        for (const char mark : std::string_view("!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~"))
            follows_mark[rows.by_byte(row, mark)] = true;
    }
    std::vector<std::size_t> found;
    for (std::size_t row = 1; row < rows.size(); ++row) {
        const auto takes = [&](char byte) { return rows.is_unfinished(rows.by_byte(row, byte)); };
        const bool takes_letters = (takes('a') && takes('z')) || (takes('A') && takes('Z'));
        const bool is_inside = follows_mark[row] ? takes_letters || rows.by_byte(row, '0') == row
                                                 : takes_letters && takes(' ');
        if (is_inside && rows.is_unfinished(row)) found.push_back(row);
    }
    return found;
}

std::size_t expected_in_mode(const Lexicon& lexicon, const Lexicon::Mode& mode,
                             const std::function<bool(TokenId)>& is_expected) {
    const LexiconRows rows(lexicon);
    std::set<std::uint32_t> yielded;
    for (const Lexicon::NestedRule nested : mode.nested)
        yielded.insert(lexicon.rules[nested.rule].yields);
    std::set<std::size_t> seen;
    for (std::vector<std::size_t> pending{rows.number_of(mode.start)}; !pending.empty();) {
        const std::size_t row = pending.back();
        pending.pop_back();
        if (rows.rule_of(row) != Lexicon::no_rule)
            yielded.insert(lexicon.rules[rows.rule_of(row)].yields);
        for (const std::size_t next : rows.successors(row)) {
            if (seen.insert(next).second) pending.push_back(next);
        }
    }
    return static_cast<std::size_t>(
        std::count_if(yielded.begin(), yielded.end(), [&](std::uint32_t token) {
            return token < Lexicon::skipped && is_expected(static_cast<TokenId>(token));
        }));
}

// How far the DFA gets from the start of a mode.
struct ModeRun {
    const Lexicon::Mode* mode;
    Lexicon::State state;
    std::size_t length = 0;
    std::size_t matched = 0;
};

ModeRun run_in_mode(const Lexicon& lexicon, const Lexicon::Mode& mode, std::string_view text) {
    ModeRun run{&mode, mode.start};
    for (std::size_t after = 0; after < text.size(); run.length = after) {
        const Lexicon::State next = lexicon.table[run.state + lexicon.take_cell(text, after)];
        if (next == Lexicon::dead) break;
        run.state = next;
        if (lexicon.table[next + Lexicon::rule_cell] != Lexicon::no_rule) run.matched = after;
    }
    return run;
}

std::optional<OpenMatch> left_open(const Lexicon& lexicon, const ModeRun& run,
                                   std::string_view text) {
    if (run.length > run.matched) {
        const std::uint32_t rule = open_rules(lexicon)[LexiconRows(lexicon).number_of(run.state)];
        if (rule != Lexicon::no_rule) return OpenMatch{rule, run.length};
    }
    for (const Lexicon::NestedRule nested : run.mode->nested) {
        if (text.size() > run.matched && outlasts_text(lexicon, nested.start, text))
            return OpenMatch{nested.rule, text.size()};
    }
    return std::nullopt;
}

}  // namespace

std::vector<std::uint32_t> open_rules(const Lexicon& lexicon) {
    const LexiconRows rows(lexicon);
    std::vector<std::vector<std::size_t>> open_before(rows.size());
    std::vector<bool> is_open(rows.size());
    for (std::vector<std::size_t> pending = rows_after_openers(rows); !pending.empty();) {
        const std::size_t row = pending.back();
        pending.pop_back();
        if (is_open[row] || !rows.is_unfinished(row)) continue;
        is_open[row] = true;
        for (const std::size_t next : rows.successors(row)) {
            open_before[next].push_back(row);
            pending.push_back(next);
        }
    }
    // Back from the matches, so that each state gets the rule that is nearest to it.
    std::vector<std::uint32_t> rules(rows.size(), Lexicon::no_rule);
    std::vector<std::pair<std::size_t, std::uint32_t>> reached;
    for (std::size_t row = 1; row < rows.size(); ++row) {
        if (!rows.is_unfinished(row)) reached.emplace_back(row, rows.rule_of(row));
    }
    for (std::size_t done = 0; done < reached.size(); ++done) {
        const auto [row, rule] = reached[done];
        for (const std::size_t before : open_before[row]) {
            if (rules[before] != Lexicon::no_rule) continue;
            rules[before] = rule;
            reached.emplace_back(before, rule);
        }
    }
    return rules;
}

std::optional<OpenMatch> open_match(const Lexicon& lexicon, std::string_view text,
                                    std::size_t matched,
                                    const std::function<bool(TokenId)>& is_expected) {
    std::vector<std::pair<const Lexicon::Mode*, std::optional<OpenMatch>>> candidates;
    for (const Lexicon::Mode& mode : lexicon.modes) {
        const ModeRun run = run_in_mode(lexicon, mode, text);
        if (run.matched == matched) candidates.emplace_back(&mode, left_open(lexicon, run, text));
    }
    if (std::none_of(candidates.begin(), candidates.end(),
                     [](const auto& candidate) { return candidate.second.has_value(); }))
        return std::nullopt;
    std::optional<OpenMatch> best;
    std::size_t most = 0;
    for (const auto& [mode, open] : candidates) {
        const std::size_t count = expected_in_mode(lexicon, *mode, is_expected);
        if (count > most || (count == most && !best)) best = open;
        most = std::max(most, count);
    }
    return best;
}

}  // namespace grd

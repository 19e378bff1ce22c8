#include "scan/token_survey.hpp"

#include <set>

#include "scan/dfa.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

// The characters that examples are made of, plainest first.
constexpr std::u32string_view plainest =
    U" xyzabcdefghijklmnopqrstuvw1234567890XYZABCDEFGHIJKLMNOPQRSTUVW";

// With its rank among examples.
std::pair<std::size_t, char32_t> plainest_member(const CodePointSet& set) {
    // A space is plainest as a gap, but inside a token only if there is nothing else.
    for (std::size_t rank = 1; rank <= plainest.size(); ++rank) {
        const char32_t code = plainest[rank % plainest.size()];
        if (set.contains(code)) return {rank, code};
    }
    for (const auto range : set.ranges()) {
        for (char32_t code = range.first;
             code <= std::min<char32_t>(range.last, range.first + 0xFF); ++code) {
            if (!is_unprintable(code)) return {plainest.size() + 1, code};
        }
    }
    const auto valid =
        std::ranges::find_if(set.ranges(), [](auto range) { return is_scalar_value(range.first); });
    return {plainest.size() + 2, valid == set.ranges().end() ? U'?' : valid->first};
}

std::string rest_of_example(const Delimiters& delimiters) {
    using Form = Delimiters::Form;
    const std::string filler =
        delimiters.closer.starts_with('x') || delimiters.escape == "x" ? "y" : "x";
    return delimiters.form == Form::line_comment ? " x\n" : filler + delimiters.closer;
}

}  // namespace

TokenSurvey::TokenSurvey(const GrammarGraph& graph, const Limits& limits)
    : can_win_(graph.terminals.size(), graph.scannerless), examples_(graph.token_names) {
    if (!graph.scannerless) {
        survey_scanner(graph, limits);
        return;
    }
    for (const TokenId token : graph.token_characters.ids()) {
        examples_[token] = to_utf8(plainest_member(graph.token_characters[token]).second);
    }
}

void TokenSurvey::note_example(const Terminal& terminal, std::string text) {
    if (terminal.kind == TerminalKind::literal) text = terminal.spelling;
    if (terminal.delimiters) text += rest_of_example(*terminal.delimiters);
    if (!terminal.skipped) {
        examples_[terminal.tokens[0]] = std::move(text);
    } else if (gap_.empty() || text == " ") {
        gap_ = std::move(text);
    }
}

// Breadth first through the DFA, so each state is met with a shortest text.
void TokenSurvey::survey_scanner(const GrammarGraph& graph, const Limits& limits) {
    const std::vector<TerminalId> order = graph.terminals_by_precedence();
    std::vector<const Pattern*> patterns;
    patterns.reserve(order.size());
    for (const TerminalId terminal : order) patterns.push_back(&graph.terminals[terminal].pattern);
    const Alphabet alphabet(patterns);
    std::vector<std::vector<std::uint32_t>> matches;
    const Dfa dfa = build_subsets(patterns, alphabet, limits.scanner_states, matches);

    std::vector<std::tuple<std::size_t, char32_t, CharacterClass>> characters;
    for (CharacterClass character = 1; character < alphabet.size(); ++character) {
        const auto [rank, code] = plainest_member(alphabet.members(character));
        characters.emplace_back(rank, code, character);
    }
    std::ranges::sort(characters);

    struct Reached {
        Dfa::State state;
        std::size_t from;
        char32_t by;
    };
    std::vector<Reached> reached{{dfa.start, 0, 0}};
    const auto text_to = [&](std::size_t index) {
        std::string text;
        for (; index != 0; index = reached[index].from) text.insert(0, to_utf8(reached[index].by));
        return text;
    };
    std::vector<bool> seen(dfa.size());
    std::set<std::pair<TerminalId, TerminalId>> overlapping;
    for (std::size_t next = 0; next < reached.size(); ++next) {
        const Dfa::State state = reached[next].state;
        for (const auto& [rank, code, character] : characters) {
            const Dfa::State target = dfa.next(state, character);
            if (target != Dfa::dead && !seen[target]) reached.push_back({target, next, code});
            seen[target] = true;
        }
        if (next == 0 || matches[state].empty()) continue;
        const TerminalId winner = order[matches[state].front()];
        if (!can_win_[winner]) note_example(graph.terminals[winner], text_to(next));
        can_win_[winner] = true;
        for (const std::uint32_t pattern : std::span(matches[state]).subspan(1)) {
            if (overlapping.emplace(winner, order[pattern]).second) {
                overlaps_.push_back({winner, order[pattern], text_to(next)});
            }
        }
    }
}

std::string TokenSurvey::text_of(const std::vector<TokenId>& tokens) const {
    std::vector<std::string> examples;
    examples.reserve(tokens.size());
    for (const TokenId token : tokens) examples.push_back(examples_[token]);
    return joined(examples, gap_);
}

}  // namespace grd

#include "compile/scan/token_survey.hpp"

#include <set>

#include "compile/scan/automaton.hpp"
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

// A short text of a pattern that contains itself, with at most `depth` references inside each
// other.
std::optional<std::string> short_match(const Pattern& pattern, const GrammarGraph& graph,
                                       std::size_t depth) {
    if (pattern.kind == Pattern::Kind::character)
        return pattern.characters.contains(end_of_text)
                   ? ""
                   : to_utf8(plainest_member(pattern.characters).second);
    if (pattern.kind == Pattern::Kind::reference)
        return depth == 0
                   ? std::nullopt
                   : short_match(graph.fragments[pattern.fragment].pattern, graph, depth - 1);
    std::string text;
    for (const Pattern& part : pattern.parts) {
        if (pattern.min == 0) break;
        auto some = short_match(part, graph, depth);
        if (some.has_value() == (pattern.kind == Pattern::Kind::choice)) return some;
        for (std::uint32_t round = 0; some && round < pattern.min; ++round) text += *some;
    }
    return pattern.kind == Pattern::Kind::choice ? std::nullopt : std::optional(text);
}

}  // namespace

TokenSurvey::TokenSurvey(const GrammarGraph& graph, const Limits& limits)
    : can_win_(graph.terminals.size(), graph.scannerless),
      names_(graph.token_names),
      spacing_(spacing_of(graph.terminals)) {
    if (graph.scannerless) {
        Mode& only = modes_.emplace_back();
        for (const TokenId token : graph.token_characters.ids())
            only.examples[token].text =
                to_utf8(plainest_member(graph.token_characters[token]).second);
        return;
    }
    const Automaton automaton(graph, limits);
    for (std::size_t mode = 0; mode < automaton.dfa.starts.size(); ++mode)
        survey_mode(graph, automaton, mode);
    if (const auto& layout = graph.layout) {
        can_win_[layout->indent] = can_win_[layout->dedent] = true;
        layout_ = {{},
                   graph.terminals[layout->newline].own_token,
                   graph.terminals[layout->indent].own_token,
                   graph.terminals[layout->dedent].own_token};
    }
}

// For the mode that is being surveyed.
void TokenSurvey::note_example(const GrammarGraph& graph, const ScanRule& rule, std::string text) {
    const Terminal& terminal = graph.terminals[rule.terminal];
    Mode& mode = modes_.back();
    can_win_[rule.terminal] = true;
    if (terminal.kind == TerminalKind::literal && !terminal.spelling.empty())
        text = terminal.spelling;
    if (terminal.delimiters) text += rest_of_example(*terminal.delimiters);
    if (rule.emits) {
        can_win_[*rule.emits] = true;
        mode.examples.try_emplace(graph.terminals[*rule.emits].own_token,
                                  Example{std::move(text), rule.changes});
    } else if (!rule.is_prefix && rule.changes.empty() && (mode.gap.empty() || text == " ")) {
        mode.gap = std::move(text);
    }
}

// Breadth first through the DFA, so each state is met with a shortest text.
void TokenSurvey::survey_mode(const GrammarGraph& graph, const Automaton& automaton,
                              std::size_t index) {
    constexpr std::size_t deepest_reference = 3;
    const Dfa& dfa = automaton.dfa;
    modes_.emplace_back();
    std::vector<std::tuple<std::size_t, char32_t, CharacterClass>> characters;
    for (CharacterClass character = 1; character < dfa.classes; ++character) {
        const CodePointSet& members = automaton.alphabet.members(character);
        const auto [rank, code] = members.contains(end_of_text)
                                      ? std::pair(std::size_t{unbounded}, end_of_text)
                                      : plainest_member(members);
        characters.emplace_back(rank, code, character);
    }
    std::ranges::sort(characters);

    struct Reached {
        Dfa::State state;
        std::size_t from;
        char32_t by;
    };
    std::vector<Reached> reached{{dfa.starts[index], 0, 0}};
    const auto text_to = [&](std::size_t at) {
        std::string text;
        for (; at != 0; at = reached[at].from)
            text.insert(0, reached[at].by == end_of_text ? "" : to_utf8(reached[at].by));
        return text;
    };

    std::vector<bool> seen(dfa.size());
    std::set<std::uint32_t> winners;
    std::set<std::pair<TerminalId, TerminalId>> overlapping;
    for (std::size_t next = 0; next < reached.size(); ++next) {
        const Dfa::State state = reached[next].state;
        for (const auto& [rank, code, character] : characters) {
            const Dfa::State target = dfa.next(state, character);
            if (target != Dfa::dead && !seen[target]) reached.push_back({target, next, code});
            seen[target] = true;
        }
        const std::vector<std::uint32_t>& matches = automaton.matches[state];
        if (next == 0 || matches.empty()) continue;
        const ScanRule& winner = *automaton.rules[matches.front()];
        if (winners.insert(matches.front()).second) note_example(graph, winner, text_to(next));
        for (const std::uint32_t rule : std::span(matches).subspan(1)) {
            const TerminalId loser = automaton.rules[rule]->terminal;
            if (overlapping.emplace(winner.terminal, loser).second)
                overlaps_.push_back({winner.terminal, loser, text_to(next)});
        }
    }
    for (const std::uint32_t number : automaton.nested[index]) {
        const ScanRule& rule = *automaton.rules[number];
        if (auto text =
                short_match(graph.terminals[rule.terminal].pattern, graph, deepest_reference))
            note_example(graph, rule, std::move(*text));
    }
}

// A part of a sentence may begin in any mode.
const TokenSurvey::Example* TokenSurvey::example_of(TokenId token, std::uint32_t mode) const {
    for (std::size_t i = 0; i < modes_.size(); ++i) {
        const auto& examples = modes_[(mode + i) % modes_.size()].examples;
        if (const auto found = examples.find(token); found != examples.end()) return &found->second;
    }
    return nullptr;
}

std::string TokenSurvey::text_of(const std::vector<TokenId>& tokens,
                                 const std::vector<std::string>& words,
                                 const std::optional<std::string>& gap) const {
    const std::string one_level = "    ";
    const bool has_layout = layout_.newline != end_of_input;
    std::string text;
    std::string indentation;
    ModeStack modes;
    bool starts_line = true;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const TokenId token = spacing_.plain(tokens[i]);
        const Gap before = spacing_.gap_before(tokens[i]);
        if (has_layout && token == layout_.indent) {
            indentation += one_level;
        } else if (has_layout && token == layout_.dedent) {
            indentation.erase(0, one_level.size());
        } else if (has_layout && token == layout_.newline) {
            text += '\n';
            starts_line = true;
        } else {
            const Example* example = example_of(token, modes.current());
            if (before == Gap::line_break) text += '\n';
            if (std::exchange(starts_line, false) || before == Gap::line_break) {
                text += indentation;
            } else if (before == Gap::space) {
                text += gap.value_or(modes_[modes.current()].gap);
            }
            text += i < words.size() && !words[i].empty() ? words[i]
                    : example != nullptr                  ? example->text
                                                          : names_[token];
            if (example != nullptr) modes.apply(example->changes);
        }
    }
    return text;
}

}  // namespace grd

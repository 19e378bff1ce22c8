#include "compile/scan/soft_keywords.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "compile/scan/automaton.hpp"
#include "support/sorted.hpp"
#include "text/utf8.hpp"

namespace grd {
namespace {

// The spellings of a keyword that, in one mode, would be scanned by one rule if it were no keyword.
struct OtherReading {
    std::size_t mode;
    TerminalId keyword;
    std::optional<TerminalId> identifier;
    Pattern spellings;
};

class KeywordSoftener {
public:
    KeywordSoftener(GrammarGraph& graph, const Limits& limits)
        : graph_(graph), automaton_(graph, limits) {}

    void run() {
        std::set<TerminalId> seen;
        for (const auto& [id, where] : graph_.soft_keywords) {
            if (!seen.insert(id).second) continue;
            const Terminal& keyword = graph_.terminals[id];
            if (keyword.skipped) {
                throw Failure(
                    "bad-soft-keyword",
                    fmt::format("{} is never a token: it is skipped, or scanned as another",
                                keyword.name),
                    graph_.locate(where));
            }
            // A graph that has been here before has its further tokens already.
            bool is_soft = keyword.tokens.size() > 1;
            for (std::size_t mode = 0; mode < graph_.modes.size(); ++mode)
                is_soft |= soften(id, mode);
            if (is_soft) continue;
            throw Failure(
                "bad-soft-keyword",
                fmt::format("{} can only be a keyword: no other token, such as ID, matches it",
                            keyword.name),
                graph_.locate(where));
        }
        // The automaton points into the modes, so they change last.
        for (OtherReading& reading : others_) add_terminal(std::move(reading));
    }

private:
    static constexpr std::uint32_t no_runner_up = unbounded;

    // The rules that come second to the keyword, on its written spelling or on all. The long s and
    // the Kelvin sign count as the ASCII letters that they fold to, or else nearly every keyword
    // would have a second token for them.
    [[nodiscard]] std::set<std::uint32_t> runners_up(TerminalId id, std::size_t mode,
                                                     bool as_written) const {
        const Terminal& keyword = graph_.terminals[id];
        const std::u32string word = to_code_points(keyword.spelling);
        std::set<Dfa::State> states{automaton_.dfa.starts[mode]};
        for (std::size_t at = 0; at < word.size(); ++at) {
            CodePointSet letters = as_written ? CodePointSet(word[at], word[at])
                                              : keyword.pattern.parts[at].characters;
            if (word[at] < 0x80) letters = letters.without({0x80, max_code_point});
            states = after(states, letters);
        }
        std::set<std::uint32_t> rules;
        for (const Dfa::State state : states) {
            const std::vector<std::uint32_t>& matches = automaton_.matches[state];
            if (!matches.empty() && automaton_.rules[matches[0]]->terminal == id)
                rules.insert(matches.size() > 1 ? matches[1] : no_runner_up);
        }
        return rules;
    }

    [[nodiscard]] std::set<Dfa::State> after(const std::set<Dfa::State>& states,
                                             const CodePointSet& letters) const {
        std::set<Dfa::State> next;
        for (const auto [first, last] : letters.ranges()) {
            for (char32_t code = first; code <= last; ++code) {
                for (const Dfa::State state : states)
                    next.insert(automaton_.dfa.next(state, automaton_.alphabet.class_of(code)));
            }
        }
        return next;
    }

    // Returns whether any spelling has another reading in the mode.
    bool soften(TerminalId id, std::size_t mode) {
        const std::set<std::uint32_t> written = runners_up(id, mode, true);
        bool is_soft = false;
        Pattern earlier{.kind = Pattern::Kind::choice};
        for (const std::uint32_t rule : runners_up(id, mode, false)) {
            std::optional<TerminalId> identifier;
            Pattern spellings = graph_.terminals[id].pattern;
            if (!earlier.parts.empty()) spellings = Pattern::without(std::move(spellings), earlier);
            if (rule != no_runner_up) {
                identifier = automaton_.rules[rule]->emits;
                earlier.parts.push_back(graph_.terminals[automaton_.rules[rule]->terminal].pattern);
                spellings =
                    Pattern::without(spellings, Pattern::without(spellings, earlier.parts.back()));
            }
            is_soft |= identifier.has_value();
            if (!written.contains(rule)) {
                others_.push_back({mode, id, identifier, std::move(spellings)});
            } else if (identifier) {
                let_match(*identifier, graph_.terminals[id].own_token);
            }
        }
        return is_soft;
    }

    void let_match(TerminalId terminal, TokenId token) {
        graph_.terminals[terminal].tokens.push_back(token);
        sort_and_deduplicate(graph_.terminals[terminal].tokens);
    }

    // Its rule is the keyword's, and goes just before that.
    void add_terminal(OtherReading reading) {
        std::vector<ScanRule>& rules = graph_.modes[reading.mode].rules;
        const auto place = std::ranges::find(rules, reading.keyword, &ScanRule::terminal);
        if (place->emits != reading.keyword) return;
        const Terminal keyword = graph_.terminals[reading.keyword];
        const TokenId token = graph_.add_token(keyword.name);
        ScanRule rule = *place;
        rule.emits = rule.terminal = graph_.terminals.add({.name = keyword.name,
                                                           .pattern = std::move(reading.spellings),
                                                           .where = keyword.where,
                                                           .own_token = token,
                                                           .tokens = {token}});
        rules.insert(place, std::move(rule));
        let_match(reading.keyword, token);
        if (reading.identifier) let_match(*reading.identifier, token);
    }

    GrammarGraph& graph_;
    Automaton automaton_;
    std::vector<OtherReading> others_;
};

}  // namespace

void find_keywords_among_soft_tokens(GrammarGraph& graph, const Limits& limits) {
    const Automaton automaton(graph, limits);
    const auto is_plain = [](const ScanRule& rule) { return rule.emits && rule.changes.empty(); };
    std::map<TerminalId, bool> is_keyword;
    for (const auto [mode, number] : automaton.soft) {
        const ScanRule& rule = *automaton.rules[number];
        const Terminal& terminal = graph.terminals[rule.terminal];
        Dfa::State state = automaton.dfa.starts[mode];
        for (const char32_t code : to_code_points(terminal.spelling))
            state = automaton.dfa.next(state, automaton.alphabet.class_of(code));
        const std::vector<std::uint32_t>& others = automaton.matches[state];
        is_keyword.try_emplace(rule.terminal, true).first->second &=
            terminal.softness == Softness::soft && terminal.kind == TerminalKind::literal &&
            !terminal.delimiters && is_plain(rule) && !others.empty() && others[0] > number &&
            is_plain(*automaton.rules[others[0]]) &&
            !graph.terminals[automaton.rules[others[0]]->terminal].delimiters;
    }
    for (const auto& [id, ties] : is_keyword) {
        if (!ties) continue;
        graph.terminals[id].softness = Softness::none;
        graph.soft_keywords.emplace_back(id, graph.terminals[id].where);
    }
}

void soften_keywords(GrammarGraph& graph, const Limits& limits) {
    KeywordSoftener(graph, limits).run();
}

}  // namespace grd

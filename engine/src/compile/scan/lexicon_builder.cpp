// An automaton, laid out for the tokeniser.
#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "analysis/sets/token_set.hpp"
#include "compile/scan/automaton.hpp"
#include "compile/scan/nfa.hpp"
#include "compile/scan/scanner.hpp"
#include "support/sorted.hpp"
#include "text/utf8.hpp"

namespace grd {
namespace {

// A literal with one bracket, at its inner end, such as '(' or '${'.
LayoutRole role_of(const Terminal& terminal) {
    const std::string& text = terminal.spelling;
    const std::size_t bracket = text.find_first_of("()[]{}");
    if (terminal.kind != TerminalKind::literal || terminal.delimiters ||
        bracket == std::string::npos || bracket != text.find_last_of("()[]{}"))
        return LayoutRole::none;
    return text.find_first_of("([{") == bracket ? LayoutRole::opens : LayoutRole::closes;
}

class LexiconBuilder {
public:
    LexiconBuilder(const GrammarGraph& graph, const Limits& limits)
        : graph_(graph),
          limits_(limits),
          automaton_(graph, limits),
          alphabet_(automaton_.alphabet),
          dfa_(minimised(automaton_.dfa)),
          width_(cell_of(static_cast<CharacterClass>(dfa_.classes))) {}

    Lexicon build() {
        limits_.table_megabytes.check((dfa_.moves.size() * sizeof(Lexicon::State)) >> 20U);
        lexicon_.no_token = no_token(graph_);
        lexicon_.spacing = spacing_of(graph_.terminals);
        add_cells();
        for (const ScanRule* rule : automaton_.rules) add_rule(*rule);
        for (Dfa::State state = 0; state < dfa_.size(); ++state) add_row(state);
        for (const Dfa::State start : dfa_.starts) add_mode(start);
        add_nested_rules();
        add_soft_rules();
        if (graph_.layout) add_layout(*graph_.layout);
        return std::move(lexicon_);
    }

private:
    static std::uint32_t cell_of(CharacterClass character) {
        return Lexicon::first_class_cell + character;
    }

    void add_cells() {
        lexicon_.byte_cells.fill(Lexicon::wide_cell);
        lexicon_.byte_cells[Source::sentinel] = cell_of(Alphabet::unused);
        for (char32_t code = 0; code < 0x80; ++code)
            lexicon_.byte_cells[code] = cell_of(alphabet_.class_of(code));
        for (const char32_t start : alphabet_.interval_starts()) {
            lexicon_.wide_starts.push_back(start);
            lexicon_.wide_cells.push_back(cell_of(alphabet_.class_of(start)));
        }
        if (const CharacterClass end = alphabet_.class_of(end_of_text); end != Alphabet::unused)
            lexicon_.end_cell = cell_of(end);
    }

    void add_rule(const ScanRule& rule) {
        Lexicon::Rule& made = lexicon_.rules.emplace_back(Lexicon::Rule{.changes = rule.changes});
        if (rule.emits)
            made.yields = static_cast<std::uint32_t>(graph_.terminals[*rule.emits].own_token);
        if (rule.is_prefix) made.yields = Lexicon::more;
        if (const Terminal& terminal = graph_.terminals[rule.terminal]; terminal.delimiters) {
            made.opener = terminal.spelling;
            made.delimiters = *terminal.delimiters;
        }
    }

    [[nodiscard]] std::uint32_t quick_answer(std::optional<std::uint32_t> pattern) const {
        if (!pattern) return Lexicon::careful;
        const Lexicon::Rule& rule = lexicon_.rules[*pattern];
        return rule.opener.empty() && rule.changes.empty() ? rule.yields : Lexicon::careful;
    }

    // The widest ranges of the ASCII bytes that pass the test. Of two that are as wide, the later
    // is the more common in real text: _ in names, and the space among blanks.
    template <class Test>
    std::uint32_t run_of(const Test& stays) {
        std::vector<CodePointSet::Range> ranges;
        for (char32_t code = 0x80; code-- > 0;) {
            if (!stays(code)) continue;
            if (ranges.empty() || ranges.back().first != code + 1) ranges.push_back({code, code});
            ranges.back().first = code;
        }
        if (ranges.empty()) return Lexicon::no_run;
        std::ranges::stable_sort(ranges, std::greater(), [](CodePointSet::Range range) {
            return range.last - range.first;
        });
        ByteRanges run;
        for (std::size_t i = 0; i < std::min(ranges.size(), ByteRanges::most); ++i)
            run.set(i, ranges[i].first, ranges[i].last);
        const auto [entry, is_new] =
            run_numbers_.try_emplace({run.bias, run.bound}, size32(lexicon_.runs));
        if (is_new) lexicon_.runs.push_back(run);
        return entry->second;
    }

    void add_row(Dfa::State state) {
        const auto pattern = dfa_.accepts[state];
        const std::uint32_t run = run_of([&](char32_t code) {
            return state != Dfa::dead && lexicon_.byte_cells[code] >= Lexicon::first_class_cell &&
                   dfa_.next(state, static_cast<CharacterClass>(lexicon_.byte_cells[code] -
                                                                Lexicon::first_class_cell)) ==
                       state;
        });
        lexicon_.table.insert(lexicon_.table.end(), {quick_answer(pattern), Lexicon::wide,
                                                     pattern.value_or(Lexicon::no_rule), run});
        for (CharacterClass character = 0; character < dfa_.classes; ++character)
            lexicon_.table.push_back(dfa_.next(state, character) * width_);
    }

    void add_mode(Dfa::State start) {
        Lexicon::Mode& mode = lexicon_.modes.emplace_back(Lexicon::Mode{start * width_});
        CodePointSet nested;
        for (const std::uint32_t rule : automaton_.nested[lexicon_.modes.size() - 1])
            nested.add(first_characters(automaton_.terminals[automaton_.rules[rule]->terminal],
                                        automaton_.fragments));
        for (char32_t byte = 0; byte < Source::sentinel; ++byte) {
            if (byte < 0x80 ? nested.contains(byte) : nested.overlaps({0x80, max_code_point}))
                mode.leads[byte] = Lexicon::Lead::nested;
        }
        const auto is_blank = [&](char32_t code) {
            return quick_answer(dfa_.self_contained_match(start, alphabet_.class_of(code))) ==
                   Lexicon::skipped;
        };
        // A run of blanks could hide the start of a nested pattern's match.
        for (char32_t code = 0; code < 0x80; ++code) {
            if (is_blank(code) && nested.contains(code)) return;
        }
        for (char32_t code = 0; code < 0x80; ++code) {
            if (is_blank(code)) mode.leads[code] = Lexicon::Lead::blank;
        }
        mode.blanks =
            run_of([&](char32_t code) { return mode.leads[code] == Lexicon::Lead::blank; });
    }

    // A run of blanks could hide the start of a soft token.
    static void note_soft_leads(const Lexicon::SoftRule& soft, Lexicon::Mode& mode) {
        for (std::size_t byte = 0; byte < soft.leads.size(); ++byte) {
            mode.soft_leads[byte] |= soft.leads[byte];
            if (soft.leads[byte] && mode.leads[byte] == Lexicon::Lead::blank)
                std::ranges::replace(mode.leads, Lexicon::Lead::blank, Lexicon::Lead::plain);
        }
    }

    void add_soft_rules() {
        std::uint32_t own_mode = size32(graph_.modes);
        for (const auto [mode, rule] : automaton_.soft) {
            const TerminalId terminal = automaton_.rules[rule]->terminal;
            Lexicon::SoftRule& made = lexicon_.modes[mode].soft.emplace_back(Lexicon::SoftRule{
                rule, own_mode++, graph_.terminals[terminal].softness == Softness::soft});
            const CodePointSet first =
                first_characters(automaton_.terminals[terminal], automaton_.fragments);
            for (char32_t byte = 0; byte < Source::sentinel; ++byte)
                made.leads[byte] =
                    byte < 0x80 ? first.contains(byte) : first.overlaps({0x80, max_code_point});
            note_soft_leads(made, lexicon_.modes[mode]);
        }
    }

    void add_nested_rules() {
        Nfa nfa(alphabet_, limits_.scanner_states, Nfa::Groups::recorded);
        for (const Fragment& fragment : automaton_.fragments) nfa.add(fragment.pattern);
        for (std::size_t index = 0; index < lexicon_.modes.size(); ++index) {
            Lexicon::Mode& mode = lexicon_.modes[index];
            for (const std::uint32_t rule : automaton_.nested[index]) {
                const Pattern& pattern = automaton_.terminals[automaton_.rules[rule]->terminal];
                nfa.add(pattern);
                mode.nested.push_back({rule, nfa.starts().back()});
            }
        }
        for (Nfa::Id id = 0; id < nfa.size(); ++id) {
            NestedState& state = lexicon_.nested_states.emplace_back(
                NestedState{nfa[id].kind, {}, nfa[id].next, nfa[id].group});
            if (state.kind == NestedState::Kind::call) state.next[0] = nfa.starts()[state.next[0]];
            if (state.kind != NestedState::Kind::character) continue;
            for (const CharacterClass character : *nfa[id].characters)
                state.cells.push_back(cell_of(character));
        }
        for (Lexicon::Mode& mode : lexicon_.modes) find_nested_seconds(mode);
    }

    // The states that take a character, after empty moves from these. Nothing if an end or a
    // back-reference is on the way, since then any character may come next.
    [[nodiscard]] std::optional<std::vector<const NestedState*>> takers_from(
        std::vector<std::uint32_t> pending) const {
        using Kind = NestedState::Kind;
        std::vector<const NestedState*> takers;
        for (std::set<std::uint32_t> seen; !pending.empty();) {
            const std::uint32_t id = pending.back();
            pending.pop_back();
            if (!seen.insert(id).second) continue;
            const NestedState& state = lexicon_.nested_states[id];
            if (state.kind == Kind::end || state.kind == Kind::same_text ||
                state.kind == Kind::same_in_any_case)
                return std::nullopt;
            if (state.kind == Kind::character) {
                takers.push_back(&state);
            } else if (state.kind == Kind::call) {
                pending.push_back(state.next[0]);
            } else {
                pending.insert(pending.end(), state.next.begin(), state.next.end());
            }
        }
        return takers;
    }

    // So that `[` or `<` alone stays with the DFA, though a long bracket or a heredoc begins so.
    void find_nested_seconds(Lexicon::Mode& mode) const {
        mode.nested_seconds.fill(true);
        std::vector<std::uint32_t> states;
        states.reserve(mode.nested.size());
        for (const Lexicon::NestedRule nested : mode.nested) states.push_back(nested.start);
        const auto firsts = takers_from(std::exchange(states, {}));
        if (!firsts) return;
        for (const NestedState* first : *firsts) states.push_back(first->next[0]);
        const auto seconds = takers_from(states);
        if (!seconds) return;
        for (std::size_t byte = 0; byte < 0x80; ++byte)
            mode.nested_seconds[byte] =
                std::ranges::any_of(*seconds, [&](const NestedState* second) {
                    return sorted_contains(second->cells, lexicon_.byte_cells[byte]);
                });
    }

    void add_layout(const LayoutTerminals& terminals) {
        const auto token_of = [&](TerminalId terminal) {
            return graph_.terminals[terminal].own_token;
        };
        Layout& layout = lexicon_.layout;
        layout = {std::vector<LayoutRole>(graph_.token_names.size() + 1),
                  token_of(terminals.newline), token_of(terminals.indent),
                  token_of(terminals.dedent)};
        // In any case, a soft keyword has several tokens.
        const auto tokens_of = [&](TerminalId id) {
            const Terminal& terminal = graph_.terminals[id];
            return terminal.kind == TerminalKind::literal ? terminal.tokens
                                                          : std::vector{terminal.own_token};
        };
        if (terminals.brackets) {
            for (const auto& [bracket, role] : *terminals.brackets) {
                for (const TokenId token : tokens_of(bracket)) layout.roles[index_of(token)] = role;
            }
        } else {
            for (const Terminal& terminal : graph_.terminals) {
                if (!terminal.skipped)
                    layout.roles[index_of(terminal.own_token)] = role_of(terminal);
            }
        }
        for (const TerminalId opener : terminals.block_openers) {
            layout.block_openers.resize(layout.roles.size());
            for (const TokenId token : tokens_of(opener)) layout.block_openers[index_of(token)] = 1;
        }
        layout.roles[index_of(layout.newline)] = LayoutRole::line_end;
    }

    const GrammarGraph& graph_;
    const Limits& limits_;
    Automaton automaton_;
    const Alphabet& alphabet_;
    Dfa dfa_;
    std::uint32_t width_;
    Lexicon lexicon_;
    using AllLanes = std::array<ByteRanges::Lanes, ByteRanges::most>;
    std::map<std::pair<AllLanes, AllLanes>, std::uint32_t> run_numbers_;
};

}  // namespace

Lexicon build_lexicon(const GrammarGraph& graph, const Limits& limits) {
    if (!graph.scannerless) return LexiconBuilder(graph, limits).build();
    GrammarGraph characters;
    characters.scannerless = true;
    for (const TokenId token : graph.token_characters.ids()) {
        if (token != end_of_input)
            characters.terminals.add({.pattern = Pattern::one_of(graph.token_characters[token])});
    }
    characters.number_tokens();
    characters.modes.push_back({"", characters.usual_scan_rules()});
    return LexiconBuilder(characters, limits).build();
}

}  // namespace grd

#include "tools/generate/scanner_writer.hpp"

#include <fmt/core.h>

#include "compile/scan/scanner.hpp"
#include "runtime/scan/open_token.hpp"

namespace grd {

CharacterClasses::CharacterClasses(const GrammarGraph& graph) {
    for (const TokenId token : graph.token_characters.ids())
        add(graph.token_characters[token], index_of(token));
    tabulate();
}

CharacterClasses::CharacterClasses(const Alphabet& alphabet) {
    for (CharacterClass character = 1; character < alphabet.size(); ++character)
        add(alphabet.members(character), character);
    tabulate();
}

void CharacterClasses::add(const CodePointSet& set, std::size_t number) {
    for (const auto range : set.ranges()) {
        beginning_at_[range.first] = number;
        beginning_at_.try_emplace(range.last + 1, 0);
    }
}

void CharacterClasses::tabulate() {
    const auto class_of = [&](char32_t code) {
        return std::prev(beginning_at_.upper_bound(code))->second;
    };
    for (char32_t code = 0; code < 0x80; ++code) ascii.push_back(class_of(code));
    wide_starts = {0, 0x80};
    wide = {0, class_of(0x80)};
    for (auto next = beginning_at_.upper_bound(0x80); next != beginning_at_.end(); ++next) {
        wide_starts.push_back(next->first);
        wide.push_back(next->second);
    }
}

ScannerWriter::ScannerWriter(const GrammarGraph& graph, const Names& names, const Limits& limits,
                             Code& code)
    : graph_(graph),
      names_(names),
      code_(code),
      automaton_(graph, limits),
      dfa_(minimised(automaton_.dfa)),
      classes_(automaton_.alphabet),
      open_rules_(open_rules(build_lexicon(graph, limits))),
      nouns_(scan_rule_nouns(graph)) {
    for (CharacterClass character = 1; character < automaton_.alphabet.size(); ++character) {
        if (automaton_.alphabet.members(character).ranges().back().last >= 0x80)
            wide_.push_back(character);
    }
    find_risky_states();
}

std::string ScannerWriter::byte_literal(int byte) {
    if (byte == '\'' || byte == '\\') return fmt::format("'\\{}'", static_cast<char>(byte));
    return byte >= ' ' && byte < 0x7F ? fmt::format("'{}'", static_cast<char>(byte))
                                      : std::to_string(byte);
}

std::set<Dfa::State> ScannerWriter::successors(State state) const {
    std::set<State> targets;
    for (CharacterClass character = 0; character < dfa_.classes; ++character)
        targets.insert(dfa_.next(state, character));
    targets.erase(Dfa::dead);
    return targets;
}

// A scan can run on without bound and then fail only in a cycle of states that accept nothing.
// That costs later scans only if there was a match before it to back up to.
void ScannerWriter::find_risky_states() {
    Edges edges;
    std::vector<State> pending;
    for (State state = 0; state < dfa_.size(); ++state) {
        for (const State target : successors(state)) {
            if (dfa_.accepts[state] && !dfa_.accepts[target]) pending.push_back(target);
            if (!dfa_.accepts[state] && !dfa_.accepts[target]) edges.emplace_back(state, target);
        }
    }
    const Components components(dfa_.size(), edges);
    for (std::set<State> seen; !pending.empty();) {
        const State state = pending.back();
        pending.pop_back();
        if (dfa_.accepts[state] || !seen.insert(state).second) continue;
        if (components.on_cycle(state)) risky_.insert(state);
        for (const State target : successors(state)) pending.push_back(target);
    }
}

std::string ScannerWriter::jump_to(State state) {
    if (reached_.insert(state).second) unwritten_.push_back(state);
    return fmt::format("goto state_{};", state);
}

ScannerWriter::Bytes ScannerWriter::blank_bytes() const {
    Bytes blanks;
    for (std::size_t byte = 0; byte < classes_.ascii.size(); ++byte) {
        const auto pattern = dfa_.self_contained_match(
            dfa_.starts[0], static_cast<CharacterClass>(classes_.ascii[byte]));
        if (!pattern) continue;
        const ScanRule& rule = *automaton_.rules[*pattern];
        if (!rule.emits && !graph_.terminals[rule.terminal].delimiters)
            blanks.push_back(static_cast<int>(byte));
    }
    return blanks;
}

void ScannerWriter::write_automaton() {
    code_.comment("So that the label is used even if nothing is skipped.");
    code_.line("goto start;");
    code_.label("start:");
    code_.line("match = -1;");
    if (const Bytes blanks = blank_bytes(); !blanks.empty())
        code_.line("p = " + past_blanks(blanks) + ";");
    code_.line(variable("begin") + " = p;");
    code_.line(fmt::format("if (p == {}) {}", end_of_text(), found("tok_end", "p")));
    write_moves(dfa_.starts[0], true);
    code_.line("goto back_up;");
    while (!unwritten_.empty()) {
        const State state = unwritten_.back();
        unwritten_.pop_back();
        write_state(state);
    }
    code_.label("back_up:");
    code_.line(fmt::format("if (p > {0}) {0} = p;", variable("failed_until")));
    code_.line("p = match_end;");
    for (const std::uint32_t pattern : backed_up_to_)
        code_.line(fmt::format("if (match == {0}) goto match_{0};", pattern));
    code_.line(found("tok_none", "match < 0 ? " + variable("begin") + " : p"));
    for (const std::uint32_t pattern : matched_) write_match(pattern);
}

// The statement that passes over the bytes on which the state loops.
std::string ScannerWriter::run_in(State state) {
    Bytes loop;
    Bytes others;
    for (std::size_t byte = 0; byte < classes_.ascii.size(); ++byte)
        (next(state, byte) == state ? loop : others).push_back(static_cast<int>(byte));
    if (loop.empty()) return "";
    return "p = " + past_run(loop, others) + ";";
}

void ScannerWriter::write_state(State state) {
    code_.label(fmt::format("state_{}:", state));
    const std::string run = run_in(state);
    if (risky_.contains(state)) {
        code_.line(fmt::format("if (p < {} && {}) goto back_up;", variable("failed_until"),
                               call("is_dead_end", fmt::format("{}, p", state))));
        if (!run.empty()) code_.line(fmt::format("if (p >= {}) {}", variable("failed_until"), run));
    } else if (!run.empty()) {
        code_.line(run);
    }
    const auto pattern = dfa_.accepts[state];
    if (pattern && std::ranges::any_of(successors(state),
                                       [&](State target) { return !dfa_.accepts[target]; })) {
        code_.line(fmt::format("match = {};", *pattern));
        code_.line("match_end = p;");
        backed_up_to_.insert(*pattern);
    }
    write_moves(state, risky_.contains(state));
    if (const std::uint32_t rule = open_rules_[state]; rule != Lexicon::no_rule)
        code_.line(fmt::format("{} = {};", variable("left_open"), string_of(nouns_[rule])));
    if (pattern) matched_.insert(*pattern);
    code_.line(pattern ? fmt::format("goto match_{};", *pattern) : "goto back_up;");
}

void ScannerWriter::write_moves(State state, bool with_loop) {
    constexpr std::size_t most_cases = 6;
    std::map<State, Bytes> ascii;
    std::map<State, std::string> wide;
    for (std::size_t byte = 0; byte < classes_.ascii.size(); ++byte)
        ascii[next(state, byte)].push_back(static_cast<int>(byte));
    for (const CharacterClass character : wide_)
        wide[dfa_.next(state, character)] += fmt::format("case {}: ", character);
    ascii.erase(Dfa::dead);
    wide.erase(Dfa::dead);
    if (!with_loop) ascii.erase(state);
    if (ascii.empty() && wide.empty()) return;

    code_.line("c = " + next_byte() + ";");
    const auto is_tested_by_range = [&](const Bytes& bytes) {
        return state != dfa_.starts[0] && bytes.size() > most_cases;
    };
    std::set<int> taken;
    for (const auto& [target, bytes] : ascii) {
        if (is_tested_by_range(bytes)) continue;
        if (taken.empty()) code_.open("switch (c)");
        write_cases(bytes, "++p; " + jump_to(target));
        taken.insert(bytes.begin(), bytes.end());
    }
    if (!taken.empty()) end_switch();
    for (const auto& [target, bytes] : ascii) {
        if (!is_tested_by_range(bytes)) continue;
        code_.line(fmt::format("if ({}) {{ ++p; {} }}", test_for(bytes, taken), jump_to(target)));
    }
    if (wide.empty()) return;
    code_.line("after = p;");
    code_.open("switch (c >= 0x80 ? " + wide_class() + " : 0)");
    for (const auto& [target, cases] : wide) code_.line(cases + "p = after; " + jump_to(target));
    end_switch();
}

void ScannerWriter::write_cases(const Bytes& bytes, const std::string& statement) {
    constexpr std::size_t cases_on_a_line = 7;
    std::string row;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        if (i > 0 && i % cases_on_a_line == 0) code_.line(std::exchange(row, "").substr(1));
        row += fmt::format(" case {}:", byte_literal(bytes[i]));
    }
    code_.line(row.substr(1) + " " + statement);
}

void ScannerWriter::end_switch() {
    code_.line("default: break;");
    code_.close();
}

void ScannerWriter::write_match(std::uint32_t pattern) {
    const ScanRule& rule = *automaton_.rules[pattern];
    const Terminal& terminal = graph_.terminals[rule.terminal];
    code_.label(fmt::format("match_{}:", pattern));
    code_.comment(terminal.name);
    if (terminal.delimiters) write_delimited(terminal, *terminal.delimiters);
    if (!rule.emits) write_skipped();
    code_.line(rule.emits ? found(names_.token(graph_.terminals[*rule.emits].own_token), "p")
                          : "goto start;");
}

}  // namespace grd

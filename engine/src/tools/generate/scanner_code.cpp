#include <fmt/core.h>

#include "compile/scan/automaton.hpp"
#include "compile/scan/scanner.hpp"
#include "runtime/scan/open_token.hpp"
#include "text/wording.hpp"
#include "tools/generate/parts.hpp"

namespace grd {
namespace {

using Bytes = std::vector<int>;  // sorted

std::string byte_literal(int byte) {
    if (byte == '\'' || byte == '\\') return fmt::format("'\\{}'", static_cast<char>(byte));
    return byte >= ' ' && byte < 0x7F ? fmt::format("'{}'", static_cast<char>(byte))
                                      : std::to_string(byte);
}

// As template arguments. A range may run across bytes that an earlier test has taken.
std::vector<std::string> ranges_of(const Bytes& bytes, const std::set<int>& taken = {}) {
    std::vector<std::string> ranges;
    for (std::size_t first = 0, last = 0; first < bytes.size(); first = ++last) {
        const auto joins_next = [&] {
            int next = bytes[last] + 1;
            while (next < bytes[last + 1] && taken.contains(next)) ++next;
            return next == bytes[last + 1];
        };
        while (last + 1 < bytes.size() && joins_next()) ++last;
        ranges.push_back(
            fmt::format("Range<{}, {}>", byte_literal(bytes[first]), byte_literal(bytes[last])));
    }
    return ranges;
}

class ScannerWriter {
public:
    ScannerWriter(const GrammarGraph& graph, const Names& names, Code& code)
        : graph_(graph), names_(names), code_(code) {}

    void write_for_characters() {
        std::map<char32_t, std::size_t> classes{{0, 0}};
        for (const TokenId token : graph_.token_characters.ids())
            add_ranges(graph_.token_characters[token], index_of(token), classes);
        begin_class(classes);
        std::vector<std::string> ascii(0x80);
        for (char32_t code = 0; code < ascii.size(); ++code)
            ascii[code] = std::to_string(std::prev(classes.upper_bound(code))->second);
        code_.open("static constexpr std::uint16_t ascii_classes[] =");
        code_.list(ascii);
        code_.close(";");
        code_.line("const char* p = begin_ = next_;");
        code_.line("if (p == end_) return tok_end;");
        code_.line(
            "const int character = byte_at(p) < 0x80 ? ascii_classes[byte_at(p++)] : "
            "wide_class(p);");
        code_.line("return character == 0 ? tok_none : found(static_cast<Token>(character), p);");
        end_class();
    }

    void write_for_tokens(const Limits& limits) {
        const Automaton automaton(graph_, limits);
        const Alphabet& alphabet = automaton.alphabet;
        rules_ = automaton.rules;
        dfa_ = minimised(automaton.dfa);
        std::map<char32_t, std::size_t> classes{{0, 0}};
        for (CharacterClass character = 1; character < alphabet.size(); ++character) {
            add_ranges(alphabet.members(character), character, classes);
            if (alphabet.members(character).ranges().back().last >= 0x80)
                wide_.push_back(character);
        }
        for (char32_t code = 0; code < 0x80; ++code) ascii_.push_back(alphabet.class_of(code));
        find_risky_states();
        open_rules_ = open_rules(build_lexicon(graph_, limits));
        nouns_ = scan_rule_nouns(graph_);
        if (std::ranges::any_of(graph_.terminals,
                                [](const Terminal& t) { return t.delimiters.has_value(); })) {
            code_.embed("runtime/scan/delimited.hpp");
        }
        begin_class(classes);
        write_automaton();
        end_class();
    }

private:
    using State = Dfa::State;

    // `classes` has the class that begins at each code point.
    static void add_ranges(const CodePointSet& set, std::size_t number,
                           std::map<char32_t, std::size_t>& classes) {
        for (const auto range : set.ranges()) {
            classes[range.first] = number;
            classes.try_emplace(range.last + 1, 0);
        }
    }

    void begin_class(const std::map<char32_t, std::size_t>& classes) {
        std::vector<std::string> starts{"0", "0x80"};
        std::vector<std::string> numbers{
            "0", std::to_string(std::prev(classes.upper_bound(0x80))->second)};
        for (auto next = classes.upper_bound(0x80); next != classes.end(); ++next) {
            starts.push_back(fmt::format("{:#x}", std::uint32_t{next->first}));
            numbers.push_back(std::to_string(next->second));
        }
        code_.comment(
            "The classes of the characters outside ASCII, by where each run of them begins.");
        code_.open("constexpr std::uint32_t wide_starts[] =");
        code_.list(starts);
        code_.close(";");
        code_.open("constexpr int wide_classes[] =");
        code_.list(numbers);
        code_.close(";");
        code_.embed("tools/generate/runtime/scanning.inc");
        code_.open("class Scanner : public ScannerBase");
        code_.label("public:");
        code_.line("using ScannerBase::ScannerBase;");
        code_.line();
        code_.open("Token next()");
    }

    void end_class() {
        code_.close();
        code_.close(";");
    }

    [[nodiscard]] std::set<State> successors(State state) const {
        std::set<State> targets;
        for (CharacterClass character = 0; character < dfa_.classes; ++character)
            targets.insert(dfa_.next(state, character));
        targets.erase(Dfa::dead);
        return targets;
    }

    // A scan can run on without bound and then fail only in a cycle of states that accept nothing.
    // That costs later scans only if there was a match before it to back up to.
    void find_risky_states() {
        Edges edges;
        std::vector<State> pending;
        for (State state = 0; state < dfa_.size(); ++state) {
            for (const State target : successors(state)) {
                if (dfa_.accepts[state] && !dfa_.accepts[target]) pending.push_back(target);
                if (!dfa_.accepts[state] && !dfa_.accepts[target])
                    edges.emplace_back(state, target);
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

    std::string jump_to(State state) {
        if (reached_.insert(state).second) unwritten_.push_back(state);
        return fmt::format("goto state_{};", state);
    }

    [[nodiscard]] Bytes blank_bytes() const {
        Bytes blanks;
        for (std::size_t byte = 0; byte < ascii_.size(); ++byte) {
            const auto pattern = dfa_.self_contained_match(dfa_.starts[0], ascii_[byte]);
            if (!pattern) continue;
            const ScanRule& rule = *rules_[*pattern];
            if (!rule.emits && !graph_.terminals[rule.terminal].delimiters)
                blanks.push_back(static_cast<int>(byte));
        }
        return blanks;
    }

    void write_automaton() {
        code_.line("const char* p = next_;");
        code_.line(
            "const char* match_end = nullptr;  // of the longest match so far, if it may be "
            "needed");
        code_.line("int match = -1;");
        code_.line("[[maybe_unused]] const char* after = nullptr;");
        code_.line("[[maybe_unused]] int c = 0;");
        code_.line("goto start;  // so that the label is used even if nothing is skipped");
        code_.label("start:");
        code_.line("match = -1;");
        if (const Bytes blanks = blank_bytes(); !blanks.empty()) {
            code_.line(fmt::format("p = skip_blanks<{}>(p, end_, indentation_);",
                                   joined(ranges_of(blanks), ", ")));
        }
        code_.line("begin_ = p;");
        code_.line("if (p == end_) return found(tok_end, p);");
        write_moves(dfa_.starts[0], true);
        code_.line("goto back_up;");
        while (!unwritten_.empty()) {
            const State state = unwritten_.back();
            unwritten_.pop_back();
            write_state(state);
        }
        code_.label("back_up:");
        code_.line("failed_until_ = std::max(failed_until_, p);");
        code_.line("p = match_end;");
        for (const std::uint32_t pattern : backed_up_to_)
            code_.line(fmt::format("if (match == {0}) goto match_{0};", pattern));
        code_.line("return found(tok_none, match < 0 ? begin_ : p);");
        for (const std::uint32_t pattern : matched_) write_match(pattern);
    }

    // The statement that passes over the bytes on which the state loops, with the fewest tests.
    [[nodiscard]] std::string run_in(State state) const {
        Bytes loop;
        Bytes others;
        for (std::size_t byte = 0; byte < ascii_.size(); ++byte)
            (dfa_.next(state, ascii_[byte]) == state ? loop : others)
                .push_back(static_cast<int>(byte));
        if (loop.empty()) return "";
        const std::vector<std::string> within = ranges_of(loop);
        const std::vector<std::string> stops = ranges_of(others);
        return stops.size() <= within.size()
                   ? fmt::format("p = skip_until<{}>(p, end_);", joined(stops, ", "))
                   : fmt::format("p = skip_run<{}>(p, end_);", joined(within, ", "));
    }

    void write_state(State state) {
        code_.label(fmt::format("state_{}:", state));
        const std::string run = run_in(state);
        if (risky_.contains(state)) {
            code_.line(
                fmt::format("if (p < failed_until_ && is_dead_end({}, p)) goto back_up;", state));
            if (!run.empty()) code_.line("if (p >= failed_until_) " + run);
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
            code_.line(fmt::format("left_open_ = {};", cpp_string(nouns_[rule])));
        if (pattern) matched_.insert(*pattern);
        code_.line(pattern ? fmt::format("goto match_{};", *pattern) : "goto back_up;");
    }

    void write_moves(State state, bool with_loop) {
        constexpr std::size_t most_cases = 6;
        std::map<State, Bytes> ascii;
        std::map<State, std::string> wide;
        for (std::size_t byte = 0; byte < ascii_.size(); ++byte)
            ascii[dfa_.next(state, ascii_[byte])].push_back(static_cast<int>(byte));
        for (const CharacterClass character : wide_)
            wide[dfa_.next(state, character)] += fmt::format("case {}: ", character);
        ascii.erase(Dfa::dead);
        wide.erase(Dfa::dead);
        if (!with_loop) ascii.erase(state);
        if (ascii.empty() && wide.empty()) return;

        code_.line("c = byte_at(p);");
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
            code_.line(fmt::format("if (within<{}>(c)) {{ ++p; {} }}",
                                   joined(ranges_of(bytes, taken), ", "), jump_to(target)));
        }
        if (wide.empty()) return;
        code_.line("after = p;");
        code_.open("switch (c >= 0x80 ? wide_class(after) : 0)");
        for (const auto& [target, cases] : wide)
            code_.line(cases + "p = after; " + jump_to(target));
        end_switch();
    }

    void write_cases(const Bytes& bytes, const std::string& statement) {
        constexpr std::size_t cases_on_a_line = 7;
        std::string row;
        for (std::size_t i = 0; i < bytes.size(); ++i) {
            if (i > 0 && i % cases_on_a_line == 0) code_.line(std::exchange(row, "").substr(1));
            row += fmt::format(" case {}:", byte_literal(bytes[i]));
        }
        code_.line(row.substr(1) + " " + statement);
    }

    void end_switch() {
        code_.line("default: break;");
        code_.close();
    }

    void write_match(std::uint32_t pattern) {
        const ScanRule& rule = *rules_[pattern];
        const Terminal& terminal = graph_.terminals[rule.terminal];
        code_.label(fmt::format("match_{}:", pattern));
        code_.comment(terminal.name);
        if (const auto& delimiters = terminal.delimiters) {
            code_.open("");
            code_.line(fmt::format(
                "const grd::Delimiters delimiters{{grd::Delimiters::Form{{{}}}, {}, {}}};",
                index_of(delimiters->form), cpp_std_string(delimiters->closer),
                cpp_std_string(delimiters->escape)));
            code_.line("const std::string_view rest(p, static_cast<std::size_t>(end_ - p));");
            code_.line(
                fmt::format("const auto length = grd::end_of_delimited(delimiters, {}, rest, 0);",
                            cpp_std_string(terminal.spelling)));
            code_.line("if (!length) unclosed_ = delimiters.noun();");
            code_.line("if (!length) return found(tok_none, p);");
            code_.line("p += *length;");
            code_.close();
        }
        if (!rule.emits) code_.line("skip(p);");
        code_.line(rule.emits ? fmt::format("return found({}, p);",
                                            names_.token(graph_.terminals[*rule.emits].own_token))
                              : "goto start;");
    }

    const GrammarGraph& graph_;
    const Names& names_;
    Code& code_;
    std::vector<const ScanRule*> rules_;  // by pattern
    Dfa dfa_;
    std::vector<CharacterClass> ascii_;      // by byte
    std::vector<CharacterClass> wide_;       // the classes that reach beyond ASCII
    std::vector<std::uint32_t> open_rules_;  // by state, which the lexicon numbers alike
    std::vector<std::string> nouns_;         // by pattern
    std::set<State> risky_;
    std::set<State> reached_;
    std::vector<State> unwritten_;
    std::set<std::uint32_t> matched_;
    std::set<std::uint32_t> backed_up_to_;
};

}  // namespace

void write_scanner(const GrammarGraph& graph, const Names& names, const Limits& limits,
                   Code& code) {
    ScannerWriter writer(graph, names, code);
    if (graph.scannerless) {
        writer.write_for_characters();
    } else {
        writer.write_for_tokens(limits);
    }
}

}  // namespace grd

// Writes a scanner's minimal DFA as the body of a function, with a label for each state. The
// statements are the same in C and C++, but for the words that a subclass gives.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "compile/scan/automaton.hpp"
#include "tools/generate/names.hpp"

namespace grd {

// The class of each character.
struct CharacterClasses {
    // Without a scanner the classes are the tokens.
    explicit CharacterClasses(const GrammarGraph& graph);
    explicit CharacterClasses(const Alphabet& alphabet);

    std::vector<std::size_t> ascii;
    // Beyond ASCII: where each run of characters of one class begins, and its class.
    std::vector<std::size_t> wide_starts;
    std::vector<std::size_t> wide;

private:
    void add(const CodePointSet& set, std::size_t number);
    void tabulate();

    std::map<char32_t, std::size_t> beginning_at_{{0, 0}};
};

class ScannerWriter {
public:
    using Bytes = std::vector<int>;  // sorted

    ScannerWriter(const GrammarGraph& graph, const Names& names, const Limits& limits, Code& code);
    ScannerWriter(const ScannerWriter&) = delete;
    ScannerWriter& operator=(const ScannerWriter&) = delete;
    virtual ~ScannerWriter() = default;

    [[nodiscard]] const CharacterClasses& classes() const { return classes_; }
    [[nodiscard]] bool asks_for_dead_ends() const { return !risky_.empty(); }
    // The function has declared `p`, `match_end`, `match`, `after` and `c`.
    void write_automaton();

    [[nodiscard]] static std::string byte_literal(int byte);

protected:
    // One of the scanner's variables: `begin`, `failed_until` or `left_open`.
    [[nodiscard]] virtual std::string variable(std::string_view name) const = 0;
    [[nodiscard]] virtual std::string call(std::string_view function,
                                           const std::string& arguments) const = 0;
    [[nodiscard]] virtual std::string constant(const std::string& name) const = 0;
    [[nodiscard]] virtual std::string string_of(const std::string& text) = 0;
    [[nodiscard]] virtual std::string end_of_text() const = 0;
    [[nodiscard]] virtual std::string next_byte() const = 0;
    [[nodiscard]] virtual std::string wide_class() const = 0;
    // Where `p` gets to over these bytes. `others` are the rest of ASCII.
    [[nodiscard]] virtual std::string past_run(const Bytes& bytes, const Bytes& others) = 0;
    [[nodiscard]] virtual std::string past_blanks(const Bytes& bytes) = 0;
    // Whether `c` is one of the bytes. It is known to be none of `taken`.
    [[nodiscard]] virtual std::string test_for(const Bytes& bytes, const std::set<int>& taken) = 0;
    // Moves `p` past the rest of a token whose opener has been matched.
    virtual void write_delimited(const Terminal& terminal, const Delimiters& delimiters) = 0;
    virtual void write_skipped() {}

    [[nodiscard]] Code& code() const { return code_; }
    [[nodiscard]] std::string found(const std::string& token, const std::string& end) const {
        return "return " + call("found", constant(token) + ", " + end) + ";";
    }

private:
    using State = Dfa::State;

    [[nodiscard]] State next(State state, std::size_t byte) const {
        return dfa_.next(state, static_cast<CharacterClass>(classes_.ascii[byte]));
    }
    [[nodiscard]] std::set<State> successors(State state) const;
    void find_risky_states();
    std::string jump_to(State state);
    [[nodiscard]] Bytes blank_bytes() const;
    [[nodiscard]] std::string run_in(State state);
    void write_state(State state);
    void write_moves(State state, bool with_loop);
    void write_cases(const Bytes& bytes, const std::string& statement);
    void end_switch();
    void write_match(std::uint32_t pattern);

    const GrammarGraph& graph_;
    const Names& names_;
    Code& code_;
    const Automaton automaton_;
    const Dfa dfa_;
    const CharacterClasses classes_;
    std::vector<CharacterClass> wide_;       // the classes that reach beyond ASCII
    std::vector<std::uint32_t> open_rules_;  // by state, which the lexicon numbers alike
    std::vector<std::string> nouns_;         // by pattern
    std::set<State> risky_;
    std::set<State> reached_;
    std::vector<State> unwritten_;
    std::set<std::uint32_t> matched_;
    std::set<std::uint32_t> backed_up_to_;
};

}  // namespace grd

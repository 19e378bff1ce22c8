// Seeded random grammars, as text for the engine and as plain BNF for the reference parser. The
// plain form is made here and not by the engine, so the two share nothing.
#pragma once

#include <optional>
#include <random>
#include <string>
#include <vector>

namespace grd::test {

inline constexpr std::string_view letters = "abc";

struct Symbol {
    char letter = 0;  // a token, or 0 for `rule`
    std::size_t rule = 0;
    bool is_guard = false;  // matches nothing, and not before `letter`
};
using Alternate = std::vector<Symbol>;

struct PlainRule {
    std::string name;  // empty if it stands for a bracket
    std::vector<Alternate> alternates;
    bool is_later_round = false;  // it stands for the rest of a loop
    // In an unbounded loop without a separator that may stop here: the rule for its rest.
    std::optional<std::size_t> open_rest;
    std::vector<std::size_t> preferred;  // the alternates that `|>` follows
};
using PlainGrammar = std::vector<PlainRule>;  // the start rule is first

struct Flavour {
    bool brackets = true;
    bool leads_with_tokens = false;  // which makes many grammars deterministic
    bool guards = false;
    bool preferences = false;
    bool permutations = false;  // some of which have a member that is refused
    bool templates = false;
};

// The same on every standard library, which the distributions are not.
class RandomSource {
public:
    explicit RandomSource(unsigned seed) : engine_(seed) {}
    // Uses up the bytes first, so that a fuzzer can steer it.
    explicit RandomSource(std::string_view bytes) : engine_(bytes.size()), bytes_(bytes) {}
    std::size_t below(std::size_t bound) {
        if (bytes_.empty()) return engine_() % bound;
        const auto byte = static_cast<unsigned char>(bytes_.front());
        bytes_.remove_prefix(1);
        return byte % bound;
    }

private:
    std::mt19937 engine_;
    std::string_view bytes_;
};

struct RandomGrammar {
    RandomGrammar(const RandomSource& source, Flavour flavour);
    RandomGrammar(unsigned seed, Flavour flavour) : RandomGrammar(RandomSource(seed), flavour) {}
    // Goes round the flavours.
    explicit RandomGrammar(unsigned seed) : RandomGrammar(seed, {seed % 4 != 0, seed % 3 == 0}) {}

    // Sentences, near misses and noise, of at most `longest` letters.
    [[nodiscard]] std::vector<std::string> inputs(std::size_t count, std::size_t longest);

    std::string text;
    PlainGrammar plain;
    RandomSource random;
};

// The sanitizers run ten times as slowly, and need only reach the code.
[[nodiscard]] constexpr unsigned scaled(unsigned count) {
#ifdef GRD_SANITIZED
    return count / 6;
#else
    return count;
#endif
}

// Every string of the letters, shortest first.
[[nodiscard]] std::vector<std::string> all_strings(std::size_t longest);

}  // namespace grd::test

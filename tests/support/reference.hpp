// The slow, plain answers that the engine must agree with: fixed points and exhaustive search, each
// written straight from its definition.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>

#include <map>
#include <optional>
#include <set>

#include "support/random_grammar.hpp"

namespace grd::test {

class ReferenceParser {
public:
    // With `open_ended`, the input is followed by whatever a rule needs.
    ReferenceParser(const PlainGrammar& grammar, std::string input, bool open_ended = false);

    [[nodiscard]] bool derives(std::size_t rule, std::size_t from, std::size_t to) const {
        return (ends_[rule][from] >> to & 1U) != 0;
    }
    [[nodiscard]] bool accepts() const { return derives(0, 0, input_.size()); }
    [[nodiscard]] std::vector<std::uint32_t> ends(std::size_t rule, std::size_t from) const;

    [[nodiscard]] std::string count();
    // The trees that go round no cycle, the preferred one first; nothing if there are too many.
    [[nodiscard]] std::optional<std::vector<std::string>> trees();

private:
    using Positions = std::uint64_t;
    using Count = boost::multiprecision::cpp_int;
    using Match = std::tuple<std::size_t, std::size_t, std::size_t>;
    using Trees = std::vector<std::string>;

    [[nodiscard]] Positions after(Symbol symbol, Positions from) const;
    [[nodiscard]] Positions after(const Alternate& items, std::size_t first, Positions from) const;
    // Where the item at `first` can end so that the rest ends at `to`; the longest first.
    [[nodiscard]] std::vector<std::size_t> splits(const Alternate& items, std::size_t first,
                                                  std::size_t from, std::size_t to) const;
    // Without those to which another that matches is preferred.
    [[nodiscard]] std::vector<Alternate> alternates_for(const Match& match) const;
    Count count_rule(const Match& match);
    Count count_items(const Alternate& items, std::size_t first, std::size_t from, std::size_t to);
    Trees list_rule(const Match& match, std::set<Match> above);
    Trees list_items(const Alternate& items, std::size_t first, std::size_t from, std::size_t to,
                     const std::set<Match>& above);

    const PlainGrammar& grammar_;
    std::string input_;
    bool open_ended_;
    std::vector<std::vector<Positions>> ends_;
    std::map<Match, std::optional<Count>> counts_;
    bool infinite_ = false;
    std::size_t work_ = 0;
};

struct ReferenceError {
    std::size_t at = 0;
    std::set<std::string> expected;
};
[[nodiscard]] ReferenceError reference_error(const PlainGrammar& grammar, const std::string& input);

// The textbook iteration, on the reduced grammar. '$' is the end of input.
struct ReferenceSets {
    explicit ReferenceSets(const PlainGrammar& grammar);

    std::vector<bool> productive;
    std::vector<bool> nullable;
    std::vector<bool> reachable;
    std::vector<bool> left_recursive;
    std::vector<std::set<char>> first;
    std::vector<std::set<char>> follow;
};

struct ReferenceLookahead {
    ReferenceLookahead(const PlainGrammar& grammar, std::size_t k);

    std::vector<std::set<std::string>> first;
    std::vector<std::set<std::string>> follow;
};

// For each rule, all that it derives up to a length.
[[nodiscard]] std::vector<std::set<std::string>> reference_languages(const PlainGrammar& grammar,
                                                                     std::size_t longest);

// Without unproductive alternates, and with A ::= A x | y as A ::= y L and L ::= x L | #.
[[nodiscard]] PlainGrammar with_loops(const PlainGrammar& grammar);
// Production mode as published, for a grammar without left recursion.
[[nodiscard]] std::optional<std::size_t> reference_production(const PlainGrammar& grammar,
                                                              const ReferenceSets& sets,
                                                              const std::string& input,
                                                              std::size_t rule, std::size_t from);

[[nodiscard]] std::set<std::string> names_of(const std::set<char>& tokens);

}  // namespace grd::test

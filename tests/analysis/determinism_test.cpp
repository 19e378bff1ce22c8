#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"
#include "tools/check/report.hpp"

namespace grd::test {
namespace {

constexpr std::size_t longest_tried = 6;

// The length of a shortest witness for each rule, by trying every string.
std::vector<std::optional<std::size_t>> shortest_witnesses(const PlainGrammar& plain) {
    const ReferenceSets sets(plain);
    const std::vector<std::set<std::string>> languages = reference_languages(plain, longest_tried);
    std::vector<std::optional<std::size_t>> shortest(plain.size());
    for (std::size_t rule = 0; rule < plain.size(); ++rule) {
        for (const std::string& longer : languages[rule]) {
            for (std::size_t end = 0; end < longer.size(); ++end) {
                if (!sets.follow[rule].contains(longer[end]) ||
                    !languages[rule].contains(longer.substr(0, end)))
                    continue;
                shortest[rule] = std::min(shortest[rule].value_or(longest_tried), longer.size());
            }
        }
    }
    return shortest;
}

void check_witness(const Language& language, const PlainGrammar& looped, RuleId id,
                   const Example& witness) {
    const std::string longer = letters_of(language.graph(), witness.tokens);
    if (longer.size() > 60) return;  // past what the reference can hold
    const ReferenceParser reference(looped, longer);
    REQUIRE(reference.derives(index_of(id), 0, longer.size()));
    REQUIRE(reference.derives(index_of(id), 0, witness.shared));
    REQUIRE(ReferenceSets(looped).follow[index_of(id)].contains(longer.at(witness.shared)));
}

struct Tally {
    std::map<Verdict, std::size_t> verdicts;
    std::size_t beyond_ell1 = 0;
};

void check_grammar(const RandomGrammar& grammar, Tally& tally) {
    const auto language = load(grammar.text);
    const Analysis& analysis = language->analysis();
    const Report report = examine(analysis, {}, {});
    const PlainGrammar looped = with_loops(grammar.plain);
    const auto shortest = shortest_witnesses(looped);
    const bool is_left_recursive =
        std::ranges::count(ReferenceSets(grammar.plain).left_recursive, true) > 0;
    for (const RuleId id : language->graph().rules.ids()) {
        INFO("rule " << language->graph().rules[id].name);
        const Determinism& determinism = report.determinism[phrase_of(id)];
        const auto wanted = shortest[index_of(id)];
        if (const auto& witness = determinism.witness) {
            check_witness(*language, looped, id, *witness);
            if (!is_left_recursive)
                REQUIRE(std::min(witness->tokens.size(), longest_tried + 1) ==
                        wanted.value_or(longest_tried + 1));
        }
        if (wanted) REQUIRE(determinism.verdict() != Verdict::yes);
        if (wanted) REQUIRE(determinism.none_below <= *wanted);
        if (is_left_recursive || !analysis.phrases[phrase_of(id)].reachable) continue;
        if (wanted) REQUIRE(determinism.verdict() == Verdict::no);
        ++tally.verdicts[determinism.verdict()];
    }
    // The reference has the brackets as rules, so this covers them too.
    if (std::ranges::any_of(shortest, [](auto length) { return length.has_value(); })) {
        REQUIRE(report.follow_determined != Verdict::yes);
        REQUIRE_FALSE(analysis.needs_no_folding());
    }
    tally.beyond_ell1 += analysis.needs_no_folding() && !analysis.deterministic() ? 1U : 0U;
}

std::string mode_of(const std::string& grammar) {
    return load_unfolded(grammar)->analysis().selects_production() ? "production" : "prototype";
}

}  // namespace

TEST_CASE("follow-determinism agrees with brute force on random grammars") {
    Tally tally;
    for (unsigned seed = 0; seed < scaled(1200); ++seed) {
        const RandomGrammar grammar(seed, {seed % 2 == 0, seed % 4 != 0});
        INFO("seed " << seed << "\n" << grammar.text);
        check_grammar(grammar, tally);
    }
    const std::size_t rules = tally.verdicts[Verdict::yes] + tally.verdicts[Verdict::no] +
                              tally.verdicts[Verdict::unknown];
    CAPTURE(rules, tally.verdicts[Verdict::no], tally.verdicts[Verdict::unknown]);
    CHECK(tally.verdicts[Verdict::no] > scaled(100));
    CHECK(tally.verdicts[Verdict::unknown] * 100 <= rules * 2);
    CHECK(tally.beyond_ell1 > scaled(100));
}

// These are the grammars of Johnstone and Scott's paper, unless they say otherwise.
TEST_CASE("grammars well beyond LL(1) select production mode") {
    CHECK(mode_of("A ::= B A | C | 'd' . B ::= 'a' 'b' 'b' | 'a' 'b' . C ::= 'c' | 'c' 'd' .") ==
          "production");
    CHECK(mode_of("S ::= 'a' A 'b' 'a' | 'a' B 'b' . A ::= 'a' B 'b' | # . B ::= 'a' A 'b' .") ==
          "production");
    CHECK(
        mode_of(
            "S ::= 'a' A 'b' | 'a' B 'b' 'b' . A ::= 'a' A 'b' | # . B ::= 'a' B 'b' 'b' | # .") ==
        "production");
    CHECK(mode_of("S ::= B A 'c' . A ::= 'a' | 'a' A . B ::= 'b' | 'b' 'a' .") == "prototype");
    // Nested shared prefixes, and a count that two rules must keep.
    CHECK(mode_of("E ::= T '+' E | T . T ::= F '*' T | F . F ::= '(' E ')' | 'n' .") ==
          "production");
    CHECK(mode_of("S ::= A 'b' . A ::= X 'c' | Y 'd' | X 'c' . X ::= 'a' X 'b' | 'e' . Y ::= 'a' Y "
                  "'b' 'b' | 'f' .") == "production");
}

TEST_CASE("a witness that is too long to write out is not taken for a proof") {
    const auto language = load("S ::= A 'a' . A ::= ('a')200000@200001# .");
    CHECK(examine(language->analysis(), {}, {}).follow_determined == Verdict::unknown);
}

}  // namespace grd::test

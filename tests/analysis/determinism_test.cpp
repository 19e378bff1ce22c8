#include <fmt/core.h>

#include "analysis/determinism/evident_extenders.hpp"
#include "analysis/determinism/pair_search.hpp"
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

// Up to six rules over a, b and c, with x and y as balanced brackets, and many calls at the ends of
// alternates. That is what the prover's short cuts are for, and what few random grammars have.
PlainGrammar nested_grammar(unsigned seed, bool has_guards) {
    RandomSource random(seed);
    PlainGrammar grammar(2 + random.below(5));
    const auto letter = [&] { return Symbol{letters[random.below(letters.size())]}; };
    const auto call = [&] { return Symbol{0, random.below(grammar.size())}; };
    for (std::size_t rule = 0; rule < grammar.size(); ++rule) {
        const Symbol next = rule + 1 < grammar.size() ? Symbol{0, rule + 1} : letter();
        const std::vector<Alternate> shapes{{{0, rule}, letter(), next},
                                            {next, letter(), call()},
                                            {letter(), call()},
                                            {call(), letter()},
                                            {{'x'}, call(), {'y'}},
                                            {{'x'}, call(), {'y'}, call()},
                                            {next, {'x'}, letter(), {'y'}},
                                            {{'x'}, {'x'}, {'y'}, call(), {'y'}},
                                            {letter(), call(), letter()},
                                            {}};
        grammar[rule] = {std::string(1, static_cast<char>('A' + rule)), {{next}}};
        for (std::size_t more = 1 + random.below(2); more > 0; --more) {
            Alternate items = shapes[random.below(shapes.size())];
            if (has_guards && random.below(3) == 0)
                items.insert(
                    items.begin() + static_cast<std::ptrdiff_t>(random.below(items.size() + 1)),
                    {letter().letter, 0, true});
            grammar[rule].alternates.push_back(items);
        }
    }
    return grammar;
}

std::string text_of_nested(const PlainGrammar& grammar) {
    std::string text;
    for (const PlainRule& rule : grammar) {
        text += rule.name + " ::=";
        for (const Alternate& items : rule.alternates) {
            for (const Symbol item : items) {
                text += item.is_guard ? " !" : " ";
                text += item.letter == 0 ? grammar[item.rule].name
                                         : std::string{'\'', item.letter, '\''};
            }
            text += &items == &rule.alternates.back() ? " .\n" : " |";
        }
    }
    return text;
}

// For each rule, the letters that extend one of its matches within a short string.
std::vector<std::set<char>> reference_extenders(const PlainGrammar& grammar) {
    PlainGrammar unguarded = grammar;
    for (PlainRule& rule : unguarded) {
        for (Alternate& items : rule.alternates)
            std::erase_if(items, [](Symbol item) { return item.is_guard; });
    }
    std::set<std::string> texts;
    for (const auto& language : reference_languages(unguarded, longest_tried))
        texts.insert(language.begin(), language.end());
    std::vector<std::set<char>> extenders(grammar.size());
    for (const std::string& text : texts) {
        const ReferenceParser reference(grammar, text);
        for (std::size_t rule = 0; rule < grammar.size(); ++rule) {
            for (std::size_t end = 0; end < text.size() && reference.derives(rule, 0, text.size());
                 ++end) {
                if (reference.derives(rule, 0, end)) extenders[rule].insert(text[end]);
            }
        }
    }
    return extenders;
}

std::string mode_of(const std::string& grammar) {
    return load(grammar)->analysis().needs_no_folding() ? "production" : "prototype";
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

TEST_CASE(
    "the extenders miss none that brute force finds, and the mode is the same however it is asked "
    "for") {
    std::size_t real = 0;
    std::size_t ruled_out = 0;
    for (unsigned seed = 0; seed < scaled(600); ++seed) {
        const PlainGrammar grammar = nested_grammar(seed, seed % 2 == 0);
        INFO("seed " << seed << "\n" << text_of_nested(grammar));
        const auto language = load_if_allowed(text_of_nested(grammar));
        if (!language) continue;
        const Analysis& analysis = language->analysis();
        const auto wanted = reference_extenders(grammar);
        for (const RuleId rule : language->graph().rules.ids()) {
            const TokenSet& found =
                analysis.proofs().extenders[FlatGrammar::symbol_of(phrase_of(rule))];
            for (const TokenId token : analysis.sets.return_follow(rule).members()) {
                const char letter = letters_of(language->graph(), {token})[0];
                const bool extends = wanted[index_of(rule)].contains(letter);
                INFO("rule " << language->graph().rules[rule].name << ", token " << letter);
                REQUIRE((found.contains(token) || !extends));
                real += extends ? 1U : 0U;
                ruled_out += found.contains(token) || token == end_of_input ? 0U : 1U;
            }
        }
        // A fresh analysis may stop its proof early.
        REQUIRE(Analysis(language->graph(), [](const std::string&) {}).selects_production() ==
                analysis.selects_production());
    }
    CHECK(real > scaled(1000));
    CHECK(ruled_out > scaled(1000));
}

TEST_CASE("each evident extender has a witness") {
    std::size_t witnessed = 0;
    for (unsigned seed = 0; seed < scaled(300); ++seed) {
        const RandomGrammar grammar(seed, {seed % 2 == 0, seed % 4 != 0});
        INFO("seed " << seed << "\n" << grammar.text);
        const auto language = load_if_allowed(grammar.text);
        if (!language) continue;
        const FlatGrammar flat =
            language->analysis().flattened(FlatGrammar::Loops::for_left_recursion);
        Extenders follows;
        for (const SymbolId symbol : flat.symbols()) follows.add(flat[symbol].follow);
        for (const auto& [symbol, tokens] :
             evident_extenders(flat, call_components(flat), follows)) {
            for (const TokenId token : tokens.members()) {
                TokenSet wanted = flat.no_tokens();
                wanted.insert(token);
                Budget budget(2'000);
                const SearchResult result = find_extension(flat, follows, symbol, wanted, budget);
                REQUIRE(!result.is_exhaustive());
                witnessed += result.example ? 1U : 0U;
            }
        }
    }
    CHECK(witnessed > scaled(300));
}

TEST_CASE("the usual obstacles to production mode are found before any search") {
    for (const char* const grammar :
         {"s ::= 'if' s | 'if' s 'else' s | 'x' .",
          "e ::= t { '+' t } . t ::= ID | '(' e ')' | 'let' ID '=' e 'in' e ."}) {
        INFO(grammar);
        const auto language = load(grammar);
        const Analysis& analysis = language->analysis();
        const Proofs proofs =
            prove_determinism(analysis.flattened(FlatGrammar::Loops::for_left_recursion),
                              analysis.phrases, analysis.conflicts, [&](const Proofs& so_far) {
                                  return !fold_calls(analysis.graph, analysis.sets,
                                                     analysis.recursion, so_far.extenders)
                                              .obstacles.empty();
                              });
        CHECK(!fold_calls(analysis.graph, analysis.sets, analysis.recursion, proofs.extenders)
                   .obstacles.empty());
        CHECK(proofs.steps == 0);
    }
}

// In the manner of Java, where a cast of a lambda leads from the top of the ladder back to its
// foot.
TEST_CASE("a ladder with a way back up has no unknown rule") {
    std::string grammar =
        "s ::= 'do' s 'while' '(' e0 ')' | 'case' e0 ':' s | e0 ';' | '{' { s } '}' .\n"
        "e0 ::= ID '->' e0 | e1 [ '?' e0 ':' e0 ] .\n";
    for (int level = 1; level <= 12; ++level) {
        grammar += fmt::format("e{0} ::= e{0} 'op{0}' e{1} | e{1} .\n", level, level + 1);
    }
    const auto language = load(grammar + "e13 ::= ID | '(' e0 ')' | '(' ID ')' ID '->' e0 .");
    const Report report = examine(language->analysis(), {}, {});
    for (const Determinism& determinism : report.determinism)
        CHECK(determinism.verdict() != Verdict::unknown);
    CHECK(report.determinism[phrase_of(language->graph().start)].verdict() == Verdict::yes);
    CHECK(std::ranges::count(report.diagnostics, "not-follow-determined", &Diagnostic::name) == 1);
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

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "analysis/sets/lookahead.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"
#include "tools/table/ell_table.hpp"
#include "tools/table/partition.hpp"

namespace grd::test {
namespace {

// From Korenjak's section 5.
constexpr const char* korenjak =
    "Z0 ::= Z1 A Z1 B . Z1 ::= 'a' C . A ::= 'b' | 'c' . B ::= 'c' | 'd' . C ::= C 'e' | 'e' .";

TableRun run_on(const ParseTable& table, const Language& language, const std::string& text) {
    return table.run(language.scanner().scan(*source_of(text), Keep::kinds), {});
}

// Even with conflicts, a run that meets none must be right. Returns whether the table has none.
bool check_against_interpreter(const ParseTable& table, const Language& language,
                               const Strings& texts) {
    const bool is_clean = table.conflicts().empty();
    for (const std::string& text : texts) {
        const Tokens tokens = language.scanner().scan(*source_of(text), Keep::kinds);
        const TableRun::End end = table.run(tokens, {}).end;
        const bool is_right = end == TableRun::End::at_conflict
                                  ? !is_clean
                                  : (end == TableRun::End::accepted) == language.accepts(tokens);
        if (!is_right) FAIL(table.title() << " is wrong on '" << text << "'");
    }
    return is_clean;
}

// The driver gets to a conflict on its example, or to an earlier one.
void check_examples(const ParseTable& table) {
    for (const TableConflict& conflict : table.conflicts()) {
        REQUIRE(conflict.input);
        Tokens tokens;
        for (const TokenId token : present(conflict.input)) tokens.kinds.push_back(token);
        for (const TokenId token : conflict.lookaheads[0]) tokens.kinds.push_back(token);
        if (tokens.kinds.back() != end_of_input) tokens.kinds.push_back(end_of_input);
        REQUIRE(table.run(tokens, {}).end == TableRun::End::at_conflict);
    }
}

RandomGrammar table_grammar(unsigned seed) {
    return {seed, {seed % 2 == 0, seed % 3 == 0, seed % 7 == 0}};
}

SymbolId symbol_named(const Language& language, const std::string& name) {
    return FlatGrammar::symbol_of(phrase_of(rule_named(language.graph(), name)));
}

}  // namespace

TEST_CASE("Heckmann's example has his table and takes his steps") {
    const auto language = load("sum ::= 'smd' { ( '+' | '-' ) 'smd' } .");
    const EllTable table(language->analysis(), {});
    REQUIRE(table.size() == 10);
    CHECK(table.cells(3) == ParseTable::Cells{{0, "3"},
                                              {1, "{ ( '+' | '-' ) 'smd' }"},
                                              {3, "star expansion 4"},
                                              {4, "star expansion 4"},
                                              {5, "empty shift"}});
    Strings actions;
    static_cast<void>(table.run(language->scanner().scan(*source_of("smd + smd"), Keep::kinds),
                                [&](const TableStep& step) { actions.push_back(step.action); }));
    CHECK(actions == Strings{"expansion 1", "product expansion 2", "shift", "star expansion 4",
                             "product expansion 2", "select 7", "shift", "shift", "empty shift",
                             "accept"});
}

TEST_CASE("Korenjak's example has his tables I to IV") {
    const auto language = load(korenjak);
    const LrGrammar grammar(language->analysis());
    const LrTable canonical(grammar, canonical_lr(grammar, 1, {}), {});
    const LrTable merged(grammar, partitioned_lr(grammar, {symbol_named(*language, "Z1")}, {}), {});
    CHECK(canonical.size() == 18);
    CHECK(canonical.cells(7) == ParseTable::Cells{{0, "7"}, {2, "r2"}, {3, "r2"}, {5, "s11"}});
    CHECK(merged.size() == 14);
    CHECK(merged.automaton().parts[0].states == 10);
    CHECK(merged.automaton().parts[1].states == 6);
    CHECK(merged.conflicts().empty());
    // The merged table finds this error later, but at the same token.
    CHECK(run_on(merged, *language, "aed").steps > run_on(canonical, *language, "aed").steps);
    CHECK(run_on(merged, *language, "aed").position == 2);
    CHECK(partition_automatically(grammar, {}, [](const std::string&) {})->size() == 14);
}

TEST_CASE("a partition can fail on an LR(1) grammar, and auto then retries") {
    const auto language =
        load("S ::= 'a' A 'c' | 'a' B 'd' | 'b' A 'd' | 'b' B 'c' . A ::= 'x' . B ::= 'x' .");
    const LrGrammar grammar(language->analysis());
    const LrTable failed(grammar, partitioned_lr(grammar, {symbol_named(*language, "A")}, {}), {});
    REQUIRE(failed.conflicts().size() == 2);
    CHECK(failed.conflicts()[0].parts == Strings{"A", "S"});
    CHECK(partition_automatically(grammar, {}, [](const std::string&) {})->conflicts().empty());
}

TEST_CASE("the ELL(1) driver accepts what the interpreter does, and its conflicts are check's") {
    const Strings texts = all_strings(4);
    std::size_t clean = 0;
    for (unsigned seed = 0; seed < scaled(1500); ++seed) {
        const RandomGrammar random = table_grammar(seed);
        const auto language = load_if_allowed(random.text);
        if (!language) continue;
        INFO("seed " << seed << "\n" << random.text);
        const Analysis& analysis = language->analysis();
        const EllTable table(analysis, {});
        const bool is_clean = check_against_interpreter(table, *language, texts);
        clean += is_clean ? 1 : 0;
        if (analysis.sets.has_guards()) continue;
        check_examples(table);
        // For check, a round that can be empty is a conflict even where the count is fixed.
        if (random.text.find("2@2") == std::string::npos) REQUIRE(is_clean == analysis.is_ell1());
        const FlatGrammar flat = analysis.flattened(FlatGrammar::Loops::as_written);
        REQUIRE(is_clean == !find_lookahead(flat, 1, Limits{}.lookahead_strings).clash);
    }
    CHECK(clean > scaled(300));
}

TEST_CASE("the LR(k) drivers accept what the interpreter does, and the classes nest") {
    const Strings texts = all_strings(4);
    std::array<std::size_t, 3> clean{};
    for (unsigned seed = 0; seed < scaled(800); ++seed) {
        const RandomGrammar random = table_grammar(seed);
        const auto language = load_if_allowed(random.text);
        if (!language) continue;
        INFO("seed " << seed << "\n" << random.text);
        const LrGrammar grammar(language->analysis());
        bool was_clean = false;
        for (std::size_t k = 0; k < clean.size(); ++k) {
            const LrTable table(grammar, canonical_lr(grammar, k, {}), {});
            const bool is_clean = check_against_interpreter(table, *language, texts);
            REQUIRE((is_clean || !was_clean));
            REQUIRE(is_lr(grammar, k, {}) == is_clean);
            if (k > 0 && !language->analysis().sets.has_guards()) check_examples(table);
            was_clean = is_clean;
            clean.at(k) += is_clean ? 1 : 0;
        }
    }
    CHECK((clean[0] > scaled(50) && clean[1] > clean[0] && clean[2] > clean[1]));
}

TEST_CASE("a partitioned table has the canonical table's language, and proves the grammar LR(1)") {
    const Strings texts = all_strings(5);
    std::size_t with_unions = 0;
    for (unsigned seed = 0; seed < scaled(2500); ++seed) {
        RandomGrammar random = table_grammar(seed);
        const auto language = load_if_allowed(random.text);
        if (!language) continue;
        INFO("seed " << seed << "\n" << random.text);
        const LrGrammar grammar(language->analysis());
        std::vector<SymbolId> starts;
        for (const SymbolId symbol : grammar.nonterminals()) {
            if (symbol != grammar.flat.start() && random.random.below(2) == 0)
                starts.push_back(symbol);
        }
        const LrTable merged(grammar, partitioned_lr(grammar, starts, {}), {});
        const bool is_lr1 = is_lr(grammar, 1, {}) == true;
        if (is_lr1)
            REQUIRE(partition_automatically(grammar, {}, [](const std::string&) {})
                        ->conflicted_states()
                        .empty());
        if (!merged.conflicted_states().empty()) continue;
        REQUIRE(is_lr1);
        check_against_interpreter(merged, *language, texts);
        with_unions += merged.automaton().union_states > 0 ? 1U : 0U;
    }
    CHECK(with_unions > scaled(15));
}

TEST_CASE("tables apply precedence only through the lowered grammar") {
    const auto language = load("LEFT('a') RIGHT('b') e ::= e 'a' e | e 'b' e | 'c' .");
    const LrGrammar written(language->written_analysis());
    const LrGrammar lowered(language->analysis());
    CHECK(is_lr(written, 1, {}) == false);
    CHECK(check_against_interpreter(LrTable(lowered, canonical_lr(lowered, 1, {}), {}), *language,
                                    all_strings(5)));
}

TEST_CASE("a vast table is refused") {
    Limits limits;
    limits.table_size.most = 100'000;
    const auto language = load("s ::= ( 'a' )0@2000000000# .");
    CHECK_THROWS_AS(EllTable(language->analysis(), limits), LimitError);
    CHECK_THROWS_AS(LrGrammar(language->analysis()), LimitError);
    CHECK(is_lr(LrGrammar(load("s ::= ( 'a' )0@300# .")->analysis()), 1, {}) == true);
    const auto brackets = load("s ::= { 'a' s 'b' | 'c' s 'd' | 'e' } .");
    CHECK_THROWS_AS(canonical_lr(LrGrammar(brackets->analysis()), 12, limits), LimitError);
}

}  // namespace grd::test

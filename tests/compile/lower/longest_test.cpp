#include <fmt/format.h>

#include <map>
#include <memory>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"
#include "tools/transform/transform.hpp"

namespace grd::test {
namespace {

using RuleMask = std::uint64_t;

// Counts the derivations that the definition of LONGEST leaves, by trying every split. The grammar
// must give the input finitely many.
class LongestReference {
public:
    LongestReference(const PlainGrammar& grammar, RuleMask longest, const std::string& input)
        : grammar_(grammar), longest_(longest), input_(input), plain_(grammar, input) {
        const ReferenceSets sets(grammar);
        for (std::size_t rule = 0; rule < grammar.size(); ++rule) form_of_.push_back(own_bit(rule));
        for (std::size_t round = 0; round < grammar.size(); ++round) {
            for (std::size_t rule = 0; rule < grammar.size(); ++rule) {
                for (const Alternate& items : grammar[rule].alternates) pass_on(sets, rule, items);
            }
        }
    }

    std::size_t count() { return count_rule(0, 0, input_.size(), 0); }

private:
    [[nodiscard]] RuleMask own_bit(std::size_t rule) const {
        return rule < 4 ? longest_ & (RuleMask{1} << rule) : 0;
    }

    void pass_on(const ReferenceSets& sets, std::size_t rule, const Alternate& items) {
        const auto is_solid = [&](const Symbol& item) {
            return !item.is_guard && (item.letter != 0 || !sets.nullable[item.rule]);
        };
        const auto solid = std::ranges::count_if(items, is_solid);
        for (const Symbol& item : items) {
            if (item.letter == 0 && solid == (is_solid(item) ? 1 : 0))
                form_of_[item.rule] |= form_of_[rule];
        }
    }

    [[nodiscard]] bool could_go_on(std::size_t rule, std::size_t from, std::size_t to) const {
        const std::string longer = input_.substr(from, to + 1 - from);
        return to < input_.size() &&
               ReferenceParser(grammar_, longer, true).derives(rule, 0, longer.size());
    }

    // `leads` has the LONGEST rules at whose left edge the match stands.
    std::size_t count_rule(std::size_t rule, std::size_t from, std::size_t to, RuleMask leads) {
        if (!plain_.derives(rule, from, to)) return 0;
        const auto key = std::tuple(rule, from, to, leads);
        if (const auto known = counts_.find(key); known != counts_.end()) return known->second;
        std::size_t count = 0;
        if ((own_bit(rule) & ~leads) == 0 || !could_go_on(rule, from, to)) {
            if (!grammar_[rule].name.empty()) leads |= form_of_[rule];
            for (const Alternate& items : grammar_[rule].alternates)
                count += count_items(items, 0, from, to, leads);
        }
        return counts_[key] = count;
    }

    [[nodiscard]] bool matches(Symbol item, std::size_t from, std::size_t to) const {
        if (item.is_guard) return from == to && input_[from] != item.letter;
        if (item.letter != 0) return to == from + 1 && input_[from] == item.letter;
        return plain_.derives(item.rule, from, to);
    }

    [[nodiscard]] bool rest_matches(const Alternate& items, std::size_t first, std::size_t from,
                                    std::size_t to) const {
        if (first == items.size()) return from == to;
        for (std::size_t middle = from; middle <= to; ++middle) {
            if (matches(items[first], from, middle) && rest_matches(items, first + 1, middle, to))
                return true;
        }
        return false;
    }

    std::size_t count_items(const Alternate& items, std::size_t first, std::size_t from,
                            std::size_t to, RuleMask leads) {
        if (first == items.size()) return from == to ? 1 : 0;
        const Symbol item = items[first];
        std::size_t count = 0;
        for (std::size_t middle = from; middle <= to; ++middle) {
            if (!matches(item, from, middle) || !rest_matches(items, first + 1, middle, to))
                continue;
            count += (item.letter == 0 ? count_rule(item.rule, from, middle, leads) : 1) *
                     count_items(items, first + 1, middle, to, middle == from ? leads : 0);
        }
        return count;
    }

    const PlainGrammar& grammar_;
    RuleMask longest_;
    std::string input_;
    ReferenceParser plain_;
    std::vector<RuleMask> form_of_;
    std::map<std::tuple<std::size_t, std::size_t, std::size_t, RuleMask>, std::size_t> counts_;
};

struct LongestGrammar {
    explicit LongestGrammar(unsigned seed)
        : random(seed, {.brackets = seed % 3 != 0,
                        .leads_with_tokens = seed % 4 == 0,
                        .guards = seed % 7 == 0,
                        .permutations = seed % 11 == 0}) {
        std::string names;
        for (std::size_t rule = 0; rule < 4 && rule < random.plain.size(); ++rule) {
            if (random.plain[rule].name.empty() || random.random.below(3) == 0) continue;
            longest |= RuleMask{1} << rule;
            names += " " + random.plain[rule].name;
        }
        text = fmt::format("{}\nLONGEST({})", random.text, names);
        Limits limits;
        limits.search_steps.most = 100'000;
        try {
            language = load(text, limits);
        } catch (const Failure& failure) {
            const std::string name = failure.diagnostics().back().name;
            is_refused = name == "inexact-longest";
            REQUIRE((is_refused || name.starts_with("bad-")));
        }
    }

    RandomGrammar random;
    RuleMask longest = 0;
    std::string text;
    std::shared_ptr<const Language> language;
    bool is_refused = false;
};

TEST_CASE("LONGEST leaves the derivations of its definition on random grammars") {
    std::size_t loaded = 0;
    std::size_t refused = 0;
    std::size_t narrowed = 0;
    for (unsigned seed = 0; seed < scaled(600); ++seed) {
        INFO("seed " << seed);
        LongestGrammar grammar(seed);
        refused += grammar.is_refused ? 1U : 0U;
        if (!grammar.language) continue;
        ++loaded;
        // The reference leaves every left operand alone.
        if (std::ranges::any_of(grammar.language->graph().rules, &Rule::has_guarded_ends)) continue;
        const bool is_proved = grammar.language->analysis().selects_production();
        bool has_lost = false;
        for (const std::string& input : grammar.random.inputs(25, 7)) {
            INFO("input '" << input << "'\n" << grammar.text);
            const std::string before = ReferenceParser(grammar.random.plain, input).count();
            if (before == "infinite") continue;
            const std::size_t wanted =
                LongestReference(grammar.random.plain, grammar.longest, input).count();
            Parse parse(*grammar.language, source_of(input), Mode::prototype, Keep::kinds);
            if (grammar.language->graph().is_longest_judged_with_guards) {
                REQUIRE((parse.accepted() || wanted == 0));
                continue;
            }
            REQUIRE(parse.accepted() == (wanted > 0));
            // A cycle that guards always bar still counts as endless.
            if (wanted > 0 && parse.count() != "infinite")
                REQUIRE(parse.count() == std::to_string(wanted));
            has_lost |= before != std::to_string(wanted);
            if (!is_proved) continue;
            Parse produced(*grammar.language, source_of(input), Mode::production, Keep::kinds);
            REQUIRE(produced.accepted() == (wanted > 0));
            if (wanted == 0) continue;
            REQUIRE(sexp_of(*produced.preferred_tree()) == sexp_of(*parse.preferred_tree()));
        }
        narrowed += has_lost ? 1U : 0U;
    }

    CHECK(narrowed > scaled(15));
    CHECK(refused < loaded / 2);
}

TEST_CASE("the rewrites keep what LONGEST means") {
    std::size_t rewrites = 0;
    for (unsigned seed = 0; seed < scaled(300); ++seed) {
        LongestGrammar grammar(seed);
        if (!grammar.language) continue;
        INFO("seed " << seed << "\n" << grammar.text);
        Diagnostics notes;
        std::string text;
        try {
            text = transform(grammar.language->written_graph(),
                             {seed % 2 == 0, seed % 3 == 0, seed % 5 < 2, seed % 7 < 3}, {}, notes);
        } catch (const Failure& failure) {
            REQUIRE(failure.diagnostics().back().name == "restricted-left-recursion");
            continue;
        }
        ++rewrites;
        const auto rewritten = load(text);
        for (const std::string& input : all_strings(4)) {
            INFO("input '" << input << "'\n" << text);
            REQUIRE(Parse(*rewritten, source_of(input), Mode::prototype, Keep::kinds).accepted() ==
                    Parse(*grammar.language, source_of(input), Mode::prototype, Keep::kinds)
                        .accepted());
        }
    }
    CHECK(rewrites > scaled(100));
}

TEST_CASE("LONGEST bars a token only after the matches that it continues") {
    const std::string grammar =
        "LONGEST(e) s ::= { ID '=' e | p } . e ::= e '+' t | t . t ::= p | INTEGER | '{' s '}' ."
        "p ::= p '(' e ')' | p '{' '}' | '(' e ')' | ID .";
    CHECK(count_of(grammar, "a = b (c)") == "1");
    CHECK(count_of(grammar, "a = 1 + b {} (c)") == "1");
    CHECK(accepts(grammar, "a = b + 1 (c)"));
    CHECK(accepts(grammar, "a = { x = 1 (y) } (c)"));
    CHECK(faults_of(grammar).empty());
}

TEST_CASE("LONGEST leaves the grouping of operators to their levels") {
    const std::string grammar =
        "LONGEST(e) LEFT('+' '-') LEFT('*') s ::= { e } . e ::= e ( '+' | '-' | '*' ) e | '-' e | "
        "ID .";
    CHECK(tree_of(grammar, "a - b - c d") ==
          R"((s (e (e (e "a") "-" (e "b")) "-" (e "c")) (e "d")))");
    CHECK(count_of(grammar, "a * b - c * - d - e") == "1");
    CHECK(load(grammar)->analysis().selects_production());

    const std::string chained =
        "LONGEST(e) NONASSOC('>') LEFT('+') s ::= '<' e '>' . e ::= e ( '>' | '+' ) e | ID .";
    CHECK(accepts(chained, "< a > b >"));
    CHECK_FALSE(accepts(chained, "< a + b >"));
}

TEST_CASE("LONGEST settles an open range and a bare return") {
    const std::string range =
        "LONGEST(range) s ::= { range } . range ::= t '..' [ t ] | t . t ::= ID | '{' s '}' .";
    CHECK(count_of(range, "a .. { b } c .. d") == "1");
    CHECK(load(range)->analysis().selects_production());

    const std::string jump =
        "LONGEST(jump) RIGHT('return') LEFT('-') e ::= e '-' e | '-' e | jump | ID ."
        "jump ::= 'return' [ e ] .";
    CHECK(tree_of(jump, "return - a") == R"((e (jump "return" (e "-" (e "a")))))");
    CHECK(count_of(jump, "a - return - b - c") == "1");
}

TEST_CASE("LONGEST holds for the open end of a left operand") {
    for (const std::string forms :
         {"e '..' [ e ] | 'return' [ e ]", "e '..' e | e '..' | 'return' e | 'return'"}) {
        const std::string grammar =
            "LONGEST(e) RIGHT('return') NONASSOC('..') LEFT('-') LEFT('*') LEFT('(') b ::= '{' { e "
            "';' } '}' ."
            "e ::= " +
            forms + " | e '-' e | e '*' e | '-' e | e '(' e ')' | '(' e ')' | 'if' e b | b | ID .";
        INFO(grammar);
        CHECK(tree_of(grammar, "{ a .. - b; }") ==
              R"((b "{" (e (e "a") ".." (e "-" (e "b"))) ";" "}"))");
        CHECK(count_of(grammar, "{ return - a .. (b); return; a ..; if a .. { } { }; }") == "1");
        CHECK_FALSE(accepts(grammar, "{ if return { }; }"));
        CHECK(load(grammar)->analysis().selects_production());
        CHECK(faults_of(grammar).empty());
    }
}

TEST_CASE("LONGEST gives an else to the nearest if") {
    for (const std::string forms : {"'if' ID s [ 'else' s ]", "'if' ID s | 'if' ID s 'else' s"}) {
        const std::string grammar =
            "LONGEST(s) s ::= " + forms + " | 'while' ID s | '{' { s } '}' | ID ';' .";
        CHECK(tree_of(grammar, "if a if b c; else d;") ==
              R"((s "if" "a" (s "if" "b" (s "c" ";") "else" (s "d" ";"))))");
        CHECK(count_of(grammar, "if a while w if b c; else if d e; else f; else g;") == "1");
        CHECK(load(grammar)->analysis().selects_production());
    }
}

TEST_CASE("LONGEST works through indirect left recursion, templates and characters") {
    const std::string prefix =
        "LONGEST(p) s ::= { v '=' p | p } . p ::= v | c | '(' p ')' . v ::= ID | p '.' ID ."
        "c ::= p '(' p ')' .";
    CHECK(count_of(prefix, "a.b(c).d = e (f) (g)") == "1");
    CHECK(
        count_of("LONGEST(some) s ::= some('a') some(( 'a' | 'b' )) . TEMPLATE some(x) ::= { x } .",
                 "a a b a") == "1");
    CHECK(count_of("SCANNERLESS LONGEST(word) s ::= { word | ' ' } . word ::= /[a-z]+/ | /[0-9]/ .",
                   "ab c1d") == "1");
}

TEST_CASE("LONGEST is refused where it is not exact, and is still a name") {
    CHECK(faults_of("LONGEST(a) s ::= a 'y' . a ::= 'x' 'y' .") == Strings{"1:9 idle-longest"});
    CHECK(faults_of("LONGEST(s) s ::= 'b' | 'c' s s .") == Strings{"1:9 idle-longest"});
    CHECK(faults_of("LONGEST(b) s ::= 'x' .") == Strings{"1:9 undefined-name"});
    CHECK(faults_of("LONGEST(a) s ::= a 't' . a ::= ( 'x' | 'y' ) 'z' | 'x' 'z' 't' .") ==
          Strings{"1:9 inexact-longest"});
    CHECK(faults_of("LONGEST(a) s ::= a 'y' . a ::= [ 'x' ] a 'y' | 'z' .") ==
          Strings{"1:9 inexact-longest"});
    CHECK(accepts("s ::= LONGEST ( 'b' ) . LONGEST ::= 'a' .", "a b"));
    CHECK(accepts("s ::= LONGEST ( s | 'b' ) . LONGEST = 'a' .", "a a b"));
}

}  // namespace
}  // namespace grd::test

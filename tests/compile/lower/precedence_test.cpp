#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/random_grammar.hpp"
#include "text/wording.hpp"
#include "tools/transform/transform.hpp"

namespace grd::test {
namespace {

enum class OperatorForm { infix, prefix, postfix, mixfix };

struct Sign {
    char token;
    OperatorForm form;
    std::size_t level;

    [[nodiscard]] bool opens_left() const { return form != OperatorForm::prefix; }
    [[nodiscard]] bool opens_right() const { return form != OperatorForm::postfix; }
    // A mixfix operator is `a ? b : c`.
    [[nodiscard]] std::string between(const std::string& left, const std::string& right) const {
        return fmt::format("{} '{}' {}{}", opens_left() ? left : "", token,
                           form == OperatorForm::mixfix ? "e ':' " : "",
                           opens_right() ? right : "");
    }
};

// A random table of operators, as declarations, as a ladder of rules, and as a filter on all trees.
class OperatorTable {
public:
    OperatorTable(unsigned seed, bool fits_a_ladder) : random_(seed), sides_(1 + random_.below(4)) {
        for (Associativity& side : sides_) side = static_cast<Associativity>(random_.below(5) % 3);
        for (const char token : std::string("+*^!~?").substr(0, 2 + random_.below(5)))
            signs_.push_back({token,
                              random_.below(2) == 0 ? OperatorForm::infix
                                                    : static_cast<OperatorForm>(random_.below(4)),
                              random_.below(sides_.size())});
        if (!fits_a_ladder) return;
        // In a ladder, an operand is never weaker than its operator.
        for (Sign& sign : signs_) {
            if (sign.form == OperatorForm::prefix || sign.form == OperatorForm::postfix)
                sign.level = sides_.size() + (sign.form == OperatorForm::prefix ? 0 : 1);
        }
        sides_.insert(sides_.end(), {Associativity::right, Associativity::left});
    }

    // With `followed`, an operator token can also follow the expression, which rules out climbing.
    [[nodiscard]] std::string declared(bool followed) const {
        std::string text = "s ::= e";
        for (const Sign& sign : signs_)
            text += followed ? fmt::format(" | ';' e '{}' ';'", sign.token) : "";
        text += " .\ne ::= 'n' | '(' e ')'";
        for (const Sign& sign : signs_) text += " | " + sign.between("e", "e");
        text += " .\n";
        for (std::size_t level = 0; level < sides_.size(); ++level) {
            text += fmt::format("{}(level{}",
                                std::array{"LEFT", "RIGHT", "NONASSOC"}[index_of(sides_[level])],
                                level);
            for (const Sign& sign : signs_)
                text += sign.level == level ? fmt::format(" '{}'", sign.token) : "";
            text += ")\n";
        }
        return text;
    }

    [[nodiscard]] std::string ladder() const {
        std::string text =
            fmt::format("s ::= e . e ::= e0 . e{} ::= 'n' | '(' e ')' .\n", sides_.size());
        for (std::size_t level = 0; level < sides_.size(); ++level) {
            const auto operand = [&](Associativity side) {
                return fmt::format("e{}", sides_[level] == side ? level : level + 1);
            };
            text += fmt::format("e{} ::= e{}", level, level + 1);
            for (const Sign& sign : signs_)
                text += sign.level == level ? " | " + sign.between(operand(Associativity::left),
                                                                   operand(Associativity::right))
                                            : "";
            text += " .\n";
        }
        return text;
    }

    // Aasa's definition: every operator on an operand's inner edge binds first.
    [[nodiscard]] bool allows(const SyntaxTree& tree) const {
        return std::ranges::all_of(nodes_of(tree), [&](const SyntaxTree::Node& node) {
            const Sign* sign = sign_of(tree, node);
            return sign == nullptr ||
                   ((!sign->opens_left() || edge_binds_first(tree, tree.children(node).front(),
                                                             *sign, Associativity::left)) &&
                    (!sign->opens_right() || edge_binds_first(tree, tree.children(node).back(),
                                                              *sign, Associativity::right)));
        });
    }

    // Recurses `depth` deep.
    std::string expression(std::size_t depth) {
        if (depth == 0 || random_.below(5) == 0) return "n";
        if (random_.below(8) == 0) return "(" + expression(depth - 1) + ")";
        const Sign sign = signs_[random_.below(signs_.size())];
        std::string text = sign.opens_left() ? expression(depth - 1) : "";
        text += sign.token;
        if (sign.form == OperatorForm::mixfix) text += expression(depth / 2) + ":";
        return sign.opens_right() ? text + expression(depth - 1) : text;
    }

    std::string input() {
        std::string text = expression(3);
        if (random_.below(5) == 0) text.erase(random_.below(text.size()), 1);
        return text;
    }

private:
    [[nodiscard]] const Sign* sign_of(const SyntaxTree& tree, const SyntaxTree::Node& node) const {
        for (const SyntaxTree::Node& child : tree.children(node)) {
            if (!child.is_token()) continue;
            const auto sign = std::ranges::find(signs_, tree.text(child)[0], &Sign::token);
            return sign == signs_.end() ? nullptr : &*sign;
        }
        return nullptr;
    }

    [[nodiscard]] bool edge_binds_first(const SyntaxTree& tree, const SyntaxTree::Node& operand,
                                        const Sign& outer, Associativity side) const {
        const bool is_left = side == Associativity::left;
        const Sign* inner = sign_of(tree, operand);
        if (inner == nullptr || !(is_left ? inner->opens_right() : inner->opens_left()))
            return true;
        return (inner->level > outer.level ||
                (inner->level == outer.level && sides_[outer.level] == side)) &&
               edge_binds_first(
                   tree, is_left ? tree.children(operand).back() : tree.children(operand).front(),
                   outer, side);
    }

    RandomSource random_;
    std::vector<Associativity> sides_;
    std::vector<Sign> signs_;
};

// Brackets round each node of several children, which leaves out a ladder's unit rules.
std::string grouping(const SyntaxTree& tree) {
    std::string text;
    tree.walk(
        [&](const SyntaxTree::Node& node, std::size_t, bool) {
            text += node.is_token() ? tree.text(node) : node.child_count > 1 ? "[" : "";
        },
        [&](const SyntaxTree::Node& node) { text += node.child_count > 1 ? "]" : ""; });
    return text;
}

// The grouping and the count, or the error's place and expected tokens.
std::string outcome(const Language& language, const std::string& input, Mode mode) {
    Parse parse(language, source_of(input), mode, Keep::kinds);
    const auto& error = parse.error();
    if (!error) return grouping(*parse.preferred_tree()) + " " + parse.count();
    Strings expected = error->expected;
    std::erase(expected, "';'");
    std::ranges::sort(expected);
    return fmt::format("{} {}", parse.error_position(), joined(expected, " "));
}

TEST_CASE("declared precedence gives the answers of the ladder of rules") {
    for (unsigned seed = 0; seed < scaled(250); ++seed) {
        OperatorTable table(seed, true);
        INFO(table.declared(false) << table.ladder());
        const auto climbing = load(table.declared(false));
        const auto followed = load(table.declared(true));
        const auto ladder = load(table.ladder());
        REQUIRE(climbing->analysis().needs_no_folding());
        for (int i = 0; i < 25; ++i) {
            const std::string input = table.input();
            INFO(input);
            const std::string wanted = outcome(*ladder, input, Mode::prototype);
            REQUIRE(outcome(*climbing, input, Mode::prototype) == wanted);
            REQUIRE(outcome(*climbing, input, Mode::production) == wanted);
            REQUIRE(outcome(*followed, input, Mode::prototype) == wanted);
        }
    }
}

TEST_CASE("weak prefix and postfix operators keep exactly the trees that precedence allows") {
    std::size_t chosen = 0;
    for (unsigned seed = 0; seed < scaled(250); ++seed) {
        OperatorTable table(seed, false);
        const std::string text = table.declared(false);
        INFO(text);
        const auto plain = load(text.substr(0, text.rfind(".\n") + 1));
        const auto climbing = load(text);
        const auto followed = load(table.declared(true));
        Diagnostics notes;
        const auto rewritten = load(
            transform(climbing->written_graph(),
                      {.remove_left_recursion = seed % 2 == 0, .left_factor = true, .to_bnf = true},
                      {}, notes));
        REQUIRE(climbing->analysis().needs_no_folding());
        for (int i = 0; i < 15; ++i) {
            const std::string input = table.expression(3);
            INFO(input);
            Strings allowed;
            Parse all(*plain, source_of(input), Mode::prototype, Keep::kinds);
            if (all.list_trees(200, [&](const SyntaxTree& tree) {
                    if (table.allows(tree)) allowed.push_back(grouping(tree) + " 1");
                }))
                continue;
            REQUIRE((allowed.size() == 1 || text.find("NONASSOC") != std::string::npos));
            REQUIRE(Parse(*rewritten, source_of(input), Mode::prototype, Keep::kinds).accepted() ==
                    !allowed.empty());
            const std::string answer = outcome(*followed, input, Mode::prototype);
            if (!allowed.empty()) REQUIRE(allowed == Strings{answer});
            REQUIRE(outcome(*climbing, input, Mode::prototype) == answer);
            REQUIRE(outcome(*climbing, input, Mode::production) == answer);
            chosen += all.is_ambiguous() ? 1U : 0U;
        }
    }
    CHECK(chosen > scaled(1000));
}

TEST_CASE("an operator is found in a group, in a rule of tokens, and in a rule of its own") {
    const std::string levels = " LEFT('+' '-') LEFT('*') RIGHT(NEG)";
    const auto grouped = [&](const std::string& rules, const std::string& input) {
        return outcome(*load(rules + levels), input, Mode::prototype);
    };
    const std::string minus = " | '-' e PREC(NEG) | 'n' .";
    CHECK(grouped("e ::= e ('+' | '*' | '-') e" + minus, "n-n*-n+n") == "[[n-[n*[-n]]]+n] 1");
    CHECK(grouped("e ::= e op e" + minus + " op ::= '+' | '*' | '-' .", "n-n*-n+n") ==
          "[[n-[n*[-n]]]+n] 1");
    CHECK(
        grouped("e ::= sum | product" + minus + " sum ::= e ('+' | '-') e . product ::= e '*' e .",
                "n-n*-n+n") == "[[n-[n*[-n]]]+n] 1");
    CHECK(grouped("e ::= e '+' e | e e PREC('*') | 'n' .", "nnn+nn") == "[[[nn]n]+[nn]] 1");
    CHECK(grouped("SCANNERLESS e ::= e w '+' w e | e w '*' w e | 'n' . w ::= /_*/ .", "n+n*n") ==
          "[n+[n*n]] 1");
}

TEST_CASE("a declaration removes no sentence where an operator has a second role") {
    CHECK(count_of("e ::= e '|' e | e '*' e | '|' e '|' | 'n' . LEFT('|') LEFT('*')", "|n*n|*n") ==
          "1");
    CHECK(count_of("s ::= { e } . e ::= e '-' e | '-' e | 'n' . LEFT('-')", "n-n-n") == "4");
    CHECK(count_of("e ::= e '+' e | e '*' e | e '%' e | 'n' . LEFT('+') LEFT('*')", "n+n*n%n") ==
          "3");
}

TEST_CASE("faulty declarations are reported") {
    CHECK(faults_of("e ::= e '+' e | '+' e PREC(UP) . LEFT('+') RIGHT('+' '%')") ==
          Strings{"1:28 undefined-name", "1:50 defined-twice", "1:54 unused-level"});
    CHECK(faults_of("e ::= ( e PREC('+') ) .") == Strings{"1:11 bad-arguments"});
    CHECK(faults_of("e ::= ( 'a' |> 'b' ) .") == Strings{"1:14 bad-preference"});
    CHECK(faults_of("e ::= e |> 'b' .") == Strings{"1:7 bad-preference"});
    CHECK(faults_of("e ::= < 'a' |> . LEFT ::= PREC . PREC ::= 'p' .").empty());
}

}  // namespace

}  // namespace grd::test

// What a program can ask of a tree.
#include <algorithm>
#include <grd/grammar.hpp>
#include <ranges>
#include <set>
#include <thread>

#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/random_grammar.hpp"
#include "text/file.hpp"

namespace grd::test {
namespace {

static_assert(std::ranges::forward_range<TreeNode::Children>);

Tree parsed(const std::string& grammar, const std::string& text) {
    return present(
        present(Grammar::from_text(grammar).grammar).parse(text, {.recover = true}).tree);
}

std::string bracketed(const TreeNode& top) {
    std::string text;
    top.walk(
        [&](TreeNode node) {
            text +=
                (text.empty() ? "" : " ") + (node.is_token() ? '"' + std::string(node.text()) + '"'
                                                             : "(" + std::string(node.name()));
        },
        [&](TreeNode node) { text += node.is_token() ? "" : ")"; });
    return text;
}

// As a formatter that changes nothing would write it, with its comments in angle brackets if asked.
std::string written_back(const Tree& tree, bool marks_comments = false) {
    std::string text;
    const auto add = [&](const std::vector<Skipped>& pieces) {
        for (const Skipped& piece : pieces) {
            text += piece.is_comment && marks_comments ? "<" + std::string(piece.text) + ">"
                                                       : std::string(piece.text);
        }
    };
    std::optional<TreeNode> last;
    tree.root().walk([&](TreeNode node) {
        if (!node.is_token()) return;
        add(node.skipped_before());
        text += node.text();
        if (!node.text().empty()) last = node;
    });
    add(last.value_or(tree.root()).skipped_after());
    return text;
}

// Every tree that some sequence of choices gives.
std::multiset<std::string> all_rebuilt(const Tree& tree) {
    std::multiset<std::string> trees;
    Choices choices;
    do {
        trees.insert(bracketed(tree.rebuilt(
                                       [&](const std::vector<Tree>& readings) {
                                           return choices.choose(readings.size());
                                       },
                                       1000)
                                   .root()));
    } while (choices.advance());
    return trees;
}

// The trees that differ from this one by the other readings of one node.
std::vector<std::string> with_other_readings(const Tree& tree) {
    std::vector<std::string> trees;
    const std::string whole = bracketed(tree.root());
    std::size_t offset = 0;
    tree.root().walk([&](TreeNode node) {
        offset = whole.find_first_of("(\"", offset);
        const std::size_t length = bracketed(node).size();
        REQUIRE(node.is_ambiguous() == !node.other_readings().empty());
        for (const Tree& other : node.other_readings())
            trees.push_back(std::string(whole).replace(offset, length, bracketed(other.root())));
        offset += node.is_token() ? length : 1;
    });
    return trees;
}

}  // namespace

TEST_CASE("a node knows its kind, names, place and relatives") {
    const Grammar grammar =
        present(Grammar::from_text("call ::= name:callee '(' ( name:argument )0@0',' ')' -> apply "
                                   ". name ::= word . word ::= /[a-zé]+/ .")
                    .grammar);
    const Tree tree = present(grammar.parse("f(é,\r\n  bé)").tree);
    const TreeNode call = tree.root();
    CHECK(call.label() == "apply");
    CHECK(call.kind() == grammar.kind_of("call"));
    CHECK(call.child(1).kind() == grammar.kind_of("'('"));
    CHECK(call.child(1).kind() != call.child(3).kind());
    CHECK_FALSE(grammar.kind_of("apply"));
    CHECK(present(call.child("callee")).text() == "f");
    CHECK_FALSE(call.child(0).child("callee"));
    CHECK_THROWS_AS(call.child("calee"), std::out_of_range);
    CHECK(std::ranges::distance(call.children()) == 6);

    const auto range = call.children("argument");
    const std::vector<TreeNode> arguments(range.begin(), range.end());
    REQUIRE(arguments.size() == 2);
    CHECK(arguments[1].field() == "argument");
    CHECK(arguments[0].end_place().column == 4);
    CHECK(arguments[1].begin_place().line == 2);
    CHECK(arguments[1].begin_place().column == 3);
    CHECK(arguments[1].end_place().column == 5);

    std::vector<TreeNode> path;
    call.walk(
        [&](TreeNode node) {
            CHECK(node.parent() == (path.empty() ? std::nullopt : std::optional(path.back())));
            path.push_back(node);
        },
        [&](TreeNode /*node*/) { path.pop_back(); });
}

TEST_CASE("a very deep tree is walked, flattened and climbed") {
    const std::size_t depth = scaled(120'000);
    std::size_t parents = 0;
    parsed("s ::= s 'a' | 'a' .", std::string(depth, 'a')).root().walk([&](TreeNode node) {
        parents += node.parent() ? 1U : 0U;
    });
    CHECK(parents == (2 * depth) - 1);
    CHECK(parsed("INLINE(l) s ::= l:item . l ::= 'a' l | .", std::string(depth, 'a'))
              .root()
              .child_count() == depth);
}

TEST_CASE("tokens and skipped text give back the input") {
    const std::string comments = R"(SKIP(/#[^\n]*/ /\/\*.*?\*\//s) s ::= { ID } .)";
    CHECK(written_back(parsed(comments, " /* a */ x # b \r\n/*c*//*d*/y\n# e"), true) ==
          " </* a */> x <# b> \r\n</*c*/></*d*/>y\n<# e>");
    CHECK(written_back(parsed(comments, "# only\n"), true) == "<# only>\n");
    CHECK(written_back(parsed(comments, "x ? /* a */ 1 y # b")) == "x ? /* a */ 1 y # b");
    CHECK(written_back(parsed(R"(BYTES SKIP(/#[^\n]*/) s ::= { ID } .)", "a #\xFF\x80\nb"), true) ==
          "a <#\xFF\x80>\nb");

    const std::string modes =
        "lexer grammar L; OPEN: '\"' -> pushMode(S); ID: [a-z]+; C: '#' ~[\\n]* -> skip; W: [ \\n] "
        "-> skip;"
        "mode S; CLOSE: '\"' -> popMode; TEXT: ~[\"%]+; NOTE: '%' [a-z]* -> skip;";
    CHECK(written_back(parsed(modes, "a # \"\n\"# %no x\" #y"), true) ==
          "a <# \">\n\"# <%no> x\" <#y>");

    const Grammar python =
        present(Grammar::from_file(GRD_SOURCE_DIR "/samples/python/python.bnf").grammar);
    CHECK(written_back(
              present(python.parse("# a\n\nif x: # b\n  # c\n  y = (1, # d\n 2) + \\\n 3\n\n# e\nz")
                          .tree),
              true) == "<# a>\n\nif x: <# b>\n  <# c>\n  y = (1, <# d>\n 2) + \\\n 3\n\n<# e>\nz");
    const std::string lua =
        read_file(GRD_SOURCE_DIR "/samples/lua/example.lua", Limits().input_megabytes);
    CHECK(written_back(
              present(present(Grammar::from_file(GRD_SOURCE_DIR "/samples/lua/lua.bnf").grammar)
                          .parse(lua)
                          .tree)) == lua);
}

TEST_CASE("choices and other readings give the trees that listing does, on random grammars") {
    std::size_t ambiguous = 0;
    for (unsigned seed = 0; seed < scaled(1800); ++seed) {
        RandomGrammar grammar(seed, {seed % 4 != 0, seed % 3 == 0, seed % 5 == 1, seed % 5 == 2});
        const auto language = load_if_allowed(grammar.text);
        if (!language) continue;
        const Grammar loaded = present(Grammar::from_text(grammar.text).grammar);
        for (const std::string& input : grammar.inputs(6, 6)) {
            INFO("seed " << seed << ", input '" << input << "'\n" << grammar.text);
            Parse parse(*language, source_of(input), Mode::prototype, Keep::kinds_and_spans);
            std::multiset<std::string> listed;
            if (!parse.accepted() ||
                parse.list_trees(40, [&](const SyntaxTree& tree) { listed.insert(sexp_of(tree)); }))
                continue;
            const Tree tree = present(loaded.parse(input).tree);
            REQUIRE(bracketed(tree.rebuilt([](const std::vector<Tree>&) { return 0U; }).root()) ==
                    bracketed(tree.root()));
            REQUIRE(all_rebuilt(tree) == listed);
            if (parse.count() == "infinite") continue;
            const std::vector<std::string> others = with_other_readings(tree);
            REQUIRE(others.empty() == (listed.size() == 1));
            for (const std::string& other : others) REQUIRE(listed.contains(other));
            ambiguous += others.empty() ? 0U : 1U;
        }
    }
    CHECK(ambiguous > scaled(400));
}

TEST_CASE("the function that chooses sees each spot once, in the order of the input") {
    const std::string items = "d ::= ID '*' ID ';' . p ::= ID '*' ID ';' . b ::= '{' s '}' .";
    for (const std::string list :
         {"s ::= { d | p | b } .", "s ::= d s | p s | b s | .", "s ::= s ( d | p | b ) | ."}) {
        INFO(list);
        std::string seen;
        const Tree tree = parsed(list + items, "a * b; { c * d; } e * f;")
                              .rebuilt([&](const std::vector<Tree>& readings) {
                                  REQUIRE(readings.size() == 2);
                                  const TreeNode other = readings[1].root().child(0);
                                  seen += std::string(readings[0].root().child(0).name()) +
                                          std::string(other.name()) + ":" +
                                          std::string(other.text());
                                  return other.text()[0] == 'c' ? 1U : 0U;
                              });
        CHECK(seen == "dp:a * b;dp:c * d;dp:e * f;");
        std::string chosen;
        tree.root().walk([&](TreeNode node) {
            chosen += node.name() == "d" || node.name() == "p" ? node.name() : "";
        });
        CHECK(chosen == "dpd");
    }
    CHECK_THROWS_AS(
        parsed("s ::= 'a' | 'a' .", "a").rebuilt([](const std::vector<Tree>&) { return 2U; }),
        std::out_of_range);
}

TEST_CASE("a reading that ends in a tail call is shown whole") {
    const Tree tree = parsed("s ::= 'if' s | 'if' s 'else' s | ID .", "if if a else b");
    const Tree other = tree.rebuilt([](const std::vector<Tree>& readings) {
        for (const Tree& reading : readings) CHECK(reading.root().text() == "if if a else b");
        return 1U;
    });
    CHECK(other.root().child_count() == 4);
    CHECK(bracketed(other.root().other_readings().at(0).root()) == bracketed(tree.root()));
}

TEST_CASE("an ambiguous node that is taken out leaves its readings to the one that stands for it") {
    const std::string rules = "s ::= '(' t ')' . t ::= x | y . x ::= ID ID . y ::= ID ID .";
    const Tree tree = parsed("COLLAPSE(t) " + rules, "(a b)");
    CHECK_FALSE(tree.root().is_ambiguous());
    std::vector<std::string> names(4);
    std::vector<std::jthread> threads;
    threads.reserve(names.size());
    for (std::string& name : names)
        threads.emplace_back(
            [&] { name = tree.root().child(1).other_readings().at(0).root().name(); });
    threads.clear();
    CHECK(names == Strings(4, "y"));
    CHECK(parsed("INLINE(t x) " + rules, "(a b)").root().is_ambiguous());
}

TEST_CASE("an error is formatted as the command prints it") {
    const ParseResult result = present(Grammar::from_text("s ::= 'a' 'b' .").grammar)
                                   .parse("a\ta", {.input_name = "in.txt"});
    CHECK(format_error(result.errors.at(0).diagnostic) ==
          "in.txt:1:3: error: unexpected 'a' in s; expected 'b'\n    1 | a    a\n      |      ^\n");
}

}  // namespace grd::test

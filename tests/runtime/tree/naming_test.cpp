// Fields, labels, INLINE and COLLAPSE. The reference is the same grammar without them, in which a
// rule of its own stands for each field and each label.
#include <fmt/format.h>

#include <grd/grammar.hpp>
#include <map>
#include <sstream>

#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/random_grammar.hpp"

namespace grd::test {
namespace {

struct NamedNode {
    std::string name;
    std::string field{};
    std::string label{};
    std::vector<NamedNode> children{};
};

NamedNode copy_of(const TreeNode& node) {
    NamedNode copy{std::string(node.is_token() ? node.text() : node.name()),
                   std::string(node.field()), std::string(node.label())};
    for (const TreeNode child : node.children()) copy.children.push_back(copy_of(child));
    return copy;
}

std::string with_names(const NamedNode& node) {
    std::string text = (node.field.empty() ? "" : node.field + ":") + node.name +
                       (node.label.empty() ? "" : "#" + node.label);
    for (const NamedNode& child : node.children)
        text += (&child == node.children.data() ? "(" : " ") + with_names(child);
    return node.children.empty() ? text : text + ")";
}

std::string named_tree(const std::string& grammar, const std::string& text) {
    const ParseResult result =
        present(Grammar::from_text(grammar).grammar).parse(text, {.recover = true});
    return with_names(copy_of(present(result.tree).root()));
}

class NamedGrammar {
public:
    explicit NamedGrammar(RandomGrammar& grammar) {
        std::istringstream words(grammar.text);
        std::size_t depth = 0;
        std::string before;
        for (std::string word; words >> word; before = word) {
            const bool is_head = before.empty() || before == ".";
            const bool is_item =
                (word[0] == '\'' || std::isupper(word[0]) != 0) && !is_head && before != "!";
            if (word.size() == 1 &&
                std::string_view("([{<").find(word[0]) != std::string_view::npos)
                ++depth;
            if (std::string_view(")]}>").find(word[0]) != std::string_view::npos) --depth;
            if (depth == 0 && (word[0] == '|' || word == ".") && grammar.random.below(2) == 0)
                add_label();
            if (is_head && grammar.random.below(4) == 0)
                add_form(word, grammar.random.below(2) == 0);
            if (is_item && grammar.random.below(3) == 0) {
                add_field(word);
            } else {
                named += " " + word;
                plain += " " + word;
            }
        }
        named += directives_;
        plain += helpers_;
    }

    // What a node of the plain grammar's tree becomes.
    [[nodiscard]] std::vector<NamedNode> expected(NamedNode node, bool is_root) const {
        if (node.name[0] == 'f') {
            node.children[0].field = node.name;
            return expected(node.children[0], false);
        }
        for (NamedNode& child : std::exchange(node.children, {})) {
            if (child.name[0] == 'l') {
                node.label = child.name;
                continue;
            }
            for (NamedNode& kept : expected(std::move(child), false))
                node.children.push_back(std::move(kept));
        }
        const auto form = is_inlined_.find(node.name);
        if (form == is_inlined_.end() || (form->second ? is_root : node.children.size() != 1))
            return {node};
        for (NamedNode& child : node.children) {
            if (!form->second || child.field.empty()) child.field = node.field;
        }
        return node.children;
    }

    std::string named;
    std::string plain;

private:
    void add_label() {
        named += fmt::format(" -> l{}", ++count_);
        plain += fmt::format(" l{}", count_);
        helpers_ += fmt::format("\nl{} ::= .", count_);
    }
    void add_field(const std::string& item) {
        named += fmt::format(" {}:f{}", item, ++count_);
        plain += fmt::format(" f{}", count_);
        helpers_ += fmt::format("\nf{} ::= {} .", count_, item);
    }
    void add_form(const std::string& rule, bool is_inlined) {
        is_inlined_[rule] = is_inlined;
        directives_ += fmt::format("\n{}({})", is_inlined ? "INLINE" : "COLLAPSE", rule);
    }

    std::size_t count_ = 0;
    std::string directives_;
    std::string helpers_;
    std::map<std::string, bool> is_inlined_;
};

}  // namespace

TEST_CASE("names and forms give the reference's trees on random grammars") {
    std::array<std::size_t, 2> sentences{};  // plain and ambiguous
    for (unsigned seed = 0; seed < scaled(2400); ++seed) {
        RandomGrammar grammar(seed, {seed % 4 != 0, seed % 3 != 0, seed % 5 == 1, seed % 5 == 2});
        const NamedGrammar pair(grammar);
        const auto named = Grammar::from_text(pair.named).grammar;
        const auto plain = Grammar::from_text(pair.plain).grammar;
        INFO("seed " << seed << "\n" << pair.named << "\n" << pair.plain);
        REQUIRE(named.has_value() == plain.has_value());
        if (!named || !plain) continue;
        for (const std::string& input : grammar.inputs(8, 10)) {
            INFO("input '" << input << "'");
            const ParseResult wanted = plain->parse(input, {.count_derivations = true});
            const ParseResult found = named->parse(input, {.count_derivations = true});
            REQUIRE(found.derivations == wanted.derivations);
            if (!wanted.accepted || wanted.derivations == "infinite") continue;
            REQUIRE(with_names(copy_of(present(found.tree).root())) ==
                    with_names(pair.expected(copy_of(present(wanted.tree).root()), true).at(0)));
            ++sentences[wanted.derivations == "1" ? 0 : 1];
        }
    }
    CHECK(sentences[0] > scaled(2400));
    CHECK(sentences[1] > scaled(300));
}

TEST_CASE("names last through tail calls, precedence, shaping and recovery") {
    CHECK(named_tree("s ::= l:all . l ::= ID:head l:tail -> more | -> none .", "a b") ==
          "s(all:l#more(head:a tail:l#more(head:b tail:l#none)))");
    CHECK(named_tree("RIGHT('return') LEFT('+') e ::= e:l '+' e:r -> add | 'return' [ e:value ] -> "
                     "ret | ID -> var .",
                     "return a + b") == "e#ret(return value:e#add(l:e#var(a) + r:e#var(b)))");
    CHECK(named_tree("PRECEDENCE('then') PRECEDENCE('else') s ::= 'then' s:yes -> short | 'then' "
                     "s:yes 'else' s:no -> long | ID .",
                     "then then a else b") ==
          "s#short(then yes:s#long(then yes:s(a) else no:s(b)))");
    CHECK(named_tree("s ::= ( '+' | '-':minus ):sign ( ID )@',':name .", "+ a, b") ==
          "s(sign:+ name:a , name:b)");
    CHECK(named_tree("TREE s ::= ID:l '='^^ t:r . t ::= ID -> leaf .", "a = b") ==
          "=(l:a r:t#leaf(b))");
    CHECK(named_tree("SCANNERLESS s ::= /[a-z]+/:word '!'?:bang -> cry .", "ab!") ==
          "s#cry(word:ab bang:!)");
    CHECK(named_tree("INLINE(t) s ::= 'let' t ';' -> let . t ::= ID:name '=' INTEGER:value .",
                     "let = 1;") == "s#let(let name:<error> = value:1 ;)");
}

TEST_CASE("names do not undo a ladder of unit rules") {
    const auto language =
        load("s ::= a:l '+' a:r . a ::= b:x -> y . b ::= ID:name -> variable | '(' s ')' .");
    Parse parse(*language, source_of("x + y"), Mode::prototype, Keep::kinds_and_spans);
    CHECK(parse.preferred_tree()->cells.size() == 4);
}

TEST_CASE("a name that is misplaced or has no effect is reported") {
    CHECK(faults_of("s ::= ( 'a' -> x ) .") == Strings{"1:13 bad-label"});
    CHECK(faults_of("s ::= 'a' -> x 'b' .").size() == 1);
    CHECK(faults_of("INLINE(t) s ::= 'a' .") == Strings{"1:8 undefined-name"});
    CHECK(faults_of("INLINE(t) COLLAPSE(t) s ::= t . t ::= 'a' .") ==
          Strings{"1:20 defined-twice"});
    CHECK(faults_of("DESCRIBE('b' \"a b\") s ::= 'a' .") == Strings{"1:10 undefined-name"});
    CHECK(faults_of("INLINE(s) s ::= 'a' .") == Strings{"1:11 no-effect"});
    CHECK(faults_of("INLINE(t) s ::= t . t ::= 'a' -> x .") == Strings{"1:27 no-effect"});
    CHECK(faults_of("COLLAPSE(s) s ::= 'a' < 'b' > .") == Strings{"1:13 no-effect"});
    CHECK(faults_of("COLLAPSE(s) s ::= 'a' -> x | 'b' [ 'c' ] -> y .") ==
          Strings{"1:19 no-effect"});
}

TEST_CASE("names past the limit are left out, and long lists keep theirs") {
    std::string grammar = "s ::= { t:list } -> all . t ::= 'a':first";
    for (std::uint32_t field = 0; field < max_node_names; ++field)
        grammar += fmt::format(" | '{0}':f{0}", field);
    CHECK(faults_of(grammar).size() == 1);
    CHECK(named_tree(grammar, "4092 4094") == "s#all(list:t(f4092:4092) list:t(4094))");
    for (const std::size_t length : {254U, 255U, 256U}) {
        const Tree tree = present(
            present(Grammar::from_text("s ::= { t:row } . t ::= { 'a' } ';' -> all .").grammar)
                .parse(std::string(length - 1, 'a') + ";" + std::string(length, 'a') + ";")
                .tree);
        CHECK(tree.root().child(0).child_count() == length);
        CHECK(tree.root().child(1).child_count() == length + 1);
        CHECK(tree.root().child(1).label() == "all");
        CHECK(tree.root().child(1).field() == "row");
    }
}

TEST_CASE("old grammars keep their meaning beside the new names") {
    CHECK(named_tree("s ::= ( 'a' ):t . t ::= 'b' .", "a b") == "s(a t(b))");
    CHECK(faults_of("s ::= ( 'a' ):t . t ::= 'b' .") == Strings{"1:15 no-effect"});
    CHECK(named_tree("s ::= INLINE COLLAPSE . INLINE ::= 'a' . COLLAPSE = 'b' .", "a b") ==
          "s(INLINE(a) b)");
}

}  // namespace grd::test

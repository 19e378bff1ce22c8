#include <fmt/format.h>

#include <array>
#include <memory>
#include <string>
#include <utility>

#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace grd::test {
namespace {

// The grammar is named `file`, and its notation is left to be told.
class Foreign {
public:
    Foreign(const std::string& file, const std::string& text)
        : language_(Language::load(file, text, {}, warnings_)) {}

    [[nodiscard]] Notation notation() const { return language_->graph().notation; }

    [[nodiscard]] std::string tree(const std::string& text) const {
        Parse parse(*language_, source_of(text), Mode::prototype, Keep::kinds);
        if (!parse.accepted()) return "rejected";
        return sexp_of(*parse.preferred_tree()) + (parse.count() == "1" ? "" : " and more");
    }

    // A sign for each text: + if it is accepted.
    [[nodiscard]] std::string verdicts(const Strings& texts) const {
        std::string signs;
        for (const std::string& text : texts) signs += tree(text) == "rejected" ? '-' : '+';
        return signs;
    }

    [[nodiscard]] Strings warnings() const {
        Strings names;
        for (const Diagnostic& warning : warnings_) names.push_back(warning.name);
        return names;
    }

private:
    Diagnostics warnings_;
    std::shared_ptr<const Language> language_;
};

std::string first_error(const std::string& file, const std::string& text) {
    try {
        static_cast<void>(Foreign(file, text));
    } catch (const Failure& failure) {
        const Diagnostic& fault = failure.diagnostics().front();
        return fmt::format("{}:{} {}", fault.location.line, fault.location.column, fault.name);
    }
    return "none";
}

}  // namespace

TEST_CASE("ANTLR: the order of alternates is precedence") {
    const Foreign grammar("g.txt",
                          R"(grammar G; options { caseInsensitive = true; } @header { x = "}"; }
        s returns [int v] : e EOF ;
        e : <assoc=right> a=e '^' b+=e # Power | '-' e # Minus | e op=('*'|'/') e { f(); } # Times | {p()}? 'n' # Atom ;
        WS : [ \t]+ -> skip ;)");
    CHECK(grammar.notation() == Notation::antlr);
    CHECK(
        grammar.tree("-N^n^n*n/n") ==
        R"t((s (e (e (e "-" (e (e "N") "^" (e (e "n") "^" (e "n")))) "*" (e "n")) "/" (e "n"))))t");
    CHECK(grammar.warnings() == Strings{"ignored-predicate"});
}

TEST_CASE("ANTLR: sets of tokens, lazy loops and the end of the input") {
    const Foreign grammar("g.g4", R"(grammar G;
        s : '<' ~('>' | NOTE)* '>' .*? NOTE EOF ;
        NOTE : '#' .*? ('\n' | EOF) ; WORD : [\p{Lu}]+ ; OTHER : 'x'..'z' ;)");
    CHECK(grammar.verdicts({"<ÄBx<>>#a", "<>#a\n#b\n", "<#a\n>#", "<ä>#"}) == "++--");
    CHECK(first_error("g.g4", "grammar G;\ns : A ;\nA : 'a' -> explode ;") == "3:12 unsupported");
    CHECK(first_error("g.g4", "grammar G;\ns : t ;") == "2:5 undefined-name");
}

TEST_CASE("ABNF: case, counts, numbers and core rules") {
    const Foreign grammar(
        "rfc.txt",
        "   Top = 2*3DIGIT [ \"ab\" ] ; remark\r\n      / %s\"Q\" 0\"z\" %d65.66\r\n"
        "   top =/ 2%x3B1-3B2 *1%b1000011\r\n   far = <anything at all>\r\n");
    CHECK(grammar.notation() == Notation::abnf);
    CHECK(grammar.verdicts({"12", "123aB", "QAB", "αβC", "1", "1234", "qAB", "QzAB", "Qab", "α",
                            "1 2"}) == "++++-------");
    CHECK(first_error("g.abnf", "a = b\nb = <words>\n") == "2:5 unsupported");
    CHECK(first_error("g.abnf", "a = \"x\"\nA = \"y\"\n") == "2:1 defined-twice");
}

TEST_CASE("W3C EBNF: differences, classes and constraints") {
    const Foreign xml("xml.bnf", R"(
[15] Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->' | PI [ wfc: Anything ]
[16] PI      ::= '<?' Target (#x20 (Char* - (Char* '?>' Char*)))? '?>'  /* a remark */
[17] Target  ::= [a-zA-Z]+ - (('X' | 'x') ('M' | 'm') ('L' | 'l'))
[2]  Char    ::= #x9 | [#x20-#xD7FF])");
    CHECK(xml.notation() == Notation::w3c);
    CHECK(xml.verdicts({"<!-- a-b -->", "<?xmls a?b?>", "<!-- a--b -->", "<?xMl?>", "<?a ?>?>"}) ==
          "++---");

    const Foreign turtle("t.ebnf",
                         "[1] doc ::= ( 'a' NAME )*\n@terminals\n[2] NAME ::= LETTER+\n[3] LETTER "
                         "::= [a-z]\n@pass ::= [ ]+ | '#' [^#xA]*");
    CHECK(turtle.verdicts({"a bc a aa # x", "a a", "abc"}) == "+--");
}

TEST_CASE("ISO 14977 and Wirth EBNF") {
    const Foreign iso("g.ebnf", R"((* a (* nested *) remark *)
        signed number = (/ '-' /), 2 * digit, (: digit - "0" :) ! 'x', { 'y' }- ;
        digit = "0" | "1" / "2" .)");
    CHECK(iso.notation() == Notation::iso);
    CHECK(iso.verdicts({"-0012", "xyy", "0", "000", "x"}) == "++---");
    CHECK(first_error("g.ebnf", "a = ? white space ? ;") == "1:5 unsupported");

    const Foreign wirth("g.txt", "list = item { \",\" item } .\nitem = \"a\" … \"c\" [ `!` ] .\n");
    CHECK(wirth.verdicts({"a,b!,c", "a,d", "a b"}) == "+--");
}

TEST_CASE("Yacc: declarations, actions and precedence") {
    const Foreign grammar("g.y", R"(%{ char brace = '}'; /* %% */ %}
        %union { int n; }
        %define api.pure full
        %token <n> NUM 300 LE "<=" IF ELSE
        %nonassoc LE
        %left '-'
        %precedence NEG THEN
        %precedence ELSE
        %start s
        %%
        e[out] : e "<=" e | e '-' e { $$ = "}"; } | '-' e %prec NEG | { mid(); } NUM
        s : IF s %prec THEN | IF s ELSE s | e '\x3b' | '{' o '}' ;
        o : %empty | s
        %%
        int main() { % ' })");
    CHECK(grammar.tree("- NUM - NUM;") == R"t((s (e (e "-" (e "NUM")) "-" (e "NUM")) ";"))t");
    CHECK(grammar.tree("IF IF {} ELSE {}") ==
          R"t((s "IF" (s "IF" (s "{" (o) "}") "ELSE" (s "{" (o) "}"))))t");
    CHECK(grammar.verdicts({"NUM <= NUM;", "NUM <= NUM <= NUM;"}) == "+-");
    CHECK(first_error("g.y", "%%\ns : missing ;") == "2:5 undefined-name");
}

TEST_CASE("textbook BNF") {
    const Foreign arrows("g.txt", "E → T E'\nE' -> + T E' | ε\nT -> ( E )\n  | id\n");
    CHECK(arrows.notation() == Notation::textbook);
    CHECK(arrows.tree("id+id") == R"t((E (T "id") (E' "+" (T "id") (E'))))t");
    CHECK(arrows.verdicts({"(id + id) + id", "id id"}) == "+-");

    const Foreign angles("g.bnf",
                         "<whole number> ::= <digit> | <whole number> <digit> | < <digit> "
                         ">\n<digit> ::= 0 | \"1\"\n");
    CHECK(angles.verdicts({"0110", "<1>", "2"}) == "++-");
    CHECK(first_error("g.bnf", "<a> ::= <b> x\n") == "1:9 undefined-name");

    CHECK(Foreign("g.txt", "S -> aSb | A\nA -> λ | c").verdicts({"aacbb", "", "aab"}) == "++-");
}

TEST_CASE("no reader recurses without a limit") {
    const std::string opening(100'000, '(');
    for (const auto& [file, head] :
         std::to_array<std::pair<const char*, const char*>>({{"g.g4", "grammar G; s : "},
                                                             {"g.abnf", "a = "},
                                                             {"g.ebnf", "a ::= "},
                                                             {"g.ebnf", "a = "}}))
        CHECK_THROWS_AS(Foreign(file, head + opening), LimitError);
}

}  // namespace grd::test

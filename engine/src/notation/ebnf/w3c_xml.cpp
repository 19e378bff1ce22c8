#include "notation/ebnf/w3c_xml.hpp"

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace grd::ebnf {
namespace {

// Each uses only those above it.
constexpr std::string_view xml_productions =
    R"(Char ::= [#x9#xA#xD#x20-#xD7FF#xE000-#xFFFD#x10000-#x10FFFF]
S ::= [#x20#x9#xD#xA]+
NCNameStartChar ::= [A-Z_a-z] | [#xC0-#xD6#xD8-#xF6#xF8-#x2FF#x370-#x37D#x37F-#x1FFF#x200C-#x200D]
    | [#x2070-#x218F#x2C00-#x2FEF#x3001-#xD7FF#xF900-#xFDCF#xFDF0-#xFFFD#x10000-#xEFFFF]
NCNameChar ::= NCNameStartChar | [-.0-9#xB7#x300-#x36F#x203F-#x2040]
NameStartChar ::= ':' | NCNameStartChar
NameChar ::= ':' | NCNameChar
Name ::= NameStartChar NameChar*
Nmtoken ::= NameChar+
NCName ::= NCNameStartChar NCNameChar*
QName ::= NCName ( ':' NCName )?
PITarget ::= Name - ( [Xx] [Mm] [Ll] )
CharRef ::= '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';'
)";

void change_all_expressions(W3cGrammar& grammar, const std::function<void(Expression&)>& change) {
    for (auto* section : {&grammar.rules, &grammar.terminals, &grammar.passes}) {
        for (Production& production : *section) production.body.change_each(change);
    }
}

// The bodies have no names in them, so they cannot clash with the grammar's own.
std::map<std::string, Expression> read_xml_productions(GrammarBuilder& builder) {
    TextCursor text(builder, builder.graph().files.add(std::make_shared<Source>(
                                 "<productions of XML>", std::string(xml_productions))));
    std::map<std::string, Expression> bodies;
    W3cGrammar xml = parse_w3c(text);
    for (Production& production : xml.rules) {
        production.body.change_each([&](Expression& part) {
            if (part.kind == Expression::Kind::name) part = bodies.at(part.text);
        });
        bodies[production.name] = std::move(production.body);
    }
    return bodies;
}

// Empty if the address is of another document.
std::string linked_xml_production(std::string_view address) {
    constexpr std::array documents{"xml", "REC-xml", "xml-names", "REC-xml-names"};
    for (const std::string document : documents) {
        for (const char* anchor : {"#NT-", "/#NT-"}) {
            const std::string prefix = "w3.org/TR/" + document + anchor;
            if (const std::size_t at = address.find(prefix); at != std::string_view::npos)
                return std::string(address.substr(at + prefix.size()));
        }
    }
    return "";
}

bool is_negated_class(const Expression& part, const GrammarGraph& graph) {
    return part.kind == Expression::Kind::characters && graph.text(part.where).starts_with("[^");
}

// Nothing unless it is a choice of characters and of classes without `^`.
std::optional<CodePointSet> listed_characters(const Expression& body, const GrammarGraph& graph) {
    using enum Expression::Kind;
    CodePointSet set;
    bool is_list = true;
    body.for_each([&](const Expression& part) {
        const std::u32string codes = to_code_points(part.text);
        if (part.kind == literal && codes.size() == 1) {
            set.add({codes[0], codes[0]});
        } else if (part.kind == characters && !is_negated_class(part, graph)) {
            set.add(part.characters);
        } else if (part.kind != choice && (part.kind != sequence || part.parts.size() != 1)) {
            is_list = false;
        }
    });
    return is_list ? std::optional(set) : std::nullopt;
}

}  // namespace

void follow_links_to_xml(W3cGrammar& grammar, GrammarBuilder& builder) {
    std::map<std::string, Expression> bodies;
    change_all_expressions(grammar, [&](Expression& part) {
        if (part.kind != Expression::Kind::prose) return;
        const std::string name = linked_xml_production(part.text);
        if (!name.empty() && bodies.empty()) bodies = read_xml_productions(builder);
        if (const auto found = bodies.find(name); found != bodies.end())
            part = {.kind = Expression::Kind::choice,
                    .where = part.where,
                    .parts = found->second.parts};
    });
}

// A `Char` that lacks some of printable ASCII is an ordinary rule that happens to have the name.
void narrow_negations_to_char(W3cGrammar& grammar, const GrammarGraph& graph) {
    Expression definitions{.kind = Expression::Kind::choice};
    for (const auto* section : {&grammar.rules, &grammar.terminals}) {
        for (const Production& production : *section) {
            if (production.name == "Char") definitions.parts.push_back(production.body);
        }
    }
    const CodePointSet others =
        listed_characters(definitions, graph).value_or(CodePointSet()).complement();
    if (others.overlaps({' ', '~'})) return;
    change_all_expressions(grammar, [&](Expression& part) {
        if (is_negated_class(part, graph)) part.characters = part.characters.without(others);
    });
}

}  // namespace grd::ebnf

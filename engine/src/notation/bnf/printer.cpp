#include "notation/bnf/printer.hpp"

#include <fmt/core.h>

#include <array>
#include <cstdint>
#include <string_view>

#include "notation/writing/printer.hpp"
#include "text/wording.hpp"

namespace grd::bnf {
namespace {

std::string print_action(const Action& action) {
    return "[*" + action.code + "*]" + (action.pass == 0 ? "" : fmt::format("@{}", action.pass));
}

std::string print_promotion(Promotion promotion) {
    constexpr std::array<std::string_view, 5> marks{"", "^", "^^", "^^^", "^_"};
    return std::string(marks[static_cast<std::size_t>(promotion)]);
}

class BnfPrinter final : public Printer {
public:
    BnfPrinter() : Printer({.empty = "#", .end = "$"}) {}

private:
    Printed any(const Expression& expression) override {
        const Annotations& annotations = annotations_of(expression);
        const std::string action = annotations.action ? print_action(*annotations.action) : "";
        if (expression.kind == Expression::Kind::action) return {action};
        Printed printed = Printer::any(expression);
        if (!annotations.arguments.empty())
            printed.text += "(" + joined(annotations.arguments, ", ") + ")";
        const std::string clause = action + print_promotion(annotations.promotion);
        if (!annotations.field.empty() || (expression.is_bracket() && !clause.empty()))
            printed.text += ":" + annotations.field;
        printed.text += clause;
        if (!annotations.borrowed.empty()) printed.text += " PREC(" + annotations.borrowed + ")";
        if (!annotations.label.empty()) printed.text += " -> " + annotations.label;
        return printed;
    }

    Printed literal(const std::string& text) override { return {in_quotes(text)}; }
    Printed characters(const CodePointSet& set) override { return {"/" + set.as_class() + "/"}; }
    Printed in_any_case(const std::string& text) override {
        return {"/" + as_regex(Expression::literal(text, {}, true)) + "/"};
    }

    // The one difference that is exported to this notation is a guard's: the empty string, but not
    // what it bars.
    Printed difference(const Expression& /*whole*/, const Expression& barred) override {
        return {"!" + print(barred, Binding::atom), Binding::sequence};
    }

    Printed repeat(const Expression& repeat) override {
        return {write_bracket(print(repeat.parts[0]), repeat.min, repeat.max,
                              repeat.separator().empty() ? "" : print(repeat.separator()[0]))};
    }
};

}  // namespace

std::string write_bracket(const std::string& body, std::uint32_t min, std::uint32_t max,
                          const std::string& separator) {
    if (separator.empty() && min <= 1 && max == 1)
        return min == 0 ? "[ " + body + " ]" : "( " + body + " )";
    if (separator.empty() && min <= 1 && max == unbounded)
        return min == 0 ? "{ " + body + " }" : "< " + body + " >";
    return fmt::format("( {} ){}@{}{}", body, min, max == unbounded ? 0 : max,
                       separator.empty() ? "#" : separator);
}

std::string print(const Expression& expression) {
    return BnfPrinter().print(expression);
}

std::vector<std::string> print_alternates(const Expressions& alternates) {
    std::vector<std::string> texts;
    std::uint32_t chain_before = 0;
    for (const Expression& alternate : alternates) {
        const std::uint32_t chain = annotations_of(alternate).chain;
        const char* const bar = chain != 0 && chain == chain_before ? "|> " : "| ";
        texts.push_back((texts.empty() ? "" : bar) +
                        BnfPrinter().print(alternate, Binding::sequence));
        chain_before = chain;
    }
    return texts;
}

std::string write_node(const GrammarGraph& graph, NodeId id) {
    Expression syntax = expression_of(graph, id);
    if (syntax.kind == Expression::Kind::action) return "#";
    syntax.change_each([](Expression& part) {
        part.annotations.reset();
        std::erase_if(part.parts,
                      [](const Expression& item) { return item.kind == Expression::Kind::action; });
    });
    return print(syntax);
}

std::string write_items(const GrammarGraph& graph, NodeId sequence, std::size_t first,
                        std::size_t most) {
    const NodeList& items = graph.nodes[sequence].children;
    std::vector<std::string> parts;
    for (std::size_t i = first; i < items.size() && parts.size() < most; ++i) {
        if (graph.nodes[items[i]].kind != NodeKind::action)
            parts.push_back(write_node(graph, items[i]));
    }
    return joined(parts, " ");
}

std::string write_terminal(const Terminal& terminal) {
    if (!terminal.names.empty()) return terminal.names.front();
    if (!terminal.declaration.empty()) return terminal.declaration;
    if (terminal.kind != TerminalKind::literal) return terminal.spelling;
    if (!terminal.spelling.empty()) return in_quotes(terminal.spelling);
    // A class of characters from a hidden rule. As a regex, it is safe from CASE_INSENSITIVE.
    return "/" + terminal.pattern.characters.as_class() + "/";
}

}  // namespace grd::bnf

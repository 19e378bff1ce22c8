#include <fmt/core.h>

#include <array>

#include "notation/bnf/printer.hpp"
#include "text/wording.hpp"
#include "tools/transform/edit_writer.hpp"

namespace grd {
namespace {

std::string write_terminal(const Draft& draft, TerminalId id) {
    const auto given = draft.token_names.find(id);
    return given == draft.token_names.end() ? bnf::write_terminal(draft.graph.terminals[id])
                                            : given->second;
}

std::string write_action(const Action& action) {
    return "[*" + action.code + "*]" + (action.pass == 0 ? "" : fmt::format("@{}", action.pass));
}

std::string write_promotion(Promotion promotion) {
    constexpr std::array<std::string_view, 5> marks{"", "^", "^^", "^^^", "^_"};
    return std::string(marks[static_cast<std::size_t>(promotion)]);
}

}  // namespace

std::string write_alternate(const Draft& draft, const Alternate& items) {
    std::vector<std::string> parts;
    parts.reserve(items.size());
    for (const Item& item : items) parts.push_back(write_item(draft, item));
    std::erase(parts, "");
    return parts.empty() ? "#" : joined(parts, " ");
}

std::string write_item(const Draft& draft, const Item& item) {
    const Annotations& annotations = item.annotations;
    const std::string promotion = write_promotion(annotations.promotion);
    const std::string attribute = annotations.attribute.empty() ? "" : ":" + annotations.attribute;
    if (annotations.guard) return annotations.guard->text;
    if (item.kind == Item::Kind::action && annotations.action)
        return write_action(*annotations.action);
    if (item.kind == Item::Kind::action)
        return annotations.borrowed.empty() || !draft.keeps_levels
                   ? ""
                   : "PREC(" + annotations.borrowed + ")";
    if (item.kind == Item::Kind::terminal)
        return write_terminal(draft, item.terminal) + attribute + promotion;
    if (item.kind == Item::Kind::call) {
        const std::string arguments =
            annotations.arguments.empty() ? "" : "(" + joined(annotations.arguments, ", ") + ")";
        return draft.rules[item.callee].name + arguments + attribute + promotion;
    }
    std::vector<std::string> alternates;
    alternates.reserve(item.alternates.size());
    for (const Alternate& items : item.alternates)
        alternates.push_back(write_alternate(draft, items));
    std::string separator;
    for (const Item& literal : item.separator) {
        separator = in_quotes(draft.graph.terminals[literal.terminal].spelling) +
                    write_promotion(literal.annotations.promotion);
    }
    const std::string clause =
        (annotations.action ? write_action(*annotations.action) : "") + promotion;
    return bnf::write_bracket(joined(alternates, " | "), item.min, item.max, separator) +
           (clause.empty() ? "" : ":" + clause);
}

}  // namespace grd

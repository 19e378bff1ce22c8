#include "notation/bnf/indentation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "notation/regex/regex_reader.hpp"

namespace grd::bnf {
namespace {

bool ends_with_line_feed(const Pattern& pattern) {
    if (pattern.kind == Pattern::Kind::character)
        return pattern.characters.contains('\n') && !pattern.characters.contains(' ');
    if (pattern.kind == Pattern::Kind::sequence)
        return !pattern.parts.empty() && ends_with_line_feed(pattern.parts.back());
    return std::ranges::any_of(pattern.parts, ends_with_line_feed);
}

}  // namespace

std::optional<TerminalId> layout_terminal(GrammarBuilder& builder, const std::string& name,
                                          Extent where) {
    if (name != "NEWLINE" && name != "INDENT" && name != "DEDENT") return std::nullopt;
    if (const auto known = builder.find_terminal(name)) return known;
    const std::string spelling = name == "NEWLINE" ? "/\\r?\\n/" : name;
    const TerminalId id = builder.pattern(
        TerminalKind::builtin, spelling,
        name == "NEWLINE" ? std::get<Pattern>(read_regex(spelling)) : Pattern::one_of({}), where);
    builder.name_terminal(name, id);
    builder.graph().terminals[id].declaration = name;
    builder.graph().terminals[id].is_supplied = name != "NEWLINE";
    return id;
}

void apply_indentation(GrammarBuilder& builder, Extent directive) {
    GrammarGraph& graph = builder.graph();
    if (graph.scannerless) builder.error("needs-scanner", "INDENTATION needs a scanner", directive);
    const auto terminal_for = [&](const std::string& name) {
        const TerminalId id = layout_terminal(builder, name, directive).value_or(TerminalId{});
        const Terminal& terminal = graph.terminals[id];
        if (builder.find_rule(name) || terminal.skipped ||
            (name != "NEWLINE" && !terminal.is_supplied))
            builder.error(
                "defined-twice",
                fmt::format(
                    "INDENTATION supplies the token {}, so the grammar cannot define or skip it",
                    name),
                directive);
        return id;
    };
    graph.layout = {terminal_for("NEWLINE"), terminal_for("INDENT"), terminal_for("DEDENT")};

    const Pattern with_line_end = std::get<Pattern>(read_regex("/.*\\n.*/s"));
    for (Terminal& terminal : graph.terminals) {
        if (!terminal.skipped || terminal.kind == TerminalKind::default_space) continue;
        const CodePointSet first = first_characters(terminal.pattern, graph.fragments);
        if (first.contains('\n')) {
            terminal.pattern = Pattern::without(std::move(terminal.pattern), with_line_end);
        } else if (!first.contains('\\') && ends_with_line_feed(terminal.pattern)) {
            builder.warn("skipped-line-end",
                         "this skips the end of its line too, which joins the line to the next",
                         terminal.where);
        }
    }
}

}  // namespace grd::bnf

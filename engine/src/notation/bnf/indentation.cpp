#include "notation/bnf/indentation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "notation/bnf/cursor.hpp"
#include "notation/regex/regex_reader.hpp"

namespace grd::bnf {
namespace {

using Kind = Lexeme::Kind;

bool ends_with_line_feed(const Pattern& pattern) {
    if (pattern.kind == Pattern::Kind::character)
        return pattern.characters.contains('\n') && !pattern.characters.contains(' ');
    if (pattern.kind == Pattern::Kind::sequence)
        return !pattern.parts.empty() && ends_with_line_feed(pattern.parts.back());
    return std::ranges::any_of(pattern.parts, ends_with_line_feed);
}

std::optional<TerminalId> layout_argument(const Lexeme& token, GrammarBuilder& builder) {
    const auto id = terminal_meant_by(token, builder);
    if (!id && token.kind == Lexeme::Kind::name) {
        builder.error("undefined-name", fmt::format("there is no token '{}'", token.text),
                      token.where);
    } else if (!id || builder.graph().terminals[*id].skipped) {
        builder.warn("no-effect", "no rule has this token, so it means nothing to INDENTATION",
                     token.where);
    } else if (const Terminal& terminal = builder.graph().terminals[*id];
               terminal.is_supplied || id == builder.find_terminal("NEWLINE")) {
        builder.error("bad-arguments",
                      fmt::format("{} can be no bracket, and can open no block", terminal.name),
                      token.where);
    } else {
        return id;
    }
    return std::nullopt;
}

void resolve_layout_arguments(const LayoutArguments& arguments, LayoutTerminals& layout,
                              GrammarBuilder& builder) {
    for (const Lexeme* opener : arguments.block_openers) {
        if (const auto id = layout_argument(*opener, builder)) layout.block_openers.push_back(*id);
    }
    if (!arguments.brackets) return;
    auto& brackets = layout.brackets.emplace();
    for (std::size_t i = 0; i < arguments.brackets->size(); ++i) {
        const Lexeme& bracket = *(*arguments.brackets)[i];
        const auto id = layout_argument(bracket, builder);
        if (!id) continue;
        const bool opens = i % 2 == 0;
        if (std::ranges::count(brackets,
                               std::pair(*id, opens ? LayoutRole::closes : LayoutRole::opens)) > 0)
            builder.error("bad-arguments", "a bracket that joins lines cannot both open and close",
                          bracket.where);
        brackets.emplace_back(*id, opens ? LayoutRole::opens : LayoutRole::closes);
    }
    if (arguments.brackets->empty() && !arguments.block_openers.empty())
        builder.warn("no-effect",
                     "BLOCK is for blocks inside brackets that join lines, and none do",
                     arguments.block_openers[0]->where);
}

}  // namespace

void LayoutArguments::add(const std::vector<const Lexeme*>& arguments, Extent directive,
                          GrammarBuilder& builder) {
    const auto fail = [&](Extent where) {
        builder.error(
            "bad-arguments",
            "this directive is written INDENTATION('(' ')' BLOCK('=>')): pairs of brackets that "
            "join lines, or # for none, and the tokens that open a block inside them",
            where);
        throw GiveUpDefinition{};
    };
    std::vector<const Lexeme*> pairs;
    bool says_none = false;
    bool is_in_block = false;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        const Lexeme& next = *arguments[i];
        if (!is_in_block && next.kind == Kind::name && next.text == "BLOCK" &&
            i + 2 < arguments.size() && arguments[i + 1]->is("(") && !arguments[i + 2]->is(")")) {
            is_in_block = true;
            ++i;
        } else if (is_in_block && next.is(")")) {
            is_in_block = false;
        } else if (!is_in_block && next.is("#")) {
            says_none = true;
        } else if (next.kind == Kind::name || next.kind == Kind::literal ||
                   next.kind == Kind::regex) {
            (is_in_block ? block_openers : pairs).push_back(&next);
        } else {
            fail(next.where);
        }
    }
    if (pairs.size() % 2 != 0 || (says_none && !pairs.empty())) fail(directive);
    if (!says_none && pairs.empty()) return;
    if (brackets) pairs.insert(pairs.begin(), brackets->begin(), brackets->end());
    brackets = std::move(pairs);
}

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

void apply_indentation(GrammarBuilder& builder, Extent directive,
                       const LayoutArguments& arguments) {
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
    LayoutTerminals layout{terminal_for("NEWLINE"), terminal_for("INDENT"), terminal_for("DEDENT")};
    resolve_layout_arguments(arguments, layout, builder);
    graph.layout = std::move(layout);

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

// The notation of section 6 of XML 1.0, with the @terminals and @pass of the RDF specifications.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "notation/ebnf/w3c_syntax.hpp"
#include "notation/ebnf/w3c_xml.hpp"
#include "notation/reading/importer.hpp"
#include "notation/reading/readers.hpp"
#include "text/wording.hpp"

namespace grd::ebnf {
namespace {

// With @pass alone, names in capitals are the terminals.
void move_capitals_to_terminals(W3cGrammar& grammar) {
    for (Production& rule : std::exchange(grammar.rules, {})) {
        const bool is_rule = has_small_letter(rule.name);
        (is_rule ? grammar.rules : grammar.terminals).push_back(std::move(rule));
    }
}

void mark_keywords(W3cGrammar& grammar, const AnyCase& line, GrammarBuilder& builder) {
    std::set<std::string> listed;
    for (const Expression& string : line.strings) listed.insert(string.text);
    std::set<std::string> found;
    for (Production& rule : grammar.rules) {
        rule.body.change_each([&](Expression& part) {
            if (part.kind != Expression::Kind::literal ||
                builder.graph().text(part.where).starts_with('#') ||
                std::ranges::none_of(to_code_points(part.text), has_other_case))
                return;
            found.insert(part.text);
            part.any_case |= listed.contains(part.text) != line.lists_exceptions;
        });
    }
    const auto warn = [&](const char* what, Extent where) {
        builder.warn("ignored-line", fmt::format("this has no effect: no rule has {}", what),
                     where);
    };
    if (found.empty() && listed.empty()) warn("a keyword", line.where);
    for (const Expression& string : line.strings) {
        if (!found.contains(string.text)) warn("this keyword", string.where);
    }
}

// It is a literal, so that it beats a named token of the same length.
TerminalId keyword_terminal(const std::string& spelling, const Expression& keyword,
                            Importer& importer, GrammarBuilder& builder) {
    const TerminalId id = builder.pattern(TerminalKind::literal, spelling,
                                          importer.pattern_of(keyword), keyword.where);
    builder.graph().terminals[id].name = in_quotes(spelling);
    return id;
}

// A terminal that no rule uses is only a part of others.
void add_tokens(const W3cGrammar& grammar, Importer& importer, GrammarBuilder& builder) {
    std::set<std::string> used;
    for (const Production& rule : grammar.rules) rule.body.add_names_to(used);
    for (const Production& terminal : grammar.terminals) importer.declare_fragment(terminal);
    for (const Production& terminal : grammar.terminals) {
        importer.define_fragment(terminal);
        if (builder.find_rule(terminal.name))
            builder.error("defined-twice",
                          fmt::format("'{}' is both a token and a rule", terminal.name),
                          terminal.where);
        if (used.erase(terminal.name) == 0) continue;
        const TerminalId id =
            builder.pattern(TerminalKind::regex, terminal.name,
                            importer.pattern_of(Expression::named(terminal.name)), terminal.where);
        builder.name_terminal(terminal.name, id);
        builder.graph().terminals[id].names.push_back(terminal.name);
    }
}

}  // namespace

void read_w3c(TextCursor& text, const ReadOptions& options) {
    GrammarBuilder& builder = text.builder();
    W3cGrammar grammar = parse_w3c(text);
    if (grammar.has_scanner() && !grammar.has_terminals_section)
        move_capitals_to_terminals(grammar);
    builder.graph().scannerless = !grammar.has_scanner();
    for (const AnyCase& line : grammar.any_case) mark_keywords(grammar, line, builder);
    follow_links_to_xml(grammar, builder);
    narrow_negations_to_char(grammar, builder.graph());

    std::map<std::string, std::string> spellings;  // the first of each keyword
    Importer importer(builder, [&](const Expression& item) -> std::optional<NodeId> {
        if (item.any_case) {
            const std::string& first =
                spellings.try_emplace(fold_case(item.text), item.text).first->second;
            return importer.node_for(keyword_terminal(first, item, importer, builder), item.where);
        }
        // With a scanner, a difference of characters in a rule is one token.
        if (!grammar.has_scanner() || item.kind != Expression::Kind::difference)
            return std::nullopt;
        std::set<std::string> names;
        item.add_names_to(names);
        return names.empty()
                   ? std::optional(importer.node_for(importer.terminal_for(item), item.where))
                   : std::nullopt;
    });
    for (const Production& rule : grammar.rules) importer.declare_rule(rule);
    add_tokens(grammar, importer, builder);
    importer.excuse_unreachable(grammar.rules, options.start);
    for (const Production& rule : grammar.rules) importer.define_rule(rule);

    for (const Production& pass : grammar.passes) {
        builder.graph().terminals.add({.name = "@pass",
                                       .kind = TerminalKind::regex,
                                       .spelling = "@pass",
                                       .pattern = importer.pattern_of(pass.body),
                                       .skipped = true,
                                       .where = pass.where});
    }
    if (grammar.has_scanner() && grammar.passes.empty()) importer.skip_spaces();
}

}  // namespace grd::ebnf

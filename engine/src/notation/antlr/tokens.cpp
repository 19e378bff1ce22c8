#include "notation/antlr/tokens.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "text/wording.hpp"

namespace grd::antlr {
namespace {

// The literal that is all of the rule, if there is one.
const Expression* sole_literal(const Rule& rule) {
    const std::vector<Expression>& alternates = rule.production.body.parts;
    if (rule.is_fragment || alternates.size() != 1 || alternates[0].parts.size() != 1)
        return nullptr;
    return alternates[0].parts[0].kind == Expression::Kind::literal ? alternates[0].parts.data()
                                                                    : nullptr;
}

bool are_same(const std::vector<Command>& one, const std::vector<Command>& other) {
    return std::ranges::equal(one, other, [](const Command& a, const Command& b) {
        return a.name == b.name && a.argument == b.argument;
    });
}

}  // namespace

void TokenTable::fill() {
    graph_.modes.push_back({std::string(default_mode)});
    for (const Rule& rule : file_.lexer_rules) {
        importer_.declare_fragment(rule.production);
        if (!mode_named(rule.mode)) graph_.modes.push_back({rule.mode});
    }
    add_literals_of_parser_rules();
    for (const Rule& rule : file_.lexer_rules) {
        importer_.define_fragment(rule.production);
        if (!rule.is_fragment) named(rule.production.name, rule.production.where);
    }
    for (const Reference& token : file_.tokens) named(token.name, token.where);
    for (const Rule& rule : file_.lexer_rules) {
        if (!rule.is_fragment) add_rule(rule);
    }
    for (const TerminalId id : graph_.terminals.ids())
        graph_.terminals[id].skipped = !emitted_.contains(id);
}

void TokenTable::add_literals_of_parser_rules() {
    std::set<std::string> defined;
    for (const Rule& rule : file_.lexer_rules) {
        if (const Expression* literal = sole_literal(rule)) defined.insert(literal->text);
    }
    for (const Rule& rule : file_.parser_rules) {
        rule.production.body.for_each([&](const Expression& part) {
            if (part.kind != Expression::Kind::literal || !defined.insert(part.text).second) return;
            if (file_.is_parser_only && !file_.lexer_rules.empty())
                builder_.warn(
                    "undeclared-token",
                    "no rule of the lexer is just this literal, so it is made a token of its own",
                    part.where);
            const TerminalId id = graph_.terminals.add({.name = in_quotes(part.text),
                                                        .spelling = part.text,
                                                        .pattern = importer_.pattern_of(part),
                                                        .where = part.where});
            graph_.modes[0].rules.push_back({id, id});
            literals_[part.text] = id;
            emitted_.insert(id);
        });
    }
}

// Until a rule gives it a pattern, it has none.
TerminalId TokenTable::named(const std::string& name, Extent where) {
    if (const auto known = builder_.find_terminal(name)) return *known;
    const TerminalId id = graph_.terminals.add({.kind = TerminalKind::regex,
                                                .spelling = name,
                                                .names = {name},
                                                .pattern = Pattern::one_of({}),
                                                .skipped = true,
                                                .where = where,
                                                .is_supplied = true});
    builder_.name_terminal(name, id);
    return id;
}

// Alternates with different commands are scanned as different rules.
void TokenTable::add_rule(const Rule& rule) {
    const Production& production = rule.production;
    const TerminalId own = named(production.name, production.where);
    if (!std::ranges::all_of(rule.commands, [&](const auto& commands) {
            return are_same(commands, rule.commands[0]);
        })) {
        for (std::size_t i = 0; i < rule.commands.size(); ++i) {
            const Expression& alternate = production.body.parts[i];
            const TerminalId part =
                graph_.terminals.add({.name = production.name,
                                      .kind = TerminalKind::regex,
                                      .spelling = production.name,
                                      .pattern = importer_.pattern_of(alternate),
                                      .where = alternate.where});
            add_scan_rule(rule, part, rule.commands[i]);
        }
        return;
    }
    const TerminalId given = add_scan_rule(rule, own, rule.commands[0]).value_or(own);
    Terminal& terminal = graph_.terminals[own];
    terminal.is_supplied = false;
    terminal.pattern = importer_.pattern_of(Expression::named(production.name));
    if (const Expression* literal = sole_literal(rule)) {
        terminal.kind = TerminalKind::literal;
        terminal.spelling = literal->text;
        const auto [entry, is_new] = literals_.try_emplace(literal->text, given);
        if (!is_new && !emitted_.contains(entry->second)) entry->second = given;
    }
}

std::optional<TerminalId> TokenTable::add_scan_rule(const Rule& rule, TerminalId matched,
                                                    const std::vector<Command>& commands) {
    ScanRule made{matched, named(rule.production.name, rule.production.where)};
    bool is_hidden = false;
    for (const Command& command : commands) {
        if (command.name == "channel") {
            is_hidden = command.argument != "0" && command.argument != "DEFAULT_TOKEN_CHANNEL";
        } else {
            apply(command, made);
        }
    }
    if (is_hidden) made.emits.reset();
    if (made.emits) emitted_.insert(*made.emits);
    return graph_.modes[mode_named(rule.mode).value_or(0)]
        .rules.emplace_back(std::move(made))
        .emits;
}

std::optional<std::uint32_t> TokenTable::mode_named(const std::string& name) const {
    for (std::uint32_t mode = 0; mode < graph_.modes.size(); ++mode) {
        if (graph_.modes[mode].name == name || std::to_string(mode) == name) return mode;
    }
    return std::nullopt;
}

void TokenTable::apply(const Command& command, ScanRule& rule) {
    if (command.name == "skip" || command.name == "more") {
        rule.emits.reset();
        rule.is_prefix = command.name == "more";
    } else if (command.name == "type" && is_token_name(command.argument) &&
               command.argument != "EOF") {
        rule.emits = named(command.argument, command.where);
        rule.is_prefix = false;
    } else if (command.name == "popMode") {
        rule.changes.push_back({ModeChange::Kind::pop});
    } else if (command.name != "mode" && command.name != "pushMode") {
        builder_.error("unsupported", "this command is not supported", command.where);
    } else if (const auto mode = mode_named(command.argument)) {
        rule.changes.push_back(
            {command.name == "mode" ? ModeChange::Kind::set : ModeChange::Kind::push, *mode});
    } else {
        builder_.error("undefined-name", fmt::format("there is no mode '{}'", command.argument),
                       command.where);
    }
}

TerminalId TokenTable::terminal_for(const Expression& token) {
    if (token.kind == Expression::Kind::literal) return literals_.at(token.text);
    if (!builder_.find_terminal(token.text))
        builder_.warn("undeclared-token",
                      fmt::format("no lexer rule gives {}, so it never matches", token.text),
                      token.where);
    return named(token.text, token.where);
}

}  // namespace grd::antlr

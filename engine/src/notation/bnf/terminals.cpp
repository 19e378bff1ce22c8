#include "notation/bnf/terminals.hpp"

#include <fmt/core.h>

#include <array>

#include "notation/bnf/indentation.hpp"
#include "notation/regex/regex_reader.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd::bnf {
namespace {

using Form = Delimiters::Form;

struct PatternBuiltin {
    std::string_view name;
    std::string_view regex;
};

// A number's suffix cannot begin like an exponent or a hexadecimal prefix, so `1else` is two
// tokens and `0x` is no number.
constexpr std::array<PatternBuiltin, 4> pattern_builtins{{
    {"ID", "/[A-Za-z_][A-Za-z0-9_]*/"},
    {"INTEGER",
     "/0([A-DF-WYZa-df-wyz][A-Za-z]*)?|([1-9]|0[0-9_])[0-9_]*([A-DF-Za-df-z][A-Za-z]*)?"
     "|0[xX]_*[0-9A-Fa-f][0-9A-Fa-f_]*[A-Za-z]*/"},
    {"REAL",
     "/[0-9][0-9_]*(\\.[0-9]+([A-DF-Za-df-z][A-Za-z]*)?|(\\.[0-9]+)?[eE][+-]?[0-9]+[A-Za-z]*)/"},
    {"EOLN", "/\\r?\\n/"},
}};

struct DelimitedBuiltin {
    std::string_view name;
    Form form;
    std::size_t arguments;
    bool skipped;
    std::string_view example;
};

constexpr std::array<DelimitedBuiltin, 10> delimited_builtins{{
    {"STRING", Form::string, 1, false, R"('"')"},
    {"STRING_ESC", Form::string, 2, false, R"('"' '\\')"},
    {"CHAR", Form::character, 1, false, "'`'"},
    {"CHAR_ESC", Form::character, 2, false, R"('`' '\\')"},
    {"COMMENT", Form::comment, 2, true, "'/*' '*/'"},
    {"COMMENT_NEST", Form::nested_comment, 2, true, "'(*' '*)'"},
    {"COMMENT_LINE", Form::line_comment, 1, true, "'//'"},
    {"COMMENT_VISIBLE", Form::comment, 2, false, "'/*' '*/'"},
    {"COMMENT_NEST_VISIBLE", Form::nested_comment, 2, false, "'(*' '*)'"},
    {"COMMENT_LINE_VISIBLE", Form::line_comment, 1, false, "'//'"},
}};

Delimiters delimiters_for(Form form, const std::vector<std::string>& arguments) {
    Delimiters delimiters{.form = form};
    if (form == Form::string) delimiters.closer = character_at(arguments[0], 0);
    if (arguments.size() < 2) return delimiters;
    if (form == Form::string || form == Form::character) {
        delimiters.escape = character_at(arguments[1], 0);
    } else {
        delimiters.closer = arguments[1];
    }
    return delimiters;
}

TerminalId add_builtin(GrammarBuilder& builder, TerminalKind kind, std::string_view regex,
                       Extent where) {
    return builder.pattern(kind, std::string(regex), std::get<Pattern>(read_regex(regex)), where);
}

}  // namespace

std::vector<std::string> TerminalReader::builtin_names() {
    std::vector<std::string> names;
    names.reserve(pattern_builtins.size() + delimited_builtins.size());
    for (const auto& builtin : pattern_builtins) names.emplace_back(builtin.name);
    for (const auto& builtin : delimited_builtins) names.emplace_back(builtin.name);
    return names;
}

std::string TerminalReader::where_builtin_goes(const Lexeme& name, const std::string& written) {
    const bool is_skipped = std::ranges::any_of(delimited_builtins, [&](const auto& builtin) {
        return builtin.name == name.text && builtin.skipped;
    });
    if (!is_skipped)
        return fmt::format("{} is a built-in token, not a directive; use it in a rule", name.text);
    return fmt::format(
        "{} is a built-in token, which is skipped once a rule mentions it; after the start rule, "
        "write  comment ::= {} .",
        name.text, written);
}

Pattern TerminalReader::pattern_for(const Lexeme& lexeme) {
    if (lexeme.kind == Lexeme::Kind::literal)
        return Pattern::literal(lexeme.text, builder_.ignores_case());
    auto read = read_regex(lexeme.text, fragments_);
    const auto* error = std::get_if<RegexError>(&read);
    if (error == nullptr) return std::get<Pattern>(std::move(read));
    const std::uint32_t begin = lexeme.where.span.begin;
    builder_.error("bad-regex", error->message,
                   {lexeme.where.file, {begin + error->span.begin, begin + error->span.end}});
    return Pattern::one_of({});
}

TerminalId TerminalReader::mentioned(const Lexeme& lexeme) {
    if (lexeme.kind == Lexeme::Kind::regex) {
        const auto known = builder_.find_spelled(TerminalKind::regex, lexeme.text);
        return known ? *known
                     : builder_.pattern(TerminalKind::regex, lexeme.text, pattern_for(lexeme),
                                        lexeme.where);
    }
    if (lexeme.text.empty())
        builder_.error("empty-literal", "a literal cannot be empty; write # for the empty string",
                       lexeme.where);
    return builder_.literal(lexeme.text, lexeme.where);
}

TerminalId TerminalReader::spelled(const Lexeme& lexeme) {
    return plain_uses_.try_emplace(mentioned(lexeme), lexeme.where).first->first;
}

void TerminalReader::declare_fragment(const Lexeme& name) {
    std::vector<Fragment>& fragments = builder_.graph().fragments;
    const auto [first, is_new] = fragments_.try_emplace(name.text, size32(fragments));
    if (is_new) {
        fragments.push_back({name.text, {}, name.where});
    } else {
        builder_.report_defined_twice(fmt::format("the fragment {} is defined twice", name.text),
                                      name.where, fragments[first->second].where);
    }
}

void TerminalReader::define_fragment(const Lexeme& name, const Lexeme& regex) {
    const auto number = fragments_.find(name.text);
    if (number == fragments_.end()) return;
    Pattern& pattern = builder_.graph().fragments[number->second].pattern;
    pattern = pattern_for(regex);
    if (pattern.has_back_reference())
        builder_.error("bad-regex",
                       "a back-reference stands in a token's own regex, not in a FRAGMENT",
                       regex.where);
}

void TerminalReader::soften(const Lexeme& keyword) {
    if (builder_.graph().scannerless)
        builder_.error("needs-scanner", "in a SCANNERLESS grammar every keyword is soft",
                       keyword.where);
    builder_.graph().soft_keywords.emplace_back(mentioned(keyword), keyword.where);
}

void TerminalReader::declare_soft(const Lexeme& token) {
    soft_.push_back(&token);
}

void TerminalReader::mark_soft_tokens() {
    GrammarGraph& graph = builder_.graph();
    for (const Lexeme* name : soft_) {
        const auto terminal = terminal_meant_by(*name, builder_);
        if (graph.scannerless) {
            builder_.error("needs-scanner", "in a SCANNERLESS grammar every token is soft",
                           name->where);
        } else if (!terminal) {
            builder_.error(
                "undefined-name",
                fmt::format("there is no token {} to make soft", graph.text(name->where)),
                name->where);
        } else if (graph.terminals[*terminal].skipped || graph.terminals[*terminal].is_supplied ||
                   (graph.layout && graph.layout->newline == *terminal)) {
            builder_.error("bad-arguments",
                           "only a token that the scanner matches for the rules can be soft",
                           name->where);
        } else {
            graph.terminals[*terminal].softness = Softness::soft;
        }
    }
}

// A literal or a regex, or a choice of them in brackets.
std::vector<const Lexeme*> TerminalReader::read_operands() {
    std::vector<const Lexeme*> operands;
    const Lexeme& opener = cursor_.peek();
    const bool is_choice = cursor_.accept("(");
    do {
        operands.push_back(cursor_.peek().kind == Lexeme::Kind::regex
                               ? &cursor_.take()
                               : &cursor_.expect(Lexeme::Kind::literal, "a /regex/ or a literal"));
    } while (is_choice && cursor_.accept("|"));
    if (is_choice && !cursor_.accept(")")) cursor_.fail_expecting("')'", &opener);
    return operands;
}

TerminalId TerminalReader::read_restricted(const Lexeme& whole) {
    Pattern pattern = pattern_for(whole);
    Pattern excepted{.kind = Pattern::Kind::choice};
    while (cursor_.accept("-")) {
        for (const Lexeme* operand : read_operands())
            excepted.parts.push_back(pattern_for(*operand));
    }
    if (!excepted.parts.empty())
        pattern = Pattern::without(std::move(pattern), std::move(excepted));

    std::optional<Guard> guard;
    if (const Lexeme& mark = cursor_.peek(); cursor_.accept("!")) {
        guard.emplace();
        for (const Lexeme* operand : read_operands())
            guard->terminals.push_back(mentioned(*operand));
        guard->text = cursor_.written(mark, cursor_.previous());
        if (!builder_.graph().scannerless)
            builder_.error("bad-restriction",
                           "a scanner takes the longest match by itself; to restrict the next "
                           "token, put '!' in a rule",
                           mark.where);
    }
    const TerminalId terminal =
        builder_.pattern(TerminalKind::regex, cursor_.written(whole, cursor_.previous()),
                         std::move(pattern), whole.where);
    builder_.graph().terminals[terminal].not_before = std::move(guard);
    return terminal;
}

void TerminalReader::read_definition() {
    const Lexeme& name = cursor_.take();
    cursor_.take();
    const Lexeme::Kind kind = cursor_.peek().kind;
    if (kind != Lexeme::Kind::regex && kind != Lexeme::Kind::literal) {
        cursor_.fail_expecting("a /regex/ or a literal (a rule is written with ::=)");
    }
    const Lexeme& spelling = cursor_.take();
    const TerminalId terminal = cursor_.peek().is("-") || cursor_.peek().is("!")
                                    ? read_restricted(spelling)
                                    : spelled(spelling);
    if (const auto [first, is_new] = definitions_.try_emplace(name.text, name.where); !is_new) {
        builder_.report_defined_twice(fmt::format("the token {} is defined twice", name.text),
                                      name.where, first->second);
    }
    builder_.name_terminal(name.text, terminal);
    builder_.graph().terminals[terminal].names.push_back(name.text);
    if (const auto [first, is_new] = defined_by_.try_emplace(terminal, &name); !is_new) {
        const Lexeme& earlier = *first->second;
        builder_.name_terminal(earlier.text, terminal);
        if (earlier.text == name.text || builder_.graph().scannerless) return;
        builder_.warn(
            "same-token",
            fmt::format("{} is spelled like {}, so the two are one token", name.text, earlier.text),
            name.where);
    }
}

std::optional<TerminalId> TerminalReader::read_builtin(const Lexeme& name) {
    for (const auto& builtin : pattern_builtins) {
        if (builtin.name != name.text) continue;
        const TerminalId terminal =
            add_builtin(builder_, TerminalKind::builtin, builtin.regex, name.where);
        builder_.name_terminal(name.text, terminal);
        builder_.graph().terminals[terminal].declaration = name.text;
        return terminal;
    }
    for (std::size_t i = 0; i < delimited_builtins.size(); ++i) {
        if (delimited_builtins[i].name == name.text) return delimited(name, i);
    }
    return indentation_ ? layout_terminal(builder_, name.text, name.where) : std::nullopt;
}

TerminalId TerminalReader::delimited(const Lexeme& name, std::size_t builtin) {
    const DelimitedBuiltin& kind = delimited_builtins[builtin];
    std::vector<std::string> arguments;
    bool well_formed = cursor_.peek().is("(");
    for (const Lexeme& argument :
         well_formed ? cursor_.take_parenthesised() : std::span<const Lexeme>()) {
        if (argument.is(",")) continue;
        well_formed &= argument.kind == Lexeme::Kind::literal && !argument.text.empty();
        arguments.push_back(argument.text);
    }
    const Extent where = name.where.through(cursor_.previous().where);
    if (!well_formed || arguments.size() != kind.arguments) {
        builder_.error("bad-arguments",
                       fmt::format("the built-in {0} takes {1}, as in {0}({2}); or define your own "
                                   "with {0} = /.../",
                                   kind.name, counted(kind.arguments, "literal"), kind.example),
                       where);
        throw GiveUpDefinition{};
    }
    if (builder_.graph().scannerless) {
        builder_.error("needs-scanner",
                       fmt::format("{} needs a scanner; in a SCANNERLESS grammar write a rule or a "
                                   "regex for it",
                                   kind.name),
                       where);
    }

    const TerminalId id = builder_.literal(arguments[0], where);
    Terminal& terminal = builder_.graph().terminals[id];
    const Delimiters delimiters = delimiters_for(kind.form, arguments);
    if (!terminal.delimiters) {
        terminal.delimiters = delimiters;
        terminal.skipped = kind.skipped;
        terminal.where = where;
        for (std::string& argument : arguments) argument = in_quotes(argument);
        terminal.name = terminal.declaration =
            fmt::format("{}({})", kind.name, joined(arguments, " "));
        delimited_by_name_[name.text].push_back(id);
    } else if (terminal.delimiters != delimiters || terminal.skipped != kind.skipped) {
        builder_.warn("same-token",
                      fmt::format("this opens like {}, so it stands for that", terminal.name),
                      where);
    }
    return id;
}

void TerminalReader::skip(const Lexeme& lexeme, bool replaces_space) {
    space_replaced_ |= replaces_space;
    const TerminalId terminal = mentioned(lexeme);
    builder_.graph().terminals[terminal].skipped = true;
    if (builder_.graph().scannerless) {
        builder_.error("needs-scanner", "nothing is skipped in a SCANNERLESS grammar",
                       lexeme.where);
    }
}

void TerminalReader::report_clashes() {
    const GrammarGraph& graph = builder_.graph();
    for (const auto& [id, use] : plain_uses_) {
        const Terminal& terminal = graph.terminals[id];
        if (terminal.delimiters) {
            builder_.warn(
                "same-token",
                fmt::format("this is the opener of {}, so it stands for that", terminal.name), use);
        } else if (terminal.skipped && !defined_by_.contains(id)) {
            builder_.warn("same-token", "this token is also skipped, so no rule sees it", use);
        } else if (terminal.kind == TerminalKind::regex && !terminal.skipped &&
                   !graph.scannerless && terminal.pattern.matches_empty()) {
            builder_.warn("empty-token",
                          "this regex can match nothing, but a token is never empty; it matches "
                          "only what is not empty",
                          use);
        }
    }
}

void TerminalReader::finish() {
    GrammarGraph& graph = builder_.graph();
    report_clashes();
    if (indentation_) apply_indentation(builder_, *indentation_, layout_arguments_);
    for (const auto& [name, terminals] : delimited_by_name_) {
        if (terminals.size() == 1) graph.terminals[terminals[0]].name = name;
    }
    mark_soft_tokens();
    if (space_replaced_ || graph.scannerless) return;
    // One character at a time, so that a token that begins with white space is never passed over.
    const TerminalId space = add_builtin(builder_, TerminalKind::default_space, "/\\s/", {});
    graph.terminals[space].skipped = true;
}

}  // namespace grd::bnf

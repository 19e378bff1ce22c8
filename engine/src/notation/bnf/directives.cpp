#include "notation/bnf/directives.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "text/wording.hpp"

namespace grd::bnf {
namespace {

// `arguments` has a letter for each: n a name, s a string, i a number, a an action, x a name or an
// action, r a regex or a literal, t any of those two or a name, l a literal. "r+" is one or more;
// after "?" the whole list may be left out.
struct Shape {
    std::string_view name;
    std::string_view arguments;
};

constexpr std::string_view obsolete = "!";

constexpr auto shapes = std::to_array<Shape>({
    {"PARSER", "n"},
    {"CASE_INSENSITIVE", ""},
    {"SCANNERLESS", ""},
    {"BYTES", ""},
    {"SKIP", "r+"},
    {"WHITESPACE", "r+"},
    {"INCLUDE", "s"},
    {"LEFT", "t+"},
    {"RIGHT", "t+"},
    {"NONASSOC", "t+"},
    {"PRECEDENCE", "t+"},
    {"LONGEST", "n+"},
    {"INLINE", "n+"},
    {"COLLAPSE", "n+"},
    {"DESCRIBE", "ts"},
    {"SOFT", "t+"},
    {"SOFT_KEYWORDS", "l+"},
    {"INDENTATION", ""},
    {"FRAGMENT", "nr"},
    {"MODE", ""},
    {"TREE", "?aa"},
    {"DERIVATION_TREE", "?aa"},
    {"EPSILON_TREE", "?aa"},
    {"ANNOTATED_EPSILON_TREE", "?aa"},
    {"SUPPRESS_BUILT_IN_ARGUMENTS", "?aa"},
    {"TAB_WIDTH", "i"},
    {"PASSES", "i"},
    {"MAX_ERRORS", "i"},
    {"MAX_WARNINGS", "i"},
    {"TEXT_SIZE", "i"},
    {"TITLE", "s"},
    {"SUFFIX", "s"},
    {"OUTPUT_FILE", "s"},
    {"USES", "s"},
    {"PRE_PARSE", "a"},
    {"POST_PARSE", "a"},
    {"GLOBAL", "a"},
    {"CONTEXT", "x"},
    {"SHOW_SKIPS", ""},
    {"RETAIN_COMMENTS", ""},
    {"MULTIPLE_SOURCE_FILES", ""},
    {"ARG_BOOLEAN", "nxs"},
    {"ARG_NUMERIC", "nxs"},
    {"ARG_STRING", "nxs"},
    {"ARG_BLANK", "s"},
    {"SYMBOL_TABLE", "niinnna"},
    {"OPTION", obsolete},
    {"PRE_PROCESS", obsolete},
    {"POST_PROCESS", obsolete},
    {"SET_SIZE", obsolete},
    {"HASH_SIZE", obsolete},
    {"HASH_PRIME", obsolete},
    {"INTERPRETER", obsolete},
});

struct Argument {
    std::vector<Lexeme::Kind> kinds;
    std::string description;
};

Argument argument_for(char letter) {
    using enum Lexeme::Kind;
    switch (letter) {
        case 'n': return {{name}, "name"};
        case 's': return {{literal}, "\"text\""};
        case 'l': return {{literal}, "'word'"};
        case 'i': return {{number}, "number"};
        case 'a': return {{action}, "[* code *]"};
        case 'x': return {{name, action}, "name"};
        case 't': return {{name, literal, regex}, "'token'"};
        default: return {{regex, literal}, "/regex/"};
    }
}

// Whether the arguments have the shape; if not, `usage` says what it is.
bool fit(std::string_view letters, const std::vector<const Lexeme*>& arguments,
         std::string& usage) {
    if (letters.starts_with('?')) letters.remove_prefix(1);
    const bool repeats = letters.ends_with('+');
    if (repeats) letters.remove_suffix(1);
    std::vector<std::string> descriptions;
    for (const char letter : letters) descriptions.push_back(argument_for(letter).description);
    usage = joined(descriptions, " ");
    if (repeats ? arguments.empty() : arguments.size() != letters.size()) return false;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        const Argument wanted = argument_for(letters[std::min(i, letters.size() - 1)]);
        if (std::ranges::count(wanted.kinds, arguments[i]->kind) == 0) return false;
    }
    return true;
}

// `purpose` ends the message for a name that is no rule's.
std::optional<RuleId> rule_for(const Lexeme& name, std::string_view purpose,
                               GrammarBuilder& builder) {
    if (const auto rule = builder.find_rule(name.text)) return rule;
    std::string message = fmt::format("there is no rule '{}' {}", name.text, purpose);
    if (const auto near = near_spelling(name.text, builder.names()); near && near != name.text) {
        message += fmt::format("; did you mean '{}'?", *near);
    }
    builder.error("undefined-name", std::move(message), name.where);
    return std::nullopt;
}

void choose_start(const Lexeme& name, GrammarBuilder& builder) {
    if (const auto rule = rule_for(name, "to start at", builder)) builder.graph().start = *rule;
}

void set_form(const Lexeme& name, NodeForm form, GrammarBuilder& builder) {
    const auto rule =
        rule_for(name, form == NodeForm::inlined ? "to inline" : "to collapse", builder);
    if (!rule) return;
    const NodeForm before = std::exchange(builder.graph().rules[*rule].form, form);
    if (before != NodeForm::kept && before != form) {
        builder.error("defined-twice",
                      fmt::format("{} is in both INLINE and COLLAPSE; choose one", name.text),
                      name.where);
    }
}

void declare_longest(const Lexeme& name, GrammarBuilder& builder) {
    if (const auto rule = rule_for(name, "for LONGEST", builder))
        builder.graph().rules[*rule].longest = name.where;
}

void apply_directive(const std::string& name, const std::vector<const Lexeme*>& arguments,
                     GrammarBuilder& builder, const DirectiveTargets& targets) {
    if (name == "PARSER") choose_start(*arguments[0], builder);
    if (name == "DESCRIBE") targets.descriptions.declare(*arguments[0], *arguments[1]);
    if (name == "FRAGMENT") targets.terminals.define_fragment(*arguments[0], *arguments[1]);
    if (const auto associativity = LevelReader::associativity_of(name))
        targets.levels.declare(*associativity, arguments);
    for (const Lexeme* argument : arguments) {
        if (name == "SKIP" || name == "WHITESPACE")
            targets.terminals.skip(*argument, name != "SKIP");
        if (name == "SOFT_KEYWORDS") targets.terminals.soften(*argument);
        if (name == "SOFT") targets.terminals.declare_soft(*argument);
        if (name == "LONGEST") declare_longest(*argument, builder);
        if (name == "INLINE") set_form(*argument, NodeForm::inlined, builder);
        if (name == "COLLAPSE") set_form(*argument, NodeForm::collapsed, builder);
    }
}

}  // namespace

std::vector<std::string> directive_names() {
    std::vector<std::string> names;
    for (const Shape& shape : shapes) {
        if (shape.arguments != obsolete) names.emplace_back(shape.name);
    }
    return names;
}

bool is_directive(std::string_view name) {
    return std::ranges::find(shapes, name, &Shape::name) != shapes.end();
}

bool names_symbols(std::string_view directive) {
    const std::string_view letters = std::ranges::find(shapes, directive, &Shape::name)->arguments;
    return letters == "n" || letters == "n+" || letters.starts_with('t');
}

void read_directive(Cursor& cursor, GrammarBuilder& builder, const DirectiveTargets& targets) {
    const Lexeme& name = cursor.take();
    const std::string_view letters = std::ranges::find(shapes, name.text, &Shape::name)->arguments;
    const bool has_list = cursor.peek().is("(");
    std::vector<const Lexeme*> arguments;
    for (const Lexeme& lexeme :
         has_list ? cursor.take_parenthesised() : std::span<const Lexeme>()) {
        if (!lexeme.is(",")) arguments.push_back(&lexeme);
    }
    if (!cursor.accept(".")) cursor.accept(";");
    const Extent where = name.where.through(cursor.previous().where);

    const bool skips = name.text == "SKIP" || name.text == "WHITESPACE";
    if (name.text == "MODE") {
        targets.modes.declare(arguments, where);
    } else if (letters == obsolete) {
        builder.error("obsolete-directive",
                      fmt::format("{} is obsolete in RDP 1.6 and has no meaning here", name.text),
                      where);
    } else if (skips && arguments.size() > 1 && arguments[0]->text.starts_with("COMMENT") &&
               arguments[1]->is("(")) {
        const auto closer =
            std::ranges::find_if(arguments, [](const Lexeme* l) { return l->is(")"); });
        builder.error("bad-arguments",
                      TerminalReader::where_builtin_goes(
                          *arguments[0],
                          cursor.written(*arguments[0],
                                         closer == arguments.end() ? *arguments.back() : **closer)),
                      where);
    } else if (std::string usage; name.text != "INDENTATION" &&
                                  (has_list || !letters.starts_with('?')) &&
                                  !fit(letters, arguments, usage)) {
        builder.error("bad-arguments",
                      usage.empty()
                          ? fmt::format("{} takes no arguments", name.text)
                          : fmt::format("this directive is written {}({})", name.text, usage),
                      where);
    } else {
        if (name.text == "INDENTATION") targets.terminals.declare_layout(arguments, where);
        apply_directive(name.text, arguments, builder, targets);
        Directive& kept = builder.graph().directives.emplace_back(
            Directive{name.text, {}, where, arguments.empty() ? where : arguments[0]->where});
        for (const Lexeme* argument : arguments) kept.arguments.push_back(argument->text);
    }
}

}  // namespace grd::bnf

// What one ANTLR 4 file says of its grammar.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/expression.hpp"
#include "notation/reading/text_cursor.hpp"

namespace grd::antlr {

struct Command {
    std::string name;  // with a small first letter
    std::string argument;
    Extent where;
    bool has_capital = false;
};

// In a parser rule, `.` is the name "." and `~x` is the difference of that and x.
struct Rule {
    Production production;
    bool is_fragment = false;
    std::string mode;
    // By alternate.
    std::vector<std::vector<Command>> commands;
    std::vector<bool> groups_right;
    // Of a token with predicates: its body where they are false. In `production` they are true.
    std::optional<Expression> if_false;
};

struct Reference {
    std::string name;
    Extent where;
};

struct File {
    bool is_parser_only = false;
    bool is_lexer_only = false;
    Reference name;
    std::string path;
    bool ignores_case = false;
    std::optional<Reference> vocabulary;
    std::vector<Reference> imports;
    std::vector<Reference> tokens;
    // Those of `tokens` that a lexer grammar declares.
    std::vector<Reference> lexer_tokens;
    std::vector<Rule> parser_rules;
    std::vector<Rule> lexer_rules;
    std::vector<Extent> predicates;  // those that are only taken as true
};

inline constexpr std::string_view default_mode = "DEFAULT_MODE";

[[nodiscard]] bool is_token_name(std::string_view name);

// An imported grammar takes `ignores_case` from the one that imports it.
[[nodiscard]] File parse(TextCursor& text, bool ignores_case);

// At a quote or a bracket: a literal, a range of two, or a set.
[[nodiscard]] Expression read_characters(TextCursor& text, bool ignores_case);

}  // namespace grd::antlr

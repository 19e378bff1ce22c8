// What a Yacc or Bison file says of its grammar. A symbol is an expression: a name, or a literal
// for a character or an alias.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "grammar/expression.hpp"
#include "notation/reading/text_cursor.hpp"

namespace grd::yacc {

struct TokenDeclaration {
    std::string alias;
    bool is_end = false;  // it has the number 0
};

struct Rule {
    Production production;
    std::map<std::size_t, Expression> borrowed;  // by alternate: the symbol after %prec
};

struct File {
    std::map<std::string, TokenDeclaration> tokens;
    std::vector<std::pair<Expression, Precedence>> levels;
    bool has_default_levels = true;  // a rule without %prec has that of its last token
    std::optional<Expression> start;
    std::vector<Rule> rules;
};

[[nodiscard]] File parse(TextCursor& text);

}  // namespace grd::yacc

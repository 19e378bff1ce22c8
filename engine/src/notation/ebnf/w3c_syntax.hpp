// What a text in the notation of section 6 of XML 1.0 says of its grammar.
#pragma once

#include <vector>

#include "grammar/expression.hpp"
#include "notation/reading/text_cursor.hpp"

namespace grd::ebnf {

// A line `@anycase`, `@anycase 'x' 'y'` or `@anycase - 'x' 'y'`.
struct AnyCase {
    Extent where;
    bool lists_exceptions = false;
    Expressions strings;
};

// A link to a production of another document is prose whose text is the address.
struct W3cGrammar {
    std::vector<Production> rules;
    std::vector<Production> terminals;
    std::vector<Production> passes;
    std::vector<AnyCase> any_case;
    bool has_terminals_section = false;

    [[nodiscard]] bool has_scanner() const { return has_terminals_section || !passes.empty(); }
};

[[nodiscard]] W3cGrammar parse_w3c(TextCursor& text);

}  // namespace grd::ebnf

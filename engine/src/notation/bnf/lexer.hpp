// Splits a .bnf file, and the files it includes, into lexemes.
#pragma once

#include <string>
#include <vector>

#include "grammar/builder.hpp"
#include "text/encoding.hpp"

namespace grd::bnf {

struct Lexeme {
    // A `broken` lexeme has had its error reported; a stray character is just a `symbol`.
    enum class Kind { name, literal, regex, number, action, symbol, broken, end };

    Kind kind = Kind::end;
    std::string text;  // decoded for a literal, the code for an action, otherwise as written
    Extent where;

    [[nodiscard]] bool is(std::string_view symbol) const {
        return kind == Kind::symbol && text == symbol;
    }
};

// The last lexeme is of the kind `end`. Adds the files to the builder's graph.
[[nodiscard]] std::vector<Lexeme> split_into_lexemes(const std::shared_ptr<const Source>& source,
                                                     const OpenPart& open_part,
                                                     GrammarBuilder& builder,
                                                     Diagnostics& diagnostics);

}  // namespace grd::bnf

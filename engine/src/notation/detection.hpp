// Tells a grammar's notation from its file's name and from its text.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/graph.hpp"

namespace grd {

struct Guess {
    std::vector<Notation> to_try;        // the first in which it has no error is the one
    Notation likeliest = Notation::bnf;  // whose errors are shown if there is none such
};

// A notation is tried only if the text has something that is typical of it. Some can read nearly
// anything, and would turn a slip in a .bnf file into another grammar.
[[nodiscard]] Guess guess_notation(const std::string& path, std::string_view text);

// For .ebnf, which several notations share, the one that is written.
[[nodiscard]] std::optional<Notation> notation_of_extension(const std::string& path);

}  // namespace grd

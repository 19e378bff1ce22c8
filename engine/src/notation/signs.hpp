// What a file's name and text say of its notation.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "grammar/graph.hpp"

namespace grd {

struct Guess {
    std::vector<Notation> to_try;        // the first in which it has no error is the one
    Notation likeliest = Notation::bnf;  // whose errors are shown if there is none such
};

// A notation is tried only on a sign of its own. Some can read nearly anything, and would turn a
// slip in a .bnf file into another grammar.
[[nodiscard]] Guess guess_notation(const std::string& path, std::string_view text);

}  // namespace grd

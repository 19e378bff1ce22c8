// A grammar to a C++17 parser that depends on nothing.
#pragma once

#include <grd/grammar.hpp>

#include "generate/blueprint.hpp"
#include "text/limits.hpp"

namespace grd {

struct GenerateOptions {
    std::string name;             // of the two files
    Mode mode = Mode::automatic;  // production is taken as forced: the caller has checked it
    bool with_main = false;
    bool with_actions = true;
    bool with_recovery = false;
};

struct GeneratedParser {
    Machine machine{};
    std::string header;
    std::string source;
};

// The same grammar and options give the same bytes. Throws Failure.
[[nodiscard]] GeneratedParser generate(const Analysis& analysis, const GenerateOptions& options,
                                       const Limits& limits);

[[nodiscard]] std::string_view describe(Machine machine);

}  // namespace grd

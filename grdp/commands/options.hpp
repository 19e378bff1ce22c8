// The arguments and options of a subcommand, which the command line, the man page and the shell
// completions are all made from.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "commands/command.hpp"

namespace grdp {

inline constexpr std::string_view program_summary =
    "Parses with any context-free grammar, from a rough draft to a shipped language.";

// Those that every subcommand has.
struct CommonOptions {
    std::string grammar;
    std::vector<std::string> files;
    std::vector<std::string> texts;
    std::string start;
    std::string notation;
    std::string encoding;
    std::string format;
    std::string output;
    std::string color = "auto";
    std::vector<std::string> limits;
    bool verbose = false;
    bool watch = false;
    bool no_fold = false;
};

// Those that differ between subcommands, and then those that do not.
[[nodiscard]] std::vector<Option> own_options(const Description& description,
                                              CommonOptions& common);
[[nodiscard]] std::vector<Option> shared_options(CommonOptions& common);

// What stands for the option's value in a usage line; empty if it takes none.
[[nodiscard]] std::string placeholder_of(const Option& option);

}  // namespace grdp

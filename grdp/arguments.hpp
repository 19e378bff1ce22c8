// Reads the command line. This is the only user of CLI11, which is slow to compile.
#pragma once

#include <span>

#include "command.hpp"

namespace grdp {

// The options that every subcommand has.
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
};

struct Invocation {
    Command* command = nullptr;  // null after --help, --version or a usage error
    Exit exit = Exit::yes;       // in those cases
    CommonOptions options;
};

[[nodiscard]] Invocation read_arguments(int count, char** arguments,
                                        std::span<const std::unique_ptr<Command>> commands);

}  // namespace grdp

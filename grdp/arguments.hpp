// Reads the command line. This is the only user of CLI11, which is slow to compile.
#pragma once

#include <span>

#include "commands/options.hpp"

namespace grdp {

struct Invocation {
    Command* command = nullptr;  // null after --help, --version or a usage error
    Exit exit = Exit::yes;       // in those cases
    CommonOptions options;
};

[[nodiscard]] Invocation read_arguments(int count, char** arguments,
                                        std::span<const std::unique_ptr<Command>> commands);

}  // namespace grdp

// The whole command, from its arguments to its exit code.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "commands/command.hpp"

namespace grdp {

[[nodiscard]] std::vector<std::unique_ptr<Command>> all_commands();
[[nodiscard]] Exit run_program(int count, char** arguments);

}  // namespace grdp

// What is installed beside the command, written from its own descriptions so that none can drift.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "commands/options.hpp"

namespace grdp {

struct Subcommand {
    Description description;
    std::vector<Option> options;  // its own, with its arguments
};

struct Outline {
    std::vector<Subcommand> subcommands;
    std::vector<Option> shared;
    std::vector<std::string> limits;  // their names
};

[[nodiscard]] std::string man_page(const Outline& outline);
[[nodiscard]] std::string bash_completion(const Outline& outline);
[[nodiscard]] std::string zsh_completion(const Outline& outline);
[[nodiscard]] std::string fish_completion(const Outline& outline);

// The parts between the separators.
[[nodiscard]] std::vector<std::string> parts_of(const std::string& text, char separator);
// With a backslash before each of the characters.
[[nodiscard]] std::string with_backslashes(std::string_view text, std::string_view special);

}  // namespace grdp

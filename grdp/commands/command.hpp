// What a subcommand is: its options, and what it does with them.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace grdp {

class Session;

// In rising order of gravity, so that the worst of several is their maximum.
enum class Exit : int { yes = 0, no = 1, cannot_run = 2, limit = 3 };

struct Option {
    std::string name;  // without a dash, an argument, which is required unless it is a list
    std::variant<bool*, std::string*, std::optional<std::size_t>*, std::vector<std::string>*>
        target;
    std::string help;
    std::vector<std::string> choices;  // for a string; empty if it may be anything
    std::size_t least = 0;             // for a number
    std::size_t most = std::numeric_limits<std::size_t>::max();
    std::string placeholder = "NAME";  // for a string without choices

    [[nodiscard]] bool is_argument() const { return !name.starts_with('-'); }
};

struct Description {
    std::string name;
    std::string summary;
    std::string examples;
    std::vector<std::string> formats;  // the default first; none if it writes files into a folder
    bool takes_inputs = false;
    std::vector<Option> options;
    std::string files;  // what its arguments after the grammar are, if they are not inputs
    bool can_watch = false;
    bool speaks_protocol = false;  // then it takes no GRAMMAR, and writes no result
};

class Command {
public:
    Command() = default;
    Command(const Command&) = delete;
    Command& operator=(const Command&) = delete;
    virtual ~Command() = default;

    // The options point into the command.
    [[nodiscard]] virtual Description describe() = 0;
    [[nodiscard]] virtual Exit run(Session& session) = 0;
};

[[nodiscard]] std::unique_ptr<Command> make_parse_command();
[[nodiscard]] std::unique_ptr<Command> make_scan_command();
[[nodiscard]] std::unique_ptr<Command> make_match_command();
[[nodiscard]] std::unique_ptr<Command> make_trace_command();
[[nodiscard]] std::unique_ptr<Command> make_explain_command();
[[nodiscard]] std::unique_ptr<Command> make_check_command();
[[nodiscard]] std::unique_ptr<Command> make_table_command();
[[nodiscard]] std::unique_ptr<Command> make_draw_command();
[[nodiscard]] std::unique_ptr<Command> make_sample_command();
[[nodiscard]] std::unique_ptr<Command> make_compare_command();
[[nodiscard]] std::unique_ptr<Command> make_test_command();
[[nodiscard]] std::unique_ptr<Command> make_transform_command();
[[nodiscard]] std::unique_ptr<Command> make_generate_command();
[[nodiscard]] std::unique_ptr<Command> make_lsp_command();
[[nodiscard]] std::unique_ptr<Command> make_play_command();

}  // namespace grdp

#include <fmt/format.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "package/texts.hpp"
#include "text/wording.hpp"

namespace grdp {
namespace {

// What a shell can offer after an option.
struct Completion {
    enum class Value : std::uint8_t { none, words, path };
    std::string name;
    std::string help;
    Value value = Value::none;
    std::string words;  // with spaces between; empty if the value may be anything
};

std::vector<Completion> completions_for(const Subcommand& subcommand, const Outline& outline) {
    using Value = Completion::Value;
    std::vector<Option> options = subcommand.options;
    options.insert(options.end(), outline.shared.begin(), outline.shared.end());
    std::vector<Completion> all{{"--help", "Show the options and examples"}};
    for (const Option& option : options) {
        if (option.is_argument()) continue;
        const std::string placeholder = placeholder_of(option);
        Value value = placeholder.empty() ? Value::none : Value::words;
        if (placeholder == "PATH" || placeholder == "FOLDER") value = Value::path;
        const std::string words = option.name == "--limit" ? grd::joined(outline.limits, "= ") + "="
                                                           : grd::joined(option.choices, " ");
        for (const std::string& name : parts_of(option.name, ','))
            all.push_back({name, option.help, value, words});
    }
    return all;
}

std::string for_shell(std::string_view text) {
    std::string word = "'";
    for (const char byte : text) word += byte == '\'' ? "'\\''" : std::string(1, byte);
    return word + "'";
}

// No space follows a word that ends in "=".
std::string zsh_action(const std::string& words) {
    if (words.empty()) return " ";
    return words.ends_with('=') ? "{compadd -S \"\" " + words + "}" : "(" + words + ")";
}

}  // namespace

std::string bash_completion(const Outline& outline) {
    std::string commands;
    std::string cases;
    for (const Subcommand& subcommand : outline.subcommands) {
        const std::string& command = subcommand.description.name;
        std::string names;
        for (const Completion& option : completions_for(subcommand, outline)) {
            names += " " + option.name;
            if (option.value == Completion::Value::words)
                cases +=
                    fmt::format("    '{} {}') words='{}' ;;\n", command, option.name, option.words);
        }
        cases += fmt::format("    '{} '*) [[ $2 == -* ]] && words='{}' || return 0 ;;\n", command,
                             names.substr(1));
        commands += command + " ";
    }
    return fmt::format(R"script(_grdp() {{
    local words='{}--help --version'
    ((COMP_CWORD == 1)) || case "${{COMP_WORDS[1]}} $3" in
{}    *) return 0 ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
    compopt +o default 2>/dev/null
    [[ ${{COMPREPLY[0]-}} != *= ]] || compopt -o nospace 2>/dev/null
    return 0
}}
complete -o default -F _grdp grdp
)script",
                       commands, cases);
}

std::string zsh_completion(const Outline& outline) {
    std::string commands;
    std::string cases;
    for (const Subcommand& subcommand : outline.subcommands) {
        commands += "        " +
                    for_shell(subcommand.description.name + ":" + subcommand.description.summary) +
                    "\n";
        cases += subcommand.description.name + ") _arguments";
        for (const Completion& option : completions_for(subcommand, outline)) {
            std::string spec =
                fmt::format("*{}[{}]", option.name, with_backslashes(option.help, "[]:"));
            if (option.value == Completion::Value::path) spec += ":path:_files";
            if (option.value == Completion::Value::words)
                spec += ":value:" + zsh_action(option.words);
            cases += " \\\n    " + for_shell(spec);
        }
        cases += " \\\n    '*:file:_files' ;;\n";
    }
    return fmt::format(R"(#compdef grdp
if ((CURRENT == 2)); then
    local -a subcommands=(
{}    )
    _describe command subcommands
    return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)",
                       commands, cases);
}

std::string fish_completion(const Outline& outline) {
    std::string script =
        "complete -c grdp -n __fish_use_subcommand -l version -d 'Show the version'\n";
    for (const Subcommand& subcommand : outline.subcommands) {
        const Description& command = subcommand.description;
        script += fmt::format("complete -c grdp -n __fish_use_subcommand -f -a {} -d {}\n",
                              command.name, for_shell(command.summary));
        for (const Completion& option : completions_for(subcommand, outline)) {
            const bool is_long = option.name.starts_with("--");
            script += fmt::format(
                "complete -c grdp -n '__fish_seen_subcommand_from {}' -{} {} -d {}", command.name,
                is_long ? 'l' : 's', option.name.substr(is_long ? 2 : 1), for_shell(option.help));
            if (option.value == Completion::Value::path) script += " -r";
            if (option.value == Completion::Value::words)
                script += " -x -a " + for_shell(option.words);
            script += '\n';
        }
    }
    return script;
}

}  // namespace grdp

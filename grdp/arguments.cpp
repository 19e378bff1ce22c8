#include "arguments.hpp"

#include <unistd.h>

#include <CLI/CLI.hpp>

#include <charconv>
#include <filesystem>
#include <iostream>

#include "text/wording.hpp"

namespace grdp {
namespace {

// CLI11 would split an argument such as "[a,b]". A zero byte before it, which no argument has,
// hides it.
std::vector<std::string> shielded_in_reverse(std::span<char*> arguments) {
    std::vector<std::string> shielded;
    for (auto argument = arguments.rbegin(); argument != arguments.rend(); ++argument)
        shielded.push_back(std::string((*argument)[0] == '[' ? 1 : 0, '\0') + *argument);
    return shielded;
}

std::string unshielded(const std::string& argument) {
    return argument.substr(argument.starts_with('\0') ? 1 : 0);
}

CLI::Option* add_number(CLI::App& app, const Option& option, std::optional<std::size_t>& target) {
    const auto read = [&target, name = option.name, least = option.least,
                       most = option.most](const std::string& digits) {
        std::size_t number = 0;
        const char* const last = digits.data() + digits.size();
        const auto [end, problem] = std::from_chars(digits.data(), last, number);
        if (problem != std::errc{} || end != last || number < least || number > most) {
            const bool has_most = most != std::numeric_limits<std::size_t>::max();
            throw CLI::ValidationError(
                name + " takes a whole number from " + std::to_string(least) +
                (has_most ? " to " + std::to_string(most) : "") + ", not '" + digits + "'");
        }
        target = number;
    };
    return app.add_option_function<std::string>(option.name, read, option.help);
}

CLI::Option* add_text(CLI::App& app, const Option& option, std::string& target) {
    CLI::Option* added = app.add_option(option.name, target, option.help);
    if (option.choices.empty()) return added->required(option.is_argument());
    return added->check([choices = option.choices](const std::string& value) {
        if (std::ranges::find(choices, value) != choices.end()) return std::string();
        return "expected " + grd::listed(choices, "or", choices.size()) + ", not '" + value + "'";
    });
}

// An option takes one value at each use.
CLI::Option* add_list(CLI::App& app, const Option& option, std::vector<std::string>& values) {
    if (option.is_argument()) return app.add_option(option.name, values, option.help);
    return app.add_option(option.name, option.help)
        ->expected(1)
        ->take_all()
        ->each([&values](const std::string& value) { values.push_back(value); });
}

CLI::Option* add_option(CLI::App& app, const Option& option) {
    if (const auto* flag = std::get_if<bool*>(&option.target))
        return app.add_flag(option.name, **flag, option.help);
    if (const auto* text = std::get_if<std::string*>(&option.target))
        return add_text(app, option, **text);
    if (const auto* list = std::get_if<std::vector<std::string>*>(&option.target))
        return add_list(app, option, **list);
    return add_number(app, option, *std::get<std::optional<std::size_t>*>(option.target));
}

void add_subcommand(CLI::App& program, const Description& description, CommonOptions& common) {
    CLI::App& app = *program.add_subcommand(description.name, description.summary);
    app.allow_extras();  // for a better message than CLI11's
    app.footer("Examples:\n" + description.examples);
    for (const std::vector<Option>& options :
         {own_options(description, common), shared_options(common)}) {
        for (const Option& option : options)
            add_option(app, option)->transform(unshielded)->type_name(placeholder_of(option));
    }
}

std::string implied_format(const Description& description, const std::string& output) {
    if (description.formats.empty()) return "";
    std::string extension =
        CLI::detail::to_lower(std::filesystem::path(output).extension().string());
    extension.erase(0, 1);
    if (extension == "gv") extension = "dot";
    if (std::ranges::find(description.formats, extension) != description.formats.end())
        return extension;
    for (const char* other : {"json", "dot", "vcg", "svg", "html", "png", "pdf"}) {
        if (extension != other) continue;
        throw CLI::ValidationError(
            description.name + " cannot write ." + extension + " files; its formats are " +
            grd::listed(description.formats, "and", description.formats.size()));
    }
    return description.formats.front();
}

std::string unknown_command(const std::string& name, const std::vector<Description>& descriptions) {
    std::vector<std::string> names;
    names.reserve(descriptions.size());
    for (const Description& description : descriptions) names.push_back(description.name);
    if (std::error_code missing; std::filesystem::is_regular_file(name, missing))
        return "a command comes before the grammar, as in 'grdp check " + name + "'";
    const auto near = grd::near_spelling(name, names);
    return "there is no command '" + name + "'; " +
           (near ? "did you mean '" + *near + "'?"
                 : "the commands are " + grd::listed(names, "and", names.size()));
}

std::string unexpected_argument(const std::string& argument, const Description& description) {
    if (!argument.starts_with('-'))
        return description.name + " takes no input, but was given '" + argument + "'";
    CommonOptions unused;
    std::vector<std::string> names;
    for (const std::vector<Option>& options :
         {own_options(description, unused), shared_options(unused)}) {
        for (const Option& option : options)
            names.push_back(option.name.substr(option.name.find(',') + 1));
    }
    const std::string name = argument.substr(0, argument.find('='));
    const auto near = name.starts_with("--") ? grd::near_spelling(name, names) : std::nullopt;
    return description.name + " has no option " + name +
           (near ? "; did you mean " + *near + "?" : "");
}

}  // namespace

Invocation read_arguments(int count, char** arguments,
                          std::span<const std::unique_ptr<Command>> commands) {
    CLI::App program(std::string(program_summary), "grdp");
    program.set_version_flag("--version", "grdp " GRDP_VERSION);
    program.require_subcommand(0, 1);
    program.get_formatter()->column_width(34);
    program.get_formatter()->label("SUBCOMMAND", "COMMAND");
    Invocation invocation;
    std::vector<Description> descriptions;
    for (const auto& command : commands) {
        add_subcommand(program, descriptions.emplace_back(command->describe()), invocation.options);
    }
    program.footer("Run 'grdp COMMAND --help' for a command's options and examples.");

    const std::string first = count > 1 ? arguments[1] : "";
    const auto described = std::ranges::find(descriptions, first, &Description::name);
    try {
        if (first == "help") {
            const auto asked = program.get_subcommands(
                [&](CLI::App* app) { return count > 2 && app->get_name() == arguments[2]; });
            std::cout << (asked.empty() ? program.help() : asked[0]->help("grdp"));
            return {};
        }
        if (described == descriptions.end() && !first.empty() && !first.starts_with('-')) {
            throw CLI::ValidationError(unknown_command(first, descriptions));
        }
        program.parse(shielded_in_reverse({arguments + std::min(count, 1), arguments + count}));
        if (described == descriptions.end()) {
            std::cerr << program.help();
            return {.exit = Exit::cannot_run};
        }
        for (const std::string& extra : program.remaining(true)) {
            if (extra != "--")
                throw CLI::ValidationError(unexpected_argument(unshielded(extra), *described));
        }
        CommonOptions& options = invocation.options;
        if (options.format.empty() && options.output.empty() &&
            implied_format(*described, "") == "svg" && isatty(STDOUT_FILENO) == 1)
            throw CLI::ValidationError("a picture needs a file; give -o NAME.svg or -o NAME.html");
        if (options.format.empty()) options.format = implied_format(*described, options.output);
        const bool reads_standard_input =
            options.grammar == "-" || std::ranges::count(options.files, "-") > 0 ||
            (described->takes_inputs && options.files.empty() && options.texts.empty());
        if (options.watch && reads_standard_input)
            throw CLI::ValidationError("--watch cannot read standard input again; name a file");
        invocation.command =
            commands[static_cast<std::size_t>(described - descriptions.begin())].get();
        return invocation;
    } catch (const CLI::Success& help_or_version) {
        program.exit(help_or_version);
        return {};
    } catch (const CLI::ParseError& error) {
        std::cerr << "grdp: error: " << grd::printable(error.what()) << "\nRun 'grdp "
                  << (described == descriptions.end() ? "" : first + " ")
                  << "--help' for the usage.\n";
        return {.exit = Exit::cannot_run};
    }
}

}  // namespace grdp

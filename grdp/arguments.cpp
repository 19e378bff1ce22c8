#include "arguments.hpp"

#include <CLI/CLI.hpp>

#include <charconv>
#include <filesystem>
#include <iostream>

#include "text/wording.hpp"

namespace grdp {
namespace {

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

// Each value is taken exactly as it is; CLI11 would otherwise split "[a,b]".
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
    app.footer("Examples:\n" + description.examples);
    for (const std::vector<Option>& options :
         {own_options(description, common), shared_options(common)}) {
        for (const Option& option : options)
            add_option(app, option)->type_name(placeholder_of(option));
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
    const auto near = grd::near_spelling(name, names);
    return "there is no command '" + name + "'; " +
           (near ? "did you mean '" + *near + "'?"
                 : "the commands are " + grd::listed(names, "and", names.size()));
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
        if (described == descriptions.end() && !first.empty() && !first.starts_with('-')) {
            throw CLI::ValidationError(unknown_command(first, descriptions));
        }
        program.parse(count, arguments);
        if (described == descriptions.end()) {
            std::cerr << program.help();
            return {.exit = Exit::cannot_run};
        }
        CommonOptions& options = invocation.options;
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

#include "arguments.hpp"

#include <CLI/CLI.hpp>

#include <charconv>
#include <filesystem>
#include <iostream>

#include "notation/notation.hpp"
#include "text/wording.hpp"

namespace grdp {
namespace {

void add_number(CLI::App& app, const Option& option, std::optional<std::size_t>& target) {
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
    app.add_option_function<std::string>(option.name, read, option.help)->type_name("N");
}

void add_option(CLI::App& app, const Option& option) {
    if (const auto* flag = std::get_if<bool*>(&option.target)) {
        app.add_flag(option.name, **flag, option.help);
    } else if (const auto* text = std::get_if<std::string*>(&option.target)) {
        CLI::Option* added = app.add_option(option.name, **text, option.help);
        if (option.choices.empty()) {
            const bool is_argument = !option.name.starts_with('-');
            added->type_name(is_argument ? "" : "NAME")->required(is_argument);
            return;
        }
        added->type_name(grd::joined(option.choices, "|"))
            ->check([choices = option.choices](const std::string& value) {
                if (std::ranges::find(choices, value) != choices.end()) return std::string();
                return "expected " + grd::listed(choices, "or", choices.size()) + ", not '" +
                       value + "'";
            });
    } else {
        add_number(app, option, *std::get<std::optional<std::size_t>*>(option.target));
    }
}

// Each use takes one value, exactly as it is; CLI11 would otherwise split "[a,b]".
CLI::Option* add_repeatable(CLI::App& app, const std::string& name,
                            std::vector<std::string>& values, const std::string& help) {
    return app.add_option(name, help)
        ->expected(1)
        ->take_all()
        ->each([&values](const std::string& value) { values.push_back(value); });
}

void add_subcommand(CLI::App& program, const Description& description, CommonOptions& common) {
    CLI::App& app = *program.add_subcommand(description.name, description.summary);
    app.footer("Examples:\n" + description.examples);
    app.add_option("GRAMMAR", common.grammar, "The grammar file")->required()->type_name("");
    if (description.takes_inputs) {
        app.add_option("INPUT", common.files, "Input files; - is standard input")->type_name("");
        add_repeatable(app, "-e", common.texts, "An input given as text")->type_name("TEXT");
    }
    if (!description.files.empty())
        app.add_option("FILE", common.files, description.files)->type_name("");
    for (const Option& option : description.options) add_option(app, option);
    if (description.can_watch)
        add_option(app, {"--watch", &common.watch, "Run again whenever one of the files is saved"});
    if (description.formats.empty()) {
        app.add_option("-o", common.output, "The folder to write into (default: the current one)")
            ->type_name("FOLDER");
    } else {
        add_option(app,
                   {"--format", &common.format, "The format of the result", description.formats});
        app.add_option("-o", common.output,
                       "Write the result here; the extension implies the format")
            ->type_name("PATH");
    }
    add_option(app, {"--start", &common.start, "The rule to start at"});
    add_option(app, {"--notation", &common.notation,
                     "The grammar's notation, in place of detecting it", grd::notation_names()});
    add_option(app, {"--encoding", &common.encoding,
                     "The encoding of the files, in place of detecting it"});
    add_repeatable(app, "--limit", common.limits, "Move one of the limits")->type_name("NAME=N");
    add_option(
        app, {"--color", &common.color, "When to colour diagnostics", {"auto", "always", "never"}});
    add_option(
        app, {"-v,--verbose", &common.verbose, "Log phases, timings and why the mode was chosen"});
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
    CLI::App program(
        "Parses with any context-free grammar, from a rough draft to a shipped language.", "grdp");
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

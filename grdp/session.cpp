#include "session.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <charconv>
#include <list>

#include "json.hpp"
#include "text/encoding.hpp"
#include "text/file.hpp"
#include "text/wording.hpp"

namespace grdp {
namespace {

using grd::Failure;

void move_limit(grd::Limits& limits, const std::string& setting) {
    const std::size_t equals = std::min(setting.find('='), setting.size());
    const std::string_view digits =
        std::string_view(setting).substr(std::min(equals + 1, setting.size()));
    std::vector<std::string> names;
    for (grd::Limit* limit : limits.all()) {
        names.emplace_back(limit->name);
        if (limit->name != setting.substr(0, equals)) continue;
        const auto [end, problem] = std::from_chars(digits.begin(), digits.end(), limit->most);
        if (problem == std::errc{} && end == digits.end()) return;
    }
    throw Failure("usage", fmt::format("--limit takes NAME=N, not '{}'; the names are {}", setting,
                                       grd::listed(names, "and", names.size())));
}

std::string read_named(const std::string& path) {
    return path == "-" ? grd::read_standard_input() : grd::read_file(path);
}

void refuse_to_overwrite(const std::string& read, const std::string& written) {
    std::error_code missing;
    if (std::filesystem::is_regular_file(read, missing) &&
        std::filesystem::equivalent(read, written, missing)) {
        throw Failure("usage",
                      fmt::format("-o would overwrite '{}', which this command reads", read));
    }
}

std::string shown_name(const std::string& path) {
    return path == "-" ? "<stdin>" : path;
}

}  // namespace

Option mode_option(std::string& mode) {
    return {"--mode",
            &mode,
            "How to parse (default: " + mode + ")",
            {"auto", "prototype", "production"}};
}

grd::Mode mode_named(const std::string& name) {
    if (name == "auto") return grd::Mode::automatic;
    return name == "prototype" ? grd::Mode::prototype : grd::Mode::production;
}

Session::Session(const CommonOptions& options, const Terminal& terminal)
    : options_(options),
      terminal_(terminal),
      log_(options.verbose),
      destination_(options.output),
      output_([this](std::string_view bytes) { destination_.write(bytes); }) {
    for (const std::string& file : options.files) refuse_to_overwrite(file, options.output);
}

const grd::Language& Session::load_grammar(grd::Diagnostics& warnings) {
    grd::LoadSettings settings{.options = {options_.start, options_.encoding},
                               .on_phase = [this](const std::string& done) { log_.phase(done); }};
    for (const std::string& setting : options_.limits) move_limit(settings.limits, setting);
    language_ = grd::Language::load(shown_name(options_.grammar), read_named(options_.grammar),
                                    settings, warnings);
    for (const auto& file : language_->graph().files)
        refuse_to_overwrite(file->name(), options_.output);
    return *language_;
}

grd::Mode Session::load_grammar_for(const std::string& mode) {
    using grd::Mode;
    grd::Diagnostics warnings;
    load_grammar(warnings);
    const Mode wanted = mode_named(mode);
    const Mode chosen = language_->choose_mode(wanted, warnings);
    warn(warnings);
    log_.phase("chose the mode");
    log_.note(
        fmt::format("{} mode, because {}", grd::name_of(chosen),
                    wanted == Mode::automatic ? language_->explain_mode() : "it was asked for"));
    return chosen;
}

void Session::warn(const grd::Diagnostics& warnings) const {
    if (!quiet_) terminal_.show(warnings);
}

Exit Session::run_on(Input input, const std::function<std::string()>& read,
                     const std::string& encoding, const std::function<Exit(const Input&)>& work) {
    const auto give_up = [&](const grd::Diagnostic& error) {
        terminal_.show(error);
        if (format() != "json" || quiet_) return;
        begin_json(input.name) << R"(,"accepted":false,"errors":)"
                               << errors_as_json(grd::SyntaxError{error}) << "}\n";
    };
    try {
        grd::Diagnostics warnings;
        input.source = grd::decode(input.name, read(), {encoding}, warnings);
        warn(warnings);
        log_.phase(fmt::format("read {} of {}", grd::counted(input.source->text().size(), "byte"),
                               input.name));
    } catch (const Failure& failure) {
        give_up(failure.diagnostics().front());
        return Exit::cannot_run;
    }
    try {
        return work(input);
    } catch (const grd::LimitError& limit) {
        give_up({grd::Severity::error, "limit", limit.what(), {.file = input.name}});
        return Exit::limit;
    }
}

Exit Session::for_each_input(const std::function<Exit(const Input&)>& work) {
    std::vector<std::string> files = options_.files;
    if (files.empty() && options_.texts.empty()) {
        if (isatty(STDIN_FILENO) == 1)
            throw Failure("usage", "give an input: a file, - for standard input, or -e TEXT");
        files.emplace_back("-");
    }
    const bool several = files.size() + options_.texts.size() > 1;
    if (several && format() == "svg")
        throw Failure("usage", "an SVG file holds one picture, so give one input");
    Exit worst = Exit::yes;
    const auto take = [&](Exit exit) {
        worst = std::max(worst, exit);
        output_.flush();
    };
    for (const std::string& file : files) {
        take(run_on(
            {shown_name(file), nullptr, several}, [&] { return read_named(file); },
            options_.encoding, work));
    }
    // An argument is in the terminal's encoding, whatever the files are in.
    for (std::size_t i = 0; i < options_.texts.size(); ++i) {
        const std::string name =
            options_.texts.size() == 1 ? "<text>" : fmt::format("<text {}>", i + 1);
        take(run_on({name, nullptr, several}, [&] { return options_.texts[i]; }, "", work));
    }
    return worst;
}

void Session::write(const grd::Picture& picture) {
    if (format() == "dot") grd::write_dot(picture, output_);
    if (format() == "vcg") grd::write_vcg(picture, output_);
    if (format() != "svg") return;
    language_->limits().picture_nodes.check(picture.nodes.size());
    grd::write_svg(picture, output_);
}

grd::Output& Session::begin_json(const std::string& input) {
    return output_ << "{\"input\":" << string_as_json(input);
}

std::filesystem::path Session::output_folder() const {
    return options_.output.empty() ? "." : options_.output;
}

void Session::write_files(const std::vector<std::pair<std::string, std::string>>& files) const {
    const std::filesystem::path folder = output_folder();
    std::error_code problem;
    std::filesystem::create_directories(folder, problem);
    if (problem)
        throw Failure("failed-write", fmt::format("cannot make the folder '{}': {}",
                                                  folder.string(), problem.message()));
    std::list<Destination> destinations;
    for (const auto& [name, text] : files) {
        for (const auto& file : language_->graph().files)
            refuse_to_overwrite(file->name(), folder / name);
        destinations.emplace_back(folder / name).write(text);
    }
    for (Destination& destination : destinations) destination.commit();
}

void Session::finish() {
    output_.flush();
    destination_.commit();
}

}  // namespace grdp

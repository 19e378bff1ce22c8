// What every subcommand works with: the grammar, the output and the terminal.
#pragma once

#include <atomic>
#include <cstdint>
#include <stdexcept>

#include "api/language.hpp"
#include "arguments.hpp"
#include "commands/limits.hpp"
#include "output/log.hpp"
#include "output/terminal.hpp"
#include "system/destination.hpp"
#include "system/watch.hpp"
#include "traces/picture.hpp"

namespace grdp {

// It is no grd::Failure, after which a command may go on to other files and write its results.
struct WouldOverwrite : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// When auto mode becomes one of the other two. Its proof can take longer than a parse.
enum class Choice : std::uint8_t { now, when_needed };

class Session {
public:
    // `watch`, if there is one, is told of every file that is read.
    Session(const CommonOptions& options, const CommandLimits& limits, const Terminal& terminal,
            Watch* watch);
    // For work on another thread: the same grammar, with other places to write to.
    Session(const Session& parent, const Terminal& terminal, grd::Output::Sink sink);

    [[nodiscard]] const CommonOptions& options() const { return options_; }
    [[nodiscard]] const CommandLimits& limits() const { return limits_; }
    // A file, or for "-" standard input. Throws grd::Failure, or WouldOverwrite if -o names it.
    [[nodiscard]] std::string read(const std::string& path) const {
        return read(path, limits_.engine.input_megabytes);
    }
    void watch(const std::string& path) const;

    // Throws grd::Failure for a faulty grammar.
    [[nodiscard]] std::shared_ptr<const grd::Language> load(const std::string& path,
                                                            grd::Diagnostics& warnings);
    // These load the command's own grammar.
    const grd::Language& load_grammar(grd::Diagnostics& warnings);
    const grd::Language& load_grammar_and_warn();
    // Loads the grammar, shows its warnings, and settles the mode named auto, prototype or
    // production.
    grd::Mode load_grammar_for(const std::string& mode, Choice choice = Choice::now);
    [[nodiscard]] const grd::Language& language() const { return *language_; }

    [[nodiscard]] const std::string& format() const { return options_.format; }
    [[nodiscard]] bool wants_picture() const {
        return format() == "dot" || format() == "vcg" || format() == "svg";
    }
    [[nodiscard]] grd::Output& output() { return output_; }
    void write(const grd::Picture& picture);
    // Writes `{"input":NAME`, to which the caller adds its keys.
    grd::Output& begin_json(const std::string& input);
    // Into the folder -o, which is made if need be: by name, their texts. None is replaced until
    // all are written.
    void write_files(const std::vector<std::pair<std::string, std::string>>& files) const;
    [[nodiscard]] std::filesystem::path output_folder() const;
    void finish();

    [[nodiscard]] const Terminal& terminal() const { return terminal_; }
    [[nodiscard]] Log& log() { return log_; }
    // Shown unless the session is quiet.
    void warn(const grd::Diagnostics& warnings) const;
    void be_quiet() { quiet_ = true; }
    [[nodiscard]] bool is_quiet() const { return quiet_; }

private:
    [[nodiscard]] std::string read(const std::string& path, const grd::Limit& megabytes) const;

    const CommonOptions& options_;
    const CommandLimits& limits_;
    const Terminal& terminal_;
    Watch* watch_;
    Log log_;
    Destination destination_;
    grd::Output output_;
    std::shared_ptr<const grd::Language> language_;
    bool quiet_ = false;
    // Shared with the sessions of other threads.
    std::shared_ptr<std::atomic_flag> has_read_standard_input_ =
        std::make_shared<std::atomic_flag>();
};

[[nodiscard]] std::string shown_name(const std::string& path);
[[nodiscard]] Option mode_option(std::string& mode);
[[nodiscard]] grd::Mode mode_named(const std::string& name);

}  // namespace grdp

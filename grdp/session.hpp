// What every subcommand works with: the grammar, the inputs, the output and the terminal.
#pragma once

#include "api/language.hpp"
#include "arguments.hpp"
#include "destination.hpp"
#include "log.hpp"
#include "terminal.hpp"
#include "traces/picture.hpp"

namespace grdp {

struct Input {
    std::string name;  // a path, <stdin> or <text>
    std::shared_ptr<const grd::Source> source;
    bool is_one_of_several = false;
};

class Session {
public:
    Session(const CommonOptions& options, const Terminal& terminal);

    // Throws grd::Failure for a faulty grammar.
    const grd::Language& load_grammar(grd::Diagnostics& warnings);
    // Loads the grammar, shows its warnings, and settles the mode named auto, prototype or
    // production.
    grd::Mode load_grammar_for(const std::string& mode);
    [[nodiscard]] const grd::Language& language() const { return *language_; }

    // Returns the worst exit. An input that cannot be read or reaches a limit stops no other.
    Exit for_each_input(const std::function<Exit(const Input&)>& work);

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

private:
    Exit run_on(Input input, const std::function<std::string()>& read, const std::string& encoding,
                const std::function<Exit(const Input&)>& work);

    const CommonOptions& options_;
    const Terminal& terminal_;
    Log log_;
    Destination destination_;
    grd::Output output_;
    std::shared_ptr<const grd::Language> language_;
    bool quiet_ = false;
};

[[nodiscard]] Option mode_option(std::string& mode);
[[nodiscard]] grd::Mode mode_named(const std::string& name);

}  // namespace grdp

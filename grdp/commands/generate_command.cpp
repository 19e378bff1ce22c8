#include <fmt/core.h>

#include <cctype>
#include <fstream>

#include "commands/session.hpp"
#include "tools/check/report.hpp"
#include "tools/generate/generate.hpp"

namespace grdp {
namespace {

bool fits_in_a_name(char character) {
    return std::isalnum(static_cast<unsigned char>(character)) != 0 || character == '_' ||
           character == '-' || character == '.';
}

std::string quoted_for_make(const std::string& path) {
    std::string quoted;
    for (const char character : path) {
        if (character == ' ' || character == '#') quoted += '\\';
        if (character == '$') quoted += '$';
        quoted += character;
    }
    return quoted;
}

std::string depfile(const std::filesystem::path& target, const grd::GrammarGraph& graph) {
    std::string rule = quoted_for_make(target.generic_string()) + ":";
    for (const auto& file : graph.files) {
        if (std::filesystem::exists(file->name()))
            rule += " " + quoted_for_make(std::filesystem::absolute(file->name()).generic_string());
    }
    return rule + "\n";
}

// A grammar's actions often have a header of the grammar's own name.
void refuse_unless_generated(const std::filesystem::path& path) {
    std::error_code missing;
    std::string first_line;
    if (is_regular_file(path, missing) &&
        std::getline(std::ifstream(path) >> std::ws, first_line) &&
        first_line.find(grd::banner_opening) == std::string::npos)
        throw grd::Failure("failed-write",
                           fmt::format("'{}' is not a generated file, so it is not replaced; "
                                       "choose another --name or -o, or remove it",
                                       path.string()));
}

class GenerateCommand final : public Command {
public:
    Description describe() override {
        return {
            "generate",
            "Write a parser in C++17 or C89 that depends on nothing, into the folder -o",
            "  grdp generate json.bnf -o generated\n"
            "  grdp generate json.bnf --main -o out && c++ -O2 out/json.cpp -o json\n"
            "  grdp generate json.bnf --language c --main -o out && cc -O2 out/json.c -o json",
            {},
            false,
            {{"--name", &name_,
              "The name of the two files, and the namespace or prefix (default: the grammar's)"},
             {"--language", &language_, "Of the parser (default: c++)", {"c++", "c"}},
             mode_option(mode_name_),
             {"--force", &force_,
              "With --mode production, go ahead on a grammar that is not proved"},
             {"--main", &with_main_, "Add a program: PROGRAM [--quiet] [--labels] FILE..."},
             {"--tokens", &with_tokens_,
              "Add Parser::scan and Parser::parse_tokens, for a filter between the two"},
             {"--recover", &with_recovery_,
              "Add error recovery: Parser::recover, and with --main PROGRAM --recover"},
             {"--no-actions", &no_actions_, "Leave out the actions and attributes"},
             {"--depfile", &with_depfile_,
              "Also write NAME.d, which lists the grammar's files for Make or Ninja"}}};
    }

    Exit run(Session& session) override {
        if (!std::ranges::all_of(name_, fits_in_a_name) || name_.starts_with('.')) {
            throw grd::Failure("usage", "--name takes letters, digits, '_', '-' and '.'");
        }
        const bool is_c = language_ == "c";
        grd::Diagnostics warnings;
        const grd::Language& language = session.load_grammar(warnings);
        const grd::Mode mode = mode_named(mode_name_);
        if (mode == grd::Mode::production && !force_ &&
            language.analysis().beyond_production.empty() &&
            !language.analysis().selects_production()) {
            refuse(session, language);
        }
        session.log().note(
            fmt::format("{} mode", grd::name_of(language.choose_mode(mode, warnings))));
        session.warn(warnings);

        const std::string name = name_.empty() ? default_name(language.graph()) : name_;
        const grd::GeneratedParser parser =
            grd::generate(language.analysis(),
                          {name, mode, with_main_, !no_actions_, with_recovery_, with_tokens_,
                           is_c ? grd::TargetLanguage::c : grd::TargetLanguage::cpp},
                          language.limits());
        session.log().phase("generated the parser");
        session.log().note(std::string(grd::describe(parser.machine)));
        if (!parser.fallback.empty())
            session.warn({{grd::Severity::warning,
                           "general-parser",
                           parser.fallback,
                           {.file = language.graph().files[grd::FileId{}]->name()}}});
        const std::string source = name + (is_c ? ".c" : ".cpp");
        std::vector<std::pair<std::string, std::string>> files{
            {name + (is_c ? ".h" : ".hpp"), parser.header}, {source, parser.source}};
        for (const auto& [file, text] : files)
            refuse_unless_generated(session.output_folder() / file);
        if (with_depfile_)
            files.emplace_back(name + ".d",
                               depfile(session.output_folder() / source, language.graph()));
        session.write_files(files);
        return Exit::yes;
    }

private:
    static std::string default_name(const grd::GrammarGraph& graph) {
        const std::string& path = graph.files[grd::FileId{}]->name();
        std::string name =
            path == "<stdin>" ? "grammar" : std::filesystem::path(path).stem().string();
        std::ranges::replace_if(name, std::not_fn(fits_in_a_name), '_');
        return name;
    }

    // Shows the first few phrases that are in the way.
    [[noreturn]] static void refuse(const Session& session, const grd::Language& language) {
        constexpr std::size_t most_shown = 3;
        std::size_t shown = 0;
        for (const grd::Diagnostic& finding :
             grd::examine(language.analysis(), language.limits(), {}).diagnostics) {
            if (finding.name.find("follow-determin") != std::string::npos && shown++ < most_shown)
                session.terminal().show(finding);
        }
        throw grd::Failure("unproved-production",
                           fmt::format("a parser in production mode could reject sentences, "
                                       "because {}; repair the grammar, "
                                       "leave out --mode, or go ahead with --force",
                                       language.explain_mode()),
                           {.file = language.graph().files[grd::FileId{}]->name()});
    }

    std::string name_;
    std::string language_ = "c++";
    std::string mode_name_ = "auto";
    bool force_ = false;
    bool with_main_ = false;
    bool with_recovery_ = false;
    bool with_tokens_ = false;
    bool no_actions_ = false;
    bool with_depfile_ = false;
};

}  // namespace

std::unique_ptr<Command> make_generate_command() {
    return std::make_unique<GenerateCommand>();
}

}  // namespace grdp

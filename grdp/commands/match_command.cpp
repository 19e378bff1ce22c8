#include <fmt/core.h>

#include "api/parse.hpp"
#include "commands/inputs.hpp"
#include "text/wording.hpp"
#include "traces/trace_formats.hpp"

namespace grdp {
namespace {

class MatchCommand final : public Command {
public:
    Description describe() override {
        return {"match",
                "Print a rule's return set: every position where a match of it can end",
                "  grdp match example.bnf -e abbc --start B\n"
                "  grdp match example.bnf -e abbc --at 3",
                {"text", "json"},
                true,
                {mode_option(mode_name_), {"--at", &at_, "Start after N tokens (default: 0)"}}};
    }

    Exit run(Session& session) override {
        // Production mode filters the set, and auto may change nothing but speed.
        const grd::Mode mode =
            session.load_grammar_for(mode_name_ == "auto" ? "prototype" : mode_name_);
        return for_each_input(
            session, [&](Session& own, const Input& input) { return match_one(own, input, mode); });
    }

private:
    Exit match_one(Session& session, const Input& input, grd::Mode mode) const {
        const grd::Tokens tokens =
            session.language().scan(*input.source, grd::Keep::kinds, input.meter);
        const std::size_t at = at_.value_or(0);
        if (tokens.error) {
            session.warn({{grd::Severity::note, "scan-stops", "the input scans only this far",
                           input.source->locate(tokens.error->span)}});
        }
        std::vector<grd::Position> ends;
        if (at <= tokens.count()) {
            ends = grd::return_set(session.language(), tokens, mode, static_cast<grd::Position>(at),
                                   input.meter);
        } else {
            session.terminal().show(
                {grd::Severity::error,
                 "usage",
                 fmt::format("--at {} is past the end of the input, which has {}", at,
                             grd::counted(tokens.count(), "token")),
                 {.file = input.name}});
        }
        grd::Output& output = session.output();
        if (session.format() == "json") {
            (session.begin_json(input.name) << ",\"mode\":").json(grd::name_of(mode))
                << ",\"ends\":";
            grd::write_set_as_json(ends, output);
            output << "}\n";
        } else {
            if (input.is_one_of_several) output << grd::printable(input.name) << ": ";
            output << grd::set_as_text(ends, ends.size()) << "\n";
        }
        if (at > tokens.count()) return Exit::cannot_run;
        return ends.empty() ? Exit::no : Exit::yes;
    }

    std::string mode_name_ = "prototype";
    std::optional<std::size_t> at_;
};

}  // namespace

std::unique_ptr<Command> make_match_command() {
    return std::make_unique<MatchCommand>();
}

}  // namespace grdp

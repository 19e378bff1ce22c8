#include <fmt/core.h>

#include "api/parse.hpp"
#include "commands/session.hpp"
#include "output/json.hpp"
#include "text/wording.hpp"
#include "tools/sample/compare.hpp"

namespace grdp {
namespace {

class CompareCommand final : public Command {
public:
    Description describe() override {
        return {.name = "compare",
                .summary = "Look for a sentence that only one of two grammars accepts",
                .examples =
                    "  grdp compare old.bnf new.bnf\n"
                    "  grdp compare old.bnf new.bnf --start expression --max-tokens 12",
                .formats = {"text", "json"},
                .options = {{"OTHER", &other_, "The other grammar file"},
                            {"--max-tokens",
                             &max_tokens_,
                             fmt::format("Try no longer sentence (default: {})", usual_most),
                             {},
                             0,
                             grd::too_long - 1}}};
    }

    Exit run(Session& session) override {
        const grd::Language& first = session.load_grammar_and_warn();
        grd::Diagnostics warnings;
        const auto second = session.load(other_, warnings);
        session.warn(warnings);
        if (first.graph().has_directive("BYTES") != second->graph().has_directive("BYTES"))
            throw grd::Failure(
                "usage",
                "only one of the grammars has BYTES; with --encoding bytes both read bytes");
        const auto most = static_cast<grd::Length>(max_tokens_.value_or(usual_most));
        const grd::Comparison comparison = grd::compare_languages(first, *second, most);
        session.log().phase("tried " + grd::counted(comparison.tried, "sentence"));
        const auto& difference = comparison.difference;
        if (!difference) {
            report_none(session, comparison, most);
            return Exit::yes;
        }
        const std::string accepter =
            shown_name(difference->first_accepts ? session.options().grammar : other_);
        grd::Output& output = session.output();
        if (session.format() == "json") {
            (output << "{\"text\":").json(difference->text)
                << ",\"accepted_by\":" << string_as_json(accepter) << "}\n";
            return Exit::no;
        }
        output << "Only " << grd::printable(accepter) << " accepts"
               << (difference->text.empty() ? " the empty input"
                                            : ":\n" + grd::printable(difference->text))
               << "\n";
        output.flush();
        const grd::Language& rejecter = difference->first_accepts ? *second : first;
        const grd::Parse parse(
            rejecter,
            std::make_shared<grd::Source>(
                fmt::format("<as {} reads it>", rejecter.graph().files[grd::FileId{}]->name()),
                difference->text),
            grd::Mode::prototype, grd::Keep::kinds);
        if (const auto& error = parse.error())
            session.terminal().show(
                {grd::Severity::note, "", error->diagnostic.message, error->diagnostic.location});
        return Exit::no;
    }

private:
    static constexpr std::size_t usual_most = 200;

    static void report_none(Session& session, const grd::Comparison& comparison, grd::Length most) {
        grd::Output& output = session.output();
        if (session.format() == "json") {
            output << R"({"text":null,"accepted_by":null,"none_below":)" << comparison.all_below
                   << ",\"tried\":" << comparison.tried << "}\n";
            return;
        }
        output << "No difference found in " << grd::counted(comparison.tried, "sentence");
        if (comparison.all_below <= most)
            output << " of up to " << grd::counted(comparison.longest_tried, "token");
        if (comparison.all_below > 0)
            output << ", which include every sequence of up to "
                   << grd::counted(comparison.all_below - 1, "token") << " that either grammar has";
        output << ".\n";
    }

    std::string other_;
    std::optional<std::size_t> max_tokens_;
};

}  // namespace

std::unique_ptr<Command> make_compare_command() {
    return std::make_unique<CompareCommand>();
}

}  // namespace grdp

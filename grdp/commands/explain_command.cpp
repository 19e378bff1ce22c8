#include <algorithm>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "commands/inputs.hpp"
#include "commands/places.hpp"
#include "output/explanation_output.hpp"

namespace grdp {
namespace {

class ExplainCommand final : public Command {
public:
    Description describe() override {
        return {"explain",
                "Say why an input is rejected, and which rules may be at fault",
                "  grdp explain python.bnf failing.py\n"
                "  grdp explain python.bnf failing.py also_failing.py --format json\n"
                "  grdp explain python.bnf a.py --as expression --span 3:9-3:20\n"
                "  grdp explain python.bnf a.py --around 3:9",
                {"text", "json"},
                true,
                {mode_option(mode_name_),
                 {.name = "--as",
                  .target = &rule_name_,
                  .help = "Ask why the input, or its --span, is not this rule",
                  .placeholder = "RULE"},
                 {.name = "--span",
                  .target = &span_,
                  .help = "The piece for --as; each end is a LINE[:COLUMN], and is part of it",
                  .placeholder = "FROM-TO"},
                 around_option(around_, "Say which rules read this place of an accepted input")},
                "",
                true};
    }

    Exit run(Session& session) override {
        if (!span_.empty() && rule_name_.empty())
            throw grd::Failure("usage", "--span needs --as RULE");
        if (!around_.empty() && !rule_name_.empty())
            throw grd::Failure("usage", "give --around or --as, not both");
        if (!span_.empty()) static_cast<void>(read_range("--span", span_));
        if (!around_.empty()) static_cast<void>(read_place("--around", around_));
        const grd::Mode mode = session.load_grammar_for(mode_name_);
        const grd::Language& language = session.language();
        if (!rule_name_.empty()) static_cast<void>(grd::rule_named(language.graph(), rule_name_));

        // The parses outlive the work on each input, so they need meters of their own.
        std::deque<grd::ParseMeter> meters;
        std::deque<grd::Parse> parses;
        const Exit reading = for_each_input(session, [&](Session& /*own*/, const Input& input) {
            meters.emplace_back(language.graph(), language.limits(), input.source->text().size());
            parses.emplace_back(language, input.source, mode, grd::Keep::kinds, &meters.back());
            return Exit::yes;
        });
        if (reading != Exit::yes) return reading;
        const grd::Explanation explanation = answer(parses);
        session.log().phase("explained the input");
        if (explanation.error) session.terminal().show(explanation.error->diagnostic);
        if (session.format() == "json") {
            (session.begin_json(explanation.source->name()) << ",\"mode\":")
                    .json(grd::name_of(mode))
                << "," << explanation_as_json_text(explanation).substr(1) << "\n";
        } else {
            session.output() << explanation_as_text(explanation);
        }
        const bool is_any_rejected = std::ranges::any_of(
            explanation.further,
            [](const grd::FurtherInput& input) { return input.error.has_value(); });
        return explanation.error || is_any_rejected ? Exit::no : Exit::yes;
    }

private:
    // It is about the first input that is rejected, unless an option names a place in the first.
    [[nodiscard]] grd::Explanation answer(std::deque<grd::Parse>& parses) const {
        auto subject = std::ranges::find(parses, false, &grd::Parse::accepted);
        if (subject == parses.end() || !around_.empty() || !rule_name_.empty())
            subject = parses.begin();
        std::vector<grd::Parse*> further;
        for (grd::Parse& parse : parses) {
            if (&parse != &*subject) further.push_back(&parse);
        }
        const grd::Source& source = *subject->source();
        if (!rule_name_.empty()) {
            const grd::Span piece = span_.empty() ? grd::Span::between(0, source.text().size())
                                                  : span_of(read_range("--span", span_), source);
            return grd::explain_as(
                *subject, grd::rule_named(subject->language().graph(), rule_name_), piece, further);
        }
        if (around_.empty()) return grd::explain(*subject, further);
        const grd::Span place = span_of(read_place("--around", around_), source);
        if (subject->accepted()) return grd::explain_place(*subject, place.begin, further);
        grd::Explanation explanation = grd::explain(*subject, further);
        explanation.notes.emplace_back(
            "--around is for an accepted input, so this is about the error");
        return explanation;
    }

    std::string mode_name_ = "auto";
    std::string rule_name_;
    std::string span_;
    std::string around_;
};

}  // namespace

std::unique_ptr<Command> make_explain_command() {
    return std::make_unique<ExplainCommand>();
}

}  // namespace grdp

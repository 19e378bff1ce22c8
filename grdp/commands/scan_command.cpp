#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "api/errors/syntax_error.hpp"
#include "commands/inputs.hpp"
#include "output/json.hpp"
#include "support/line_counter.hpp"
#include "text/shown_offsets.hpp"
#include "text/wording.hpp"
#include "traces/tree_formats.hpp"

namespace grdp {
namespace {

class ScanCommand final : public Command {
public:
    Description describe() override {
        return {"scan",
                "Print the tokens of inputs, with their positions",
                "  grdp scan json.bnf example.json\n"
                "  grdp scan python.bnf -e 'if x: y' --format json",
                {"text", "json"},
                true};
    }

    Exit run(Session& session) override {
        session.load_grammar_and_warn();
        return for_each_input(session, scan_one);
    }

private:
    static Exit scan_one(Session& session, const Input& input) {
        const grd::GrammarGraph& graph = session.language().graph();
        const grd::Tokens tokens =
            session.language().scan(*input.source, grd::Keep::kinds_and_spans, input.meter);
        const bool as_json = session.format() == "json";
        grd::Output& output = session.output();
        if (as_json) session.begin_json(input.name) << ",\"tokens\":[";
        if (!as_json && input.is_one_of_several) output << grd::printable(input.name) << ":\n";

        const grd::ShownOffsets offsets(*input.source);
        grd::LineCounter counter(input.source->text());
        for (grd::Position at = 0; at < tokens.count(); ++at) {
            const grd::Span span = tokens.spans[at];
            const std::string& name = graph.token_names[tokens.kinds[at]];
            counter.move_to(span.begin);
            if (as_json) {
                const grd::Span shown = offsets.of(span);
                (output << (at == 0 ? "" : ",") << "{\"token\":").json(name) << ",\"text\":";
                output.json(input.source->text(span))
                    << fmt::format(R"(,"span":[{},{}],"line":{},"column":{}}})", shown.begin,
                                   shown.end, counter.line(), counter.column());
            } else {
                output << fmt::format("{:<6} {:<8} {}\n", at,
                                      fmt::format("{}:{}", counter.line(), counter.column()),
                                      grd::token_caption(name, input.source->text(span)));
            }
        }

        std::vector<grd::SyntaxError> errors;
        if (tokens.error)
            errors.push_back(grd::describe_scan_error(graph, *input.source, tokens,
                                                      session.language().scanner()));
        if (as_json) output << "],\"errors\":" << errors_as_json(errors) << "}\n";
        output.flush();
        for (const grd::SyntaxError& error : errors) session.terminal().show(error.diagnostic);
        return errors.empty() ? Exit::yes : Exit::no;
    }
};

}  // namespace

std::unique_ptr<Command> make_scan_command() {
    return std::make_unique<ScanCommand>();
}

}  // namespace grdp

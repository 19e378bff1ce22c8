#include <fmt/core.h>

#include "commands/inputs.hpp"
#include "output/json.hpp"
#include "pages/trace_page.hpp"
#include "text/wording.hpp"
#include "traces/trace_formats.hpp"

namespace grdp {
namespace {

class TraceCommand final : public Command {
public:
    Description describe() override {
        return {
            "trace",
            "Print the trace tree: the derivation plus everything that was tried",
            "  grdp trace example.bnf -e abbc\n"
            "  grdp trace lua.bnf script.lua -o trace.html\n"
            "  grdp trace example.bnf -e abbc --mode production -o trace.svg\n"
            "  grdp trace lua.bnf script.lua --rule exp --max-depth 4",
            {"text", "json", "dot", "vcg", "svg", "html"},
            true,
            {mode_option(mode_name_),
             {"--no-first", &no_first_, "Also try what the next token rules out"},
             {"--no-memo", &no_memo_, "Expand repeated calls again"},
             {"--rule", &rule_, "Show only the calls of this rule"},
             {"--max-depth", &max_depth_, "Show only N levels below the root"},
             {"--max-nodes",
              &max_nodes_,
              fmt::format("Stop after N nodes (default: {})", grd::TraceOptions::default_max_nodes),
              {},
              1}}};
    }

    Exit run(Session& session) override {
        const grd::Mode mode = session.load_grammar_for(mode_name_);
        grd::TraceOptions options{.pruning = {.first_test = !no_first_, .memo = !no_memo_}};
        if (!rule_.empty()) options.rule = grd::rule_named(session.language().graph(), rule_);
        options.max_depth = max_depth_.value_or(options.max_depth);
        options.max_nodes = max_nodes_.value_or(options.max_nodes);
        return for_each_input(session, [&](Session& own, const Input& input) {
            return trace_one(own, input, mode, options);
        });
    }

private:
    Exit trace_one(Session& session, const Input& input, grd::Mode mode,
                   const grd::TraceOptions& options) const {
        grd::Parse parse(session.language(), input.source, mode, grd::Keep::kinds_and_spans,
                         input.meter);
        const grd::Trace trace =
            grd::record_trace(session.language().graph(), *input.source, parse, options);
        session.log().phase("recorded " + grd::counted(trace.nodes.size(), "trace node"));

        grd::Output& output = session.output();
        if (session.format() == "json") {
            session.begin_json(input.name)
                << ",\"accepted\":" << (parse.accepted() ? "true" : "false") << ",\"mode\":";
            output.json(grd::name_of(mode)) << ",\"trace\":";
            grd::write_trace_as_json(trace, output);
            output << ",\"errors\":" << errors_as_json(parse.error()) << "}\n";
        } else if (session.format() == "html") {
            grd::write_trace_as_page(trace, session.language().graph(), *input.source, parse,
                                     output);
        } else if (session.wants_picture()) {
            session.write(grd::picture_of(trace));
        } else {
            if (input.is_one_of_several) output << grd::printable(input.name) << ":\n";
            grd::write_trace_as_text(trace, output);
        }
        output.flush();

        if (const auto& error = parse.error()) session.terminal().show(error->diagnostic);
        if (trace.reached_cap) {
            const std::string message = fmt::format(
                "the trace was cut at the limit of {} nodes; raise it with --max-nodes N, or "
                "narrow the trace with --rule or --max-depth",
                options.max_nodes);
            session.terminal().show(max_nodes_ ? grd::Severity::note : grd::Severity::error,
                                    max_nodes_ ? message : input.meter->with_blame(message));
            if (!max_nodes_) return Exit::limit;
        }
        return parse.accepted() ? Exit::yes : Exit::no;
    }

    std::string mode_name_ = "prototype";
    bool no_first_ = false;
    bool no_memo_ = false;
    std::string rule_;
    std::optional<std::size_t> max_depth_;
    std::optional<std::size_t> max_nodes_;
};

}  // namespace

std::unique_ptr<Command> make_trace_command() {
    return std::make_unique<TraceCommand>();
}

}  // namespace grdp

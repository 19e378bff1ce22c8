#include <fmt/core.h>

#include "commands/inputs.hpp"
#include "commands/places.hpp"
#include "output/explanation_output.hpp"
#include "output/json.hpp"
#include "pages/trace_page.hpp"
#include "text/wording.hpp"
#include "traces/trace_filters.hpp"
#include "traces/trace_formats.hpp"

namespace grdp {
namespace {

std::string focus_in_words(const grd::TraceFocus& focus) {
    using Reason = grd::TraceFocus::Reason;
    if (focus.reason == Reason::top_levels) return "only the top levels";
    return fmt::format("only the calls near {}{}:{}",
                       focus.reason == Reason::error       ? "the error at "
                       : focus.reason == Reason::ambiguity ? "the first ambiguity, at "
                                                           : "",
                       focus.place.line, focus.place.column);
}

// The trace is of use even if the explanation passes a limit.
std::string explanation_for(grd::Parse& parse) {
    try {
        return parse.accepted() ? "null" : explanation_as_json_text(grd::explain(parse));
    } catch (const grd::LimitError&) {
        return "null";
    }
}

class TraceCommand final : public Command {
public:
    Description describe() override {
        return {"trace",
                "Print the trace tree: the derivation plus everything that was tried",
                "  grdp trace example.bnf -e abbc\n"
                "  grdp trace lua.bnf script.lua -o trace.html\n"
                "  grdp trace lua.bnf script.lua --around 120 --hide-failures -o line.svg\n"
                "  grdp trace example.bnf -e abbc --mode production -o trace.svg\n"
                "  grdp trace lua.bnf script.lua --rule exp --max-depth 4",
                {"text", "json", "dot", "vcg", "svg", "html"},
                true,
                {mode_option(mode_name_),
                 around_option(around_, "Expand only the calls that are open or tried near there"),
                 {"--hide-failures", &hide_failures_,
                  "Leave out what failed; in a picture, also fold chains"},
                 {"--fold-chains", &fold_chains_, "Make one node of each chain of unit rules"},
                 {"--no-first", &no_first_, "Also try what the next token rules out"},
                 {"--no-memo", &no_memo_, "Expand repeated calls again"},
                 {"--rule", &rule_, "Show only the calls of this rule"},
                 {"--max-depth", &max_depth_, "Show only N levels below the root"},
                 {"--max-nodes",
                  &max_nodes_,
                  fmt::format("Past N nodes, focus on the error, else on an ambiguity, else on "
                              "the top levels (default: {})",
                              grd::TraceOptions::default_max_nodes),
                  {},
                  1}}};
    }

    Exit run(Session& session) override {
        std::optional<InputPlace> place;
        if (!around_.empty()) place = read_place("--around", around_);
        const grd::Mode mode = session.load_grammar_for(mode_name_);
        const grd::TraceOptions options = options_for(session);
        return for_each_input(session, [&](Session& own, const Input& input) {
            grd::TraceOptions placed = options;
            if (place) placed.around = span_of(*place, *input.source);
            return trace_one(own, input, mode, placed);
        });
    }

private:
    [[nodiscard]] bool is_small_picture(const Session& session) const {
        return session.wants_picture() && (hide_failures_ || fold_chains_);
    }

    [[nodiscard]] grd::TraceOptions options_for(const Session& session) const {
        constexpr std::size_t focused_nodes_in_svg = 2'000;
        grd::TraceOptions options{.pruning = {.first_test = !no_first_, .memo = !no_memo_},
                                  .as_written = session.format() == "html" || !around_.empty() ||
                                                hide_failures_ || fold_chains_};
        if (!rule_.empty()) options.rule = grd::rule_named(session.language().graph(), rule_);
        options.max_depth = max_depth_.value_or(options.max_depth);
        options.max_nodes = max_nodes_.value_or(options.max_nodes);
        options.focused_nodes = max_nodes_.value_or(options.focused_nodes);
        if (is_small_picture(session)) {
            options.folded_in_a_row = 0;
        } else if (session.format() == "svg") {
            options.focused_nodes = max_nodes_.value_or(focused_nodes_in_svg);
        }
        return options;
    }

    Exit trace_one(Session& session, const Input& input, grd::Mode mode,
                   const grd::TraceOptions& options) const {
        grd::Parse parse(session.language(), input.source, mode, grd::Keep::kinds_and_spans,
                         input.meter);
        grd::Trace trace =
            grd::record_trace(session.language().graph(), *input.source, parse, options);
        session.log().phase("recorded " + grd::counted(trace.nodes.size(), "trace node"));
        if (hide_failures_) trace = grd::without_failures(trace, parse);
        if (fold_chains_ || is_small_picture(session)) trace = grd::with_chains_folded(trace);
        write(session, input, mode, parse, trace);
        session.output().flush();

        if (const auto& error = parse.error()) session.terminal().show(error->diagnostic);
        if (trace.focus) note_focus(session, *trace.focus, options);
        if (trace.reached_cap) {
            session.terminal().show(
                grd::Severity::note,
                fmt::format("even so, the trace was cut after {}; raise the limit with --max-nodes "
                            "N, or narrow the trace with --rule or --max-depth",
                            grd::counted(trace.nodes.size(), "node")));
        }
        return parse.accepted() ? Exit::yes : Exit::no;
    }

    static void write(Session& session, const Input& input, grd::Mode mode, grd::Parse& parse,
                      const grd::Trace& trace) {
        grd::Output& output = session.output();
        if (session.format() == "json") {
            session.begin_json(input.name)
                << ",\"accepted\":" << (parse.accepted() ? "true" : "false") << ",\"mode\":";
            output.json(grd::name_of(mode));
            if (trace.focus) grd::write_focus_as_json(*trace.focus, output << ",\"focus\":");
            grd::write_trace_as_json(trace, output << ",\"trace\":");
            output << ",\"errors\":" << errors_as_json(parse.error()) << "}\n";
        } else if (session.format() == "html") {
            grd::write_trace_as_page(trace, parse, explanation_for(parse), output);
        } else if (session.wants_picture()) {
            if (session.format() == "svg") grd::check_svg_size(trace, session.language().limits());
            session.write(grd::picture_of(trace));
        } else {
            if (input.is_one_of_several) output << grd::printable(input.name) << ":\n";
            grd::write_trace_as_text(trace, output);
        }
    }

    void note_focus(const Session& session, const grd::TraceFocus& focus,
                    const grd::TraceOptions& options) const {
        if (focus.reason == grd::TraceFocus::Reason::asked) return;
        std::string why =
            fmt::format("the whole trace passes the limit of {} nodes", options.max_nodes);
        std::string advice = "; choose a place with --around LINE[:COLUMN], or raise --max-nodes N";
        if (options.around) {
            why = focus.reason == grd::TraceFocus::Reason::error
                      ? "the parse does not get to " + around_
                      : "too much is tried near " + around_;
            advice.clear();
        }
        session.terminal().show(
            grd::Severity::note,
            fmt::format("{}, so this trace expands {}{}", why, focus_in_words(focus), advice));
    }

    std::string mode_name_ = "prototype";
    std::string around_;
    bool hide_failures_ = false;
    bool fold_chains_ = false;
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

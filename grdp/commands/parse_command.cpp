#include <fmt/core.h>

#include <atomic>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "api/errors/recovery.hpp"
#include "commands/inputs.hpp"
#include "output/ambiguity_summary.hpp"
#include "output/json.hpp"
#include "output/profile_formats.hpp"
#include "output/selection.hpp"
#include "text/wording.hpp"
#include "traces/tree_formats.hpp"

namespace grdp {
namespace {

constexpr std::size_t default_max_trees = 100;

// Finds trees that are the same as plain sexp, but have other fields or labels.
class LookAlikes {
public:
    void add(const grd::SyntaxTree& tree) {
        if (tree.graph->field_names.size() == 1 && tree.graph->label_names.size() == 1) return;
        const auto digest = [&](grd::SexpForm form) {
            return std::hash<std::string>()(grd::captured(
                [&](grd::Output& text) { grd::write_tree_as_sexp(tree, text, form); }));
        };
        const std::size_t labelled = digest(grd::SexpForm::labelled);
        are_found_ |=
            seen_.try_emplace(digest(grd::SexpForm::plain), labelled).first->second != labelled;
    }
    [[nodiscard]] bool are_found() const { return are_found_; }

private:
    std::map<std::size_t, std::size_t> seen_;
    bool are_found_ = false;
};

class ParseCommand final : public Command {
public:
    Description describe() override {
        return {"parse",
                "Accept or reject inputs, and print the preferred tree",
                "  grdp parse json.bnf example.json\n"
                "  grdp parse expr.bnf -e '1+2*3' --all --format sexp\n"
                "  grdp parse expr.bnf -e '1+2*3' --all -o forest.svg\n"
                "  grdp parse python.bnf *.py --select class_definition\n"
                "  grdp parse lua.bnf *.lua --jobs 4 --profile",
                {"text", "sexp", "json", "nodes", "dot", "vcg", "svg"},
                true,
                {mode_option(mode_name_),
                 {"-q,--quiet", &quiet_, "Only the exit code and errors; the fastest"},
                 {"--no-tree", &no_tree_, "Print the verdict in place of the tree"},
                 {"--labels", &labels_, "Show fields and labels in sexp"},
                 {"--comments", &comments_, "Add the comments to the JSON"},
                 {"--select", &select_,
                  "Print the place and text of each node with this rule, label or token"},
                 {"--count", &count_, "Count the derivations"},
                 {"--ambiguity", &warns_,
                  "Warn of ambiguity in an ANTLR grammar too, where order chooses"},
                 {"--all", &all_, "Print every tree, or as a picture the shared forest"},
                 {"--max-trees",
                  &max_trees_,
                  fmt::format("List up to N trees (default with --all: {})", default_max_trees),
                  {},
                  1},
                 {"--recover", &recover_,
                  "Go on after errors: report each, and print a tree with error nodes"},
                 {"--profile", &profile_, "Print what each rule costs in place of the tree"},
                 {"-j,--jobs", &jobs_, "Parse N inputs at once, and end with a summary", {}, 1}},
                "",
                true};
    }

    Exit run(Session& session) override {
        if (quiet_) session.be_quiet();
        all_ = all_ || max_trees_;
        if (profile_ && session.format() != "text" && session.format() != "json")
            throw grd::Failure("usage", "a profile is written as text or json");
        if (profile_ && recover_)
            throw grd::Failure("usage", "give --profile or --recover, not both");
        refuse_idle_options(session.format());
        mode_ = session.load_grammar_for(
            mode_name_, session.format() == "json" ? Choice::now : Choice::when_needed);
        if (!select_.empty()) selection_.emplace(session.language().graph(), select_, recover_);
        if (profile_) return profile_all(session);
        AmbiguitySummary summary;
        std::atomic<bool> is_any_rejected = false;
        const Exit exit = for_each_input(
            session,
            [&](Session& own, const Input& input) {
                const Exit verdict = parse_one(own, input, summary);
                if (verdict == Exit::no) is_any_rejected = true;
                return verdict;
            },
            jobs_, [&] { session.warn(summary.warnings()); });
        if (is_any_rejected && !quiet_ && session.terminal().is_interactive()) {
            session.output().flush();
            session.terminal().show(grd::Severity::note,
                                    "grdp explain, with the same grammar and input, says why and "
                                    "which rules may be at fault");
        }
        return exit;
    }

private:
    void refuse_idle_options(const std::string& format) const {
        const auto refuse = [](bool is_refused, const std::string& message) {
            if (is_refused) throw grd::Failure("usage", message);
        };
        const bool selects = !select_.empty();
        refuse(labels_ && format != "sexp",
               "--labels is for --format sexp; the other formats always show fields and labels");
        refuse(comments_ && format != "json", "--comments needs --format json");
        refuse(selects && format != "text",
               "--select prints lines of text, so it does not go with --format " + format);
        refuse(selects && all_,
               "--select looks at the preferred tree, so it does not go with --all or --max-trees");
        const std::string silencer = quiet_     ? "--quiet"
                                     : profile_ ? "--profile"
                                     : no_tree_ ? "--no-tree"
                                                : "";
        if (silencer.empty()) return;
        refuse(labels_, "--labels has no effect with " + silencer);
        refuse(selects, "--select has no effect with " + silencer);
        refuse(format == "nodes", "--format nodes has no effect with " + silencer);
        refuse(comments_ && (quiet_ || profile_), "--comments has no effect with " + silencer);
    }

    // As text it is one table for all the inputs, and as JSON a line for each.
    Exit profile_all(Session& session) const {
        const grd::Language& language = session.language();
        const grd::Profiler profiler(language);
        grd::Profile total(language.graph());
        bool has_profile = false;
        std::mutex guards_total;
        const auto profile_one = [&](Session& own, const Input& input) {
            const grd::Parse parse(language, input.source, mode_, grd::Keep::kinds, input.meter);
            if (const auto& error = parse.error()) own.terminal().show(error->diagnostic);
            const grd::Profile profile =
                profiler.profile(parse.tokens(), parse.accepted(), input.meter);
            if (own.format() == "json") {
                begin_verdict(own, input, parse)
                    << ",\"profile\":" << profile_as_json(profile, language.graph())
                    << ",\"errors\":" << errors_as_json(parse.error()) << "}\n";
            }
            const std::scoped_lock lock(guards_total);
            total += profile;
            has_profile = true;
            return parse.accepted() ? Exit::yes : Exit::no;
        };
        const Exit exit = for_each_input(session, profile_one, jobs_);
        if (session.format() == "text" && has_profile)
            session.output() << profile_as_text(total, language.graph());
        return exit;
    }

    grd::Output& begin_verdict(Session& session, const Input& input,
                               const grd::Parse& parse) const {
        grd::Output& output = session.begin_json(input.name);
        output << ",\"accepted\":" << (parse.accepted() ? "true" : "false") << ",\"mode\":";
        return output.json(grd::name_of(mode_));
    }

    Exit parse_one(Session& session, const Input& input, AmbiguitySummary& summary) const {
        grd::Parse parse(session.language(), input.source, mode_,
                         quiet_ ? grd::Keep::kinds : grd::Keep::kinds_and_spans, input.meter);
        session.log().phase("scanned and recognised " + grd::counted(parse.token_count(), "token"));
        grd::Recovery rejection;
        if (const auto& error = parse.error())
            rejection =
                recover_ ? grd::recover(parse, !quiet_ && !no_tree_) : grd::Recovery{{*error}};
        for (const grd::SyntaxError& error : rejection.errors)
            session.terminal().show(error.diagnostic);
        if (quiet_) return parse.accepted() ? Exit::yes : Exit::no;

        if (parse.accepted()) read_derivations(session, input, parse, summary);
        std::optional<std::string> count;
        if (count_) count = parse.accepted() ? parse.count() : "0";
        session.log().phase("read the derivations");
        if (session.format() == "json") {
            write_json(session, input, parse, rejection, count);
        } else if (session.wants_picture() || selection_ || session.format() == "nodes") {
            session.wants_picture() ? draw(session, input, parse, rejection)
                                    : write_nodes(session, input, parse, rejection);
            session.output().flush();
            if (count) session.terminal().show(grd::Severity::note, count_in_words(*count));
        } else {
            write_lines(session, input, parse, rejection, count);
        }
        session.log().phase("wrote the result");
        return parse.accepted() ? Exit::yes : Exit::no;
    }

    void read_derivations(Session& session, const Input& input, grd::Parse& parse,
                          AmbiguitySummary& summary) const {
        const bool warns = !all_ && (warns_ || !session.language().chooses_by_order());
        if (warns && input.is_one_of_several) summary.add(parse, input.number);
        if (warns)
            session.warn(input.is_one_of_several ? parse.lexical_warnings()
                                                 : parse.ambiguity_warnings());
        if (!no_tree_) static_cast<void>(parse.preferred_tree());
    }

    static std::string count_in_words(const std::string& count) {
        if (count == "infinite") return "infinitely many derivations";
        return count + (count == "1" ? " derivation" : " derivations");
    }

    // Returns whether some trees were left out.
    bool for_each_tree(Session& session, grd::Parse& parse, const grd::Recovery& rejection,
                       const std::function<void(const grd::SyntaxTree&)>& take) const {
        if (rejection.tree) take(*rejection.tree);
        if (!parse.accepted() || no_tree_) return false;
        if (!all_) {
            take(*parse.preferred_tree());
            return false;
        }
        const std::size_t most = max_trees_.value_or(default_max_trees);
        const bool has_more = parse.list_trees(most, take);
        session.output().flush();
        if (has_more) {
            session.terminal().show(
                grd::Severity::note,
                fmt::format("there are more trees than the {} listed; --max-trees N lists "
                            "more, and --count counts them",
                            most));
        } else if (parse.count() == "infinite") {
            session.terminal().show(
                grd::Severity::note,
                "there are infinitely many derivations; these are the ones that go round no cycle");
        }
        return has_more;
    }

    void write_json(Session& session, const Input& input, grd::Parse& parse,
                    const grd::Recovery& rejection, const std::optional<std::string>& count) const {
        const bool is_ambiguous = parse.accepted() && parse.is_ambiguous();
        grd::Output& output = begin_verdict(session, input, parse);
        if (count) (output << ",\"derivations\":").json(*count);
        if (comments_)
            write_spans_as_json(*input.source, parse.comments(), output << ",\"comments\":");
        output << ",\"ambiguous\":" << (is_ambiguous ? "true" : "false") << ",\"trees\":[";
        const auto end_line = [&](bool has_more) {
            output << "]" << (has_more ? ",\"more_trees\":true" : "")
                   << ",\"errors\":" << errors_as_json(rejection.errors) << "}\n";
        };
        std::string_view separator;
        try {
            end_line(for_each_tree(session, parse, rejection, [&](const grd::SyntaxTree& tree) {
                grd::write_tree_as_json(tree, output << std::exchange(separator, ","));
            }));
        } catch (const grd::LimitError&) {
            end_line(true);
            throw;
        }
    }

    void write_lines(Session& session, const Input& input, grd::Parse& parse,
                     const grd::Recovery& rejection,
                     const std::optional<std::string>& count) const {
        grd::Output& output = session.output();
        const std::string heading =
            input.is_one_of_several ? grd::printable(input.name) + ": " : "";
        const bool as_text = session.format() == "text";
        if (no_tree_) {
            output << heading
                   << (count              ? count_in_words(*count)
                       : parse.accepted() ? "accepted"
                                          : "rejected")
                   << "\n";
            return;
        }
        if (as_text && !heading.empty())
            output << heading << (parse.accepted() ? "accepted\n" : "rejected\n");
        LookAlikes look_alikes;
        std::string_view separator;
        for_each_tree(session, parse, rejection, [&](const grd::SyntaxTree& tree) {
            if (as_text) {
                grd::write_tree_as_text(tree, output << std::exchange(separator, "\n"));
            } else {
                grd::write_tree_as_sexp(tree, output,
                                        labels_ ? grd::SexpForm::labelled : grd::SexpForm::plain);
                if (all_ && !labels_) look_alikes.add(tree);
                output << "\n";
            }
        });
        if (count) output << count_in_words(*count) << "\n";
        if (!look_alikes.are_found()) return;
        output.flush();
        session.terminal().show(
            grd::Severity::note,
            "some of these trees differ only in fields or labels, which --labels shows");
    }

    // A line for each node, or for each that is selected.
    void write_nodes(Session& session, const Input& input, grd::Parse& parse,
                     const grd::Recovery& rejection) const {
        const std::string input_key =
            input.is_one_of_several ? "\"input\":" + string_as_json(input.name) + "," : "";
        std::size_t number = 0;
        for_each_tree(session, parse, rejection, [&](const grd::SyntaxTree& tree) {
            if (selection_) {
                selection_->write(tree, session.output());
                return;
            }
            const std::string tree_key = all_ ? fmt::format("\"tree\":{},", number++) : "";
            grd::write_tree_as_nodes(tree, input_key + tree_key, session.output());
        });
    }

    void draw(Session& session, const Input& input, grd::Parse& parse,
              const grd::Recovery& rejection) const {
        if (rejection.tree) session.write(grd::picture_of(*rejection.tree));
        if (!parse.accepted() || no_tree_) return;
        session.write(all_ ? grd::picture_of(parse.forest().spelled_out(),
                                             session.language().graph(),
                                             session.language().network(), *input.source,
                                             parse.tokens_with_spans())
                           : grd::picture_of(*parse.preferred_tree()));
    }

    std::string mode_name_ = "auto";
    grd::Mode mode_{};
    bool quiet_ = false;
    bool no_tree_ = false;
    bool count_ = false;
    bool warns_ = false;
    bool all_ = false;
    bool recover_ = false;
    bool profile_ = false;
    bool labels_ = false;
    bool comments_ = false;
    std::string select_;
    std::optional<Selection> selection_;
    std::optional<std::size_t> max_trees_;
    std::optional<std::size_t> jobs_;
};

}  // namespace

std::unique_ptr<Command> make_parse_command() {
    return std::make_unique<ParseCommand>();
}

}  // namespace grdp

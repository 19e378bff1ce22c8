#include "commands/examples.hpp"

#include <fmt/core.h>

#include "tools/examples/sexp.hpp"
#include "traces/tree_formats.hpp"

namespace grdp {
namespace {

using grd::Expectation;
using Kind = Expectation::Kind;

// What the parse does, in the terms of what is wanted if the verdict allows.
Expectation outcome_of(grd::Parse& parse, const Expectation& wanted) {
    const Kind kind = wanted.kind;
    if (kind == Kind::count) return {kind, parse.accepted() ? parse.count() : "0"};
    if (const auto& error = parse.error())
        return {Kind::rejected, fmt::format("{}:{}", error->diagnostic.location.line,
                                            error->diagnostic.location.column)};
    if (kind != Kind::tree) return {Kind::accepted};
    const auto tree_in = [&](grd::SexpForm form) {
        return grd::captured([&](grd::Output& output) {
            grd::write_tree_as_sexp(*parse.preferred_tree(), output, form);
        });
    };
    const std::string plain = tree_in(grd::SexpForm::plain);
    const std::string labelled = tree_in(grd::SexpForm::labelled);
    return {kind, grd::is_in_labelled_form(wanted.value, plain, labelled) ? labelled : plain};
}

// Empty if the expectation is met.
std::string objection(const Expectation& wanted, const Expectation& actual,
                      const grd::Parse& parse) {
    if (wanted.kind == actual.kind &&
        (wanted.value == actual.value || (wanted.kind == Kind::rejected && wanted.value.empty())))
        return "";
    if (const auto& error = parse.error()) {
        const grd::Location& place = error->diagnostic.location;
        return fmt::format("it is rejected at {}:{}{}: {}", place.line, place.column,
                           wanted.kind == Kind::rejected ? ", not at " + wanted.value : "",
                           error->diagnostic.message);
    }
    if (wanted.kind == Kind::rejected) return "it is accepted";
    if (wanted.kind == Kind::count)
        return fmt::format("the count is {}, not {}", actual.value, wanted.value);
    const auto wanted_lines = grd::laid_out(wanted.value);
    const auto actual_lines = grd::laid_out(actual.value);
    return wanted_lines == actual_lines ? ""
                                        : "the tree differs (- expected, + actual)" +
                                              grd::difference_between(wanted_lines, actual_lines);
}

}  // namespace

std::vector<Mismatch> mismatches_in(const grd::NamedExample& example, grd::Parse& parse) {
    if (example.expectations.empty()) {
        return {{"it has no expectation; add one such as '--- accepted', or let --update write it",
                 example.heading,
                 {example.input_end, example.input_end},
                 grd::write_expectation(outcome_of(parse, {Kind::tree}), example.fence)}};
    }
    std::vector<Mismatch> mismatches;
    std::string previous;
    for (const Expectation& wanted : example.expectations) {
        const Expectation actual = outcome_of(parse, wanted);
        std::string message = objection(wanted, actual, parse);
        if (message.empty()) continue;
        // A rejection takes the place of several expectations, but is written once.
        const std::string correction = grd::write_expectation(actual, example.fence);
        mismatches.push_back({std::move(message), wanted.heading, wanted.whole,
                              correction == previous ? "" : correction});
        previous = correction;
    }
    return mismatches;
}

std::string corrected(std::string_view file, const std::vector<Mismatch>& mismatches) {
    const std::string_view first_end =
        file.substr(std::min(file.find_first_of("\r\n"), file.size()));
    const std::string_view line_end = first_end.starts_with("\r\n") ? "\r\n"
                                      : first_end.starts_with('\r') ? "\r"
                                                                    : "\n";
    std::string text;
    std::size_t copied = 0;
    for (const Mismatch& mismatch : mismatches) {
        text += file.substr(copied, mismatch.replaced.begin - copied);
        if (!text.ends_with('\n') && !text.ends_with('\r')) text += line_end;
        for (const char& byte : mismatch.correction)
            text += byte == '\n' ? line_end : std::string_view(&byte, 1);
        copied = mismatch.replaced.end;
    }
    return text += file.substr(copied);
}

}  // namespace grdp

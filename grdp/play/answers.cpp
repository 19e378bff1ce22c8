#include "play/answers.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "analysis/describe.hpp"
#include "commands/examples.hpp"
#include "diagrams/diagrams.hpp"
#include "output/check_output.hpp"
#include "pages/page_data.hpp"
#include "play/parse_data.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

#include "output/explanation_output.hpp"
#include "tools/sample/sampler.hpp"
#include "traces/trace_filters.hpp"
#include "traces/trace_formats.hpp"

namespace grdp::play {
namespace {

// What the grammar's editor needs: the files that it includes, and where each rule is.
void write_outline_keys(const grd::GrammarGraph& graph, grd::Output& output) {
    output << "\"notation\":" << grd::index_of(graph.notation) << ",\"parts\":";
    grd::write_json_list(std::span(graph.files.begin(), graph.files.end()).subspan(1), output,
                         [&](const auto& file) { grd::write_source_data(*file, output); });
    std::vector<std::pair<const grd::Rule*, grd::Extent>> definitions;
    for (const grd::Rule& rule : graph.rules) {
        if (rule.is_hidden()) continue;
        for (const grd::Definition& definition : rule.definitions)
            definitions.emplace_back(&rule, definition.whole);
        if (rule.definitions.empty())
            definitions.emplace_back(&rule, rule.where.through(graph.nodes[rule.body].where));
    }
    grd::write_json_list(definitions, output << ",\"rules\":", [&](const auto& definition) {
        (output << "{\"name\":").json(definition.first->name) << ",";
        grd::write_extent_keys(definition.second, output);
        output << "}";
    });
}

// The tree is the same in both modes, so this need not wait for the proofs that choose one.
void answer_parse(Draft& draft, grd::Output& output) {
    grd::Parse& parse = draft.parse();
    write_outline_keys(draft.language().written_graph(), output << "{");
    output << ",\"tokenCount\":" << parse.token_count();
    write_highlights(parse, output << ",\"highlights\":");
    grd::write_finding_keys(parse, output << ",");
    if (parse.accepted()) write_tree_data(parse, output << ",\"tree\":");
    output << "}";
}

void answer_explain(Draft& draft, grd::Output& output) {
    output << explanation_as_json_text(grd::explain(draft.parse()));
}

// A witness is a match of one phrase. Here each is put into a shortest sentence.
Json witnesses_in(const grd::Language& language, const grd::Report& report) {
    constexpr std::size_t most = 12;
    Json all = Json::array();
    const grd::Phrases& phrases = language.analysis().phrases;
    const grd::GrammarGraph& graph = language.graph();
    grd::Sampler sampler(language, 0);
    const grd::Contexts contexts(sampler.grammar, grd::Contexts::Measure::before_and_after);
    std::set<std::string> seen;
    for (const grd::PhraseId id : phrases.ids()) {
        const auto& witness = report.determinism[id].witness;
        const grd::SymbolId symbol = grd::FlatGrammar::symbol_of(id);
        if (!witness || all.size() == most || contexts.length(symbol) == grd::too_long) continue;
        grd::Sentence sentence = contexts.before(symbol);
        sentence.insert(sentence.end(), witness->tokens.begin(), witness->tokens.end());
        contexts.append_after(symbol, sentence);
        const auto text =
            sampler.text_generator.spell(sentence, grd::TextGenerator::Style::plainest);
        if (!text || !seen.insert(*text).second) continue;
        const grd::Location place = place_of(graph, phrases[id]);
        all.push_back({{"text", *text},
                       {"rule", graph.rules[graph.nodes[phrases[id].node].owner].name},
                       {"file", place.file},
                       {"line", place.line},
                       {"column", place.column}});
    }
    return all;
}

void answer_check(Draft& draft, grd::Output& output) {
    const grd::Language& language = draft.language();
    grd::Diagnostics loading = draft.warnings();
    loading.insert(loading.end(), language.findings().begin(), language.findings().end());
    CheckResult result{language,
                       grd::examine(language.analysis(), language.limits(), std::move(loading))};
    if (draft.question().value("remedies", false))
        grd::add_remedies(language, result.report, grd::Aim::production);
    write_check_as_json(result, output << "{\"check\":");
    grd::write_json_list(result.report.subjects,
                         output << ",\"onlyAboutEll1\":", [&](const grd::Subject& subject) {
                             output << (subject.is_only_about_ell1 ? "true" : "false");
                         });
    (output << ",\"because\":").json(language.explain_mode())
        << ",\"witnesses\":" << dump(witnesses_in(language, result.report)) << "}";
}

void answer_ambiguity(Draft& draft, grd::Output& output) {
    const grd::Language& language = draft.language();
    const grd::AmbiguityReport found =
        grd::look_for_ambiguity(language.graph(), language.limits(), [](grd::Length) {});
    output << dump({{"proof", found.proof},
                    {"text", found.search.example ? Json(found.text) : Json()},
                    {"noneBelow", found.search.is_exhaustive() ? 0 : found.search.none_below}});
}

// The question may have a `mode`, a place to be `around`, and the `rule` and position `at` of one
// call.
std::pair<grd::Trace, grd::Parse*> trace_for(Draft& draft, grd::TraceOptions options) {
    const Json& question = draft.question();
    const grd::Language& language = draft.language();
    grd::Diagnostics warnings;
    grd::Parse& parse = draft.parse(question.value("mode", "") == "production"
                                        ? language.choose_mode(grd::Mode::production, warnings)
                                        : grd::Mode::prototype);
    const auto number = [&](const char* key, std::size_t most) {
        const auto value = question.at(key).get<std::uint64_t>();
        if (value > most) throw grd::Failure("usage", fmt::format("'{}' is out of range", key));
        return static_cast<std::uint32_t>(value);
    };
    if (question.contains("around")) {
        const std::uint32_t offset = number("around", parse.source()->text().size());
        options.around = grd::Span{offset, offset};
    }
    if (question.contains("rule")) {
        options.root = {static_cast<grd::RuleId>(number("rule", language.graph().rules.size() - 1)),
                        number("at", parse.token_count())};
    }
    return {grd::record_trace(language.graph(), *parse.source(), parse, options), &parse};
}

void answer_trace(Draft& draft, grd::Output& output) {
    constexpr std::size_t nodes_at_a_time = 3'000;
    const auto [trace, parse] =
        trace_for(draft, {.max_nodes = nodes_at_a_time, .as_written = true});
    grd::write_trace_data(trace, *parse, output);
}

// As `trace` would write it, except that a picture for Graphviz takes a focus sooner.
void answer_picture(Draft& draft, grd::Output& output) {
    constexpr std::size_t nodes_in_svg = 2'000;
    const std::string format = draft.question().at("format");
    const bool is_small = draft.question().value("hideFailures", false);
    grd::TraceOptions options;
    if (format == "svg") options.max_nodes = nodes_in_svg;
    if (is_small) options.folded_in_a_row = 0;
    auto [trace, parse] = trace_for(draft, options);
    if (is_small) trace = grd::with_chains_folded(grd::without_failures(trace, *parse));
    const auto write = format == "svg"   ? grd::write_svg
                       : format == "vcg" ? grd::write_vcg
                                         : grd::write_dot;
    const grd::Picture picture = grd::picture_of(trace);
    (output << "{\"text\":").json(grd::captured([&](grd::Output& text) { write(picture, text); }))
        << "}";
}

void answer_railroad(Draft& draft, grd::Output& output) {
    const grd::GrammarGraph& graph = draft.language().written_graph();
    const grd::RuleId rule = grd::rule_named(graph, draft.question().at("name"));
    (output << "{\"svg\":").json(grd::railroad_of(graph, rule)) << "}";
}

void answer_sample(Draft& draft, grd::Output& output) {
    constexpr grd::Length slack = 30;
    grd::Sampler sampler(draft.language(), draft.question().at("seed").get<std::uint64_t>());
    const auto least = sampler.shortest();
    if (!least) throw grd::Failure("no-sentence", "the grammar has no sentence");
    const auto take = [&](const std::string& text) { (output << "{\"text\":").json(text) << "}"; };
    if (*least > grd::too_long - slack - 1 || sampler.at_random(1, *least + slack, take) == 0)
        throw grd::Failure("no-sentence", "found no text that scans as a sentence");
}

// An example for a .test file. Its fence is longer than any that the input has.
void answer_example(Draft& draft, grd::Output& output) {
    constexpr std::size_t longest_name = 50;
    const std::string input = draft.question().at("input");
    std::size_t fence = 3;
    while (input.find(std::string(fence, '=')) != std::string::npos ||
           input.find(std::string(fence, '-')) != std::string::npos)
        ++fence;
    const std::size_t begin = std::min(input.find_first_not_of(" \t\r\n"), input.size());
    const std::string line = input.substr(begin, input.find_first_of("\r\n", begin) - begin);
    const std::string head = fmt::format(
        "{} {}\n{}\n", std::string(fence, '='),
        line.empty() ? "an empty input" : grd::printable(grd::clipped(line, longest_name)), input);
    // The expectation is made from the input as `test` will read it, which has plain line ends.
    grd::NamedExample example =
        grd::read_examples(
            grd::Source("", head + grd::write_expectation(
                                       {.kind = grd::Expectation::Kind::accepted}, fence)))
            .at(0);
    example.expectations.clear();
    const std::string text =
        head + mismatches_in(example, draft.parse(example.input)).at(0).correction;
    (output << "{\"text\":").json(text) << "}";
}

}  // namespace

Answerer answerer_for(std::string_view name) {
    constexpr std::array<std::pair<std::string_view, Answerer>, 9> all{
        {{"parse", answer_parse},
         {"explain", answer_explain},
         {"check", answer_check},
         {"ambiguity", answer_ambiguity},
         {"trace", answer_trace},
         {"picture", answer_picture},
         {"railroad", answer_railroad},
         {"sample", answer_sample},
         {"example", answer_example}}};
    const auto* const found =
        std::ranges::find(all, name, [](const auto& one) { return one.first; });
    return found == all.end() ? nullptr : found->second;
}

}  // namespace grdp::play

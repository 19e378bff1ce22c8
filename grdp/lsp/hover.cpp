#include "lsp/hover.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "text/utf8.hpp"
#include "text/wording.hpp"
#include "tools/sample/sampler.hpp"

namespace grdp::lsp {
namespace {

constexpr std::size_t most_shown_characters = 600;

std::string names_of_tokens(const grd::GrammarGraph& graph, std::span<const grd::TokenId> tokens) {
    std::vector<std::string> names;
    for (const grd::TokenId token : tokens) names.push_back(graph.token_names[token]);
    return names.empty() ? "the empty string"
                         : grd::clipped(grd::joined(names, " "), most_shown_characters);
}

std::vector<std::string> set_in_lines(const std::vector<std::string>& names) {
    constexpr std::size_t width = 64;
    std::vector<std::string> lines{names.empty() ? "none" : ""};
    for (const std::string& name : names) {
        if (lines.back().size() > width) lines.emplace_back();
        lines.back() += (lines.back().empty() ? "" : " ") + name;
    }
    return lines;
}

std::vector<std::string> verdict_in_lines(const grd::GrammarGraph& graph,
                                          const grd::Determinism& determinism) {
    std::string verdict(name_of(determinism.verdict()));
    if (determinism.verdict() == grd::Verdict::yes)
        verdict += fmt::format(": {}", name_of(determinism.argument));
    if (!determinism.witness) return {verdict};
    const std::span<const grd::TokenId> tokens = determinism.witness->tokens;
    return {verdict + ": it matches " +
                names_of_tokens(graph, tokens.first(determinism.witness->shared)),
            "and also " + names_of_tokens(graph, tokens)};
}

// It is made with the rule as the start, so the restrictions hold in it.
std::optional<std::string> shortest_text(Draft& draft, const std::string& rule) {
    constexpr std::size_t most_steps = 200'000;
    constexpr grd::Length most_tokens_more = 8;
    grd::Limits limits = draft.language()->limits();
    limits.search_steps.most = std::min(limits.search_steps.most, most_steps);
    std::optional<std::string> text;
    static_cast<void>(faults_of([&] {
        const auto language = draft.starting_at(rule, limits);
        grd::Sampler sampler(*language, 1);
        const grd::Length least = sampler.shortest().value_or(grd::too_long);
        if (least > most_shown_characters) return;
        grd::Sentence tokens;
        sampler.grammar.append_shortest(sampler.grammar.start(), tokens);
        text = sampler.text_generator.spell(tokens, grd::TextGenerator::Style::plainest);
        if (!text)
            sampler.shortest_first(1, least + most_tokens_more,
                                   [&](const std::string& found) { text = found; });
    }));
    return text;
}

// A rule that has no text by itself, as one for the inside of a string, is shown by its tokens.
std::string shortest_example(Draft& draft, grd::RuleId id) {
    const grd::Analysis& analysis = draft.language()->analysis();
    const grd::Rule& rule = analysis.graph.rules[id];
    if (const auto text = rule.is_instance() ? std::nullopt : shortest_text(draft, rule.name))
        return text->empty() ? "the empty string"
                             : grd::printable(grd::clipped(*text, most_shown_characters));
    const grd::FlatGrammar flat = analysis.flattened(grd::FlatGrammar::Loops::as_written,
                                                     grd::FlatGrammar::Orders::all_or_fewer);
    const grd::SymbolId symbol = grd::FlatGrammar::symbol_of(grd::phrase_of(id));
    if (flat[symbol].outlook.shortest >= grd::too_long)
        return fmt::format("none of under {} tokens", grd::too_long);
    grd::Sentence tokens;
    flat.append_shortest(symbol, tokens);
    return (tokens.empty() ? "" : "as tokens, ") + names_of_tokens(analysis.graph, tokens);
}

std::string describe_rule(Draft& draft, const grd::Report& report, grd::RuleId id) {
    const grd::Analysis& written = draft.language()->written_analysis();
    const grd::Rule& rule = written.graph.rules[id];
    return (rule.is_instance() ? rule.call + "\n" : "") +
           grd::tabulated(
               {{{"FIRST"}, set_in_lines(written.sets.first(rule.body).names(written.graph))},
                {{"FOLLOW"}, set_in_lines(written.sets.follow(rule.body).names(written.graph))},
                {{"nullable"}, {written.sets.nullable(rule.body) ? "yes" : "no"}},
                {{"follow-determined"},
                 verdict_in_lines(written.graph, report.determinism[grd::phrase_of(id)])},
                {{"shortest example"}, {shortest_example(draft, id)}}},
               2);
}

}  // namespace

std::string describe_name(Draft& draft, const grd::Mention& name) {
    constexpr std::size_t most_shown = 4;  // definitions, and instances of a template
    const grd::NameIndex& names = draft.names();
    std::string text;
    std::size_t shown = 0;
    for (const grd::Mention& mention : names.mentions) {
        if (!mention.defines || mention.key != name.key || shown == most_shown) continue;
        text += grd::clipped(names.text(mention.whole), most_shown_characters) + "\n";
        ++shown;
    }
    std::erase(text, '\r');
    if (name.sort != grd::NameSort::rule && name.sort != grd::NameSort::rule_template) return text;
    const grd::Report* const report = draft.report();
    if (report == nullptr)
        return text.empty()
                   ? ""
                   : text + "\nFIRST and FOLLOW are shown once the grammar has no error.\n";

    const grd::GrammarGraph& graph = draft.language()->written_graph();
    shown = 0;
    for (const grd::RuleId id : graph.rules.ids()) {
        const grd::Rule& rule = graph.rules[id];
        if (rule.spells || shown == most_shown) continue;
        const bool is_meant =
            grd::canonical_name(names.notation, rule.name) == name.key ||
            grd::canonical_name(names.notation, graph.text(rule.where)) == name.key;
        if (!is_meant) continue;
        text += (text.empty() ? "" : "\n") + describe_rule(draft, *report, id);
        ++shown;
    }
    return text;
}

}  // namespace grdp::lsp

#include <array>
#include <nlohmann/json.hpp>

#include "output/check_output.hpp"
#include "output/json.hpp"
#include "tools/check/check_context.hpp"
#include "traces/tree_formats.hpp"

namespace grdp {
namespace {

void add_verdict(const CheckResult& result, grd::PhraseId phrase, Json& object) {
    const grd::Determinism& determinism = result.report.determinism[phrase];
    object["follow_determined"] = name_of(determinism.verdict());
    object["witness"] = nullptr;
    if (const auto& witness = determinism.witness) {
        object["witness"] = {
            {"short", result.names_of(std::span(witness->tokens).first(witness->shared))},
            {"long", result.names_of(witness->tokens)}};
    }
    if (determinism.verdict() == grd::Verdict::yes) {
        object["argument"] = name_of(determinism.argument);
    } else {
        object["none_below"] = determinism.none_below;
    }
}

Json strings_as_json(const CheckResult& result, const grd::Sentences& strings) {
    Json all = Json::array();
    for (const grd::Sentence& string : strings) {
        if (!string.empty()) all.push_back(result.names_of(string));
    }
    return all;
}

Json rule_as_json(const CheckResult& result, grd::RuleId id) {
    const grd::Analysis& analysis = result.language.written_analysis();
    const grd::GrammarGraph& graph = analysis.graph;
    const grd::NodeId body = graph.rules[id].body;
    Json rule{{"nullable", analysis.sets.nullable(body)},
              {"first", analysis.sets.first(body).names(graph)},
              {"follow", analysis.sets.follow(body).names(graph)},
              {"left_recursive", analysis.recursion.left_recursive(id)}};
    add_verdict(result, grd::phrase_of(id), rule);
    if (const auto& lookahead = result.lookahead) {
        const grd::SymbolId symbol = grd::FlatGrammar::symbol_of(grd::phrase_of(id));
        rule["first_k"] = strings_as_json(result, lookahead->first[symbol]);
        rule["follow_k"] = strings_as_json(result, lookahead->follow[symbol]);
    }
    return rule;
}

Json brackets_as_json(const CheckResult& result) {
    const grd::GrammarGraph& graph = result.language.graph();
    const grd::Phrases& phrases = result.language.analysis().phrases;
    Json brackets = Json::array();
    for (const grd::PhraseId id : phrases.ids()) {
        if (phrases[id].rule || graph.nodes[phrases[id].node].guard() != nullptr) continue;
        const grd::Location place = place_of(graph, phrases[id]);
        brackets.push_back({{"rule", graph.rules[graph.nodes[phrases[id].node].owner].name},
                            {"line", place.line},
                            {"column", place.column}});
        add_verdict(result, id, brackets.back());
    }
    return brackets;
}

Json folded_as_json(const CheckResult& result) {
    const grd::GrammarGraph& graph = result.language.graph();
    const auto as_json = [&](const std::vector<grd::NodeId>& nodes) {
        Json all = Json::array();
        for (const grd::NodeId id : nodes) {
            const grd::Node& node = graph.nodes[id];
            const grd::Location place = graph.locate(node.where);
            all.push_back({{"rule", graph.rules[node.owner].name},
                           {"file", place.file},
                           {"line", place.line},
                           {"column", place.column}});
            if (node.kind == grd::NodeKind::call)
                all.back()["callee"] = graph.shown_name(node.callee);
        }
        return all;
    };
    return {{"calls", as_json(result.folded_calls())},
            {"brackets", as_json(result.folded_brackets())}};
}

Json remedy_as_json(const grd::Remedy& remedy) {
    constexpr std::array trees{"kept", "reordered", "fewer", "reshaped"};
    Json edits = Json::array();
    for (const grd::TextEdit& edit : remedy.edits)
        edits.push_back({{"file", edit.file},
                         {"span", {edit.span.begin, edit.span.end}},
                         {"replacement", edit.replacement}});
    return {{"title", remedy.title},
            {"edits", edits},
            {"changes_language", remedy.sentences == grd::Remedy::Sentences::unknown
                                     ? Json()
                                     : Json(remedy.sentences == grd::Remedy::Sentences::lost)},
            {"lost_sentence", remedy.lost_sentence ? Json(*remedy.lost_sentence) : Json()},
            {"trees", trees.at(static_cast<std::size_t>(remedy.trees))},
            {"reaches_production", remedy.reaches_production}};
}

Json findings_as_json(const grd::Report& report) {
    Json all = diagnostics_as_json(report.diagnostics);
    for (std::size_t i = 0; i < all.size(); ++i) {
        Json& remedies = all[i]["remedies"] = Json::array();
        for (const grd::Remedy& remedy : report.remedies[i])
            remedies.push_back(remedy_as_json(remedy));
    }
    return all;
}

// The edits of each are of the text as those before it had left it.
Json fixes_as_json(const std::vector<grd::FixedGrammar::Step>& steps) {
    Json all = Json::array();
    for (const auto& [finding, remedy] : steps) {
        all.push_back(remedy_as_json(remedy));
        all.back()["finding"] = finding.name;
    }
    return all;
}

void write_ambiguity_keys(const CheckResult& result, const grd::AmbiguityReport& ambiguity,
                          grd::Output& output) {
    output << ",\"unambiguous_because\":"
           << (ambiguity.proof.empty() ? "null" : dump(ambiguity.proof));
    if (ambiguity.proof.empty()) output << ",\"unambiguous_below\":" << ambiguity.search.none_below;
    if (!ambiguity.search.example) {
        output << ",\"ambiguity\":null";
        return;
    }
    (output << R"(,"ambiguity":{"text":)").json(ambiguity.text) << ",\"trees\":[";
    for (const grd::SyntaxTree& tree : result.rival_trees) {
        grd::write_tree_as_json(tree, output << (&tree == result.rival_trees.data() ? "" : ","));
    }
    output << "]}";
}

}  // namespace

void write_faults_as_json(const grd::Diagnostics& faults, grd::Output& output) {
    output << "{\"diagnostics\":" << dump(diagnostics_as_json(faults)) << "}\n";
}

// The rules are written one by one, since an ordered JSON object takes linear time to add a key.
void write_check_as_json(const CheckResult& result, grd::Output& output) {
    const grd::GrammarGraph& graph = result.language.graph();
    (output << "{\"mode\":").json(result.mode())
        << ",\"ell1\":" << (result.report.ell1 ? "true" : "false");
    (output << ",\"follow_determined\":").json(name_of(result.report.follow_determined))
        << ",\"rules\":{";
    for (const grd::RuleId id : graph.rules.ids()) {
        if (graph.rules[id].spells || graph.rules[id].variant_of) continue;
        (output << (index_of(id) == 0 ? "" : ",")).json(graph.rules[id].full_name())
            << ":" << dump(rule_as_json(result, id));
    }
    output << "},\"brackets\":" << dump(brackets_as_json(result))
           << ",\"diagnostics\":" << dump(findings_as_json(result.report))
           << ",\"folded\":" << dump(folded_as_json(result));
    if (result.fixed) output << ",\"fixed\":" << dump(fixes_as_json(*result.fixed));
    if (result.lookahead) output << ",\"strong_ell_k\":" << dump(!result.ell_k_breach);
    if (const auto& classes = result.classes) {
        const auto as_json = [](std::optional<bool> verdict) {
            return verdict ? dump(*verdict) : "null";
        };
        output << ",\"lr0\":" << as_json(classes->lr0) << ",\"lr1\":" << as_json(classes->lr1);
    }
    if (result.ambiguity) write_ambiguity_keys(result, *result.ambiguity, output);
    output << "}\n";
}

}  // namespace grdp

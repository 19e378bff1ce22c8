#include "tools/transform/translate/translate.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "compile/lower/lower.hpp"
#include "tools/transform/translate/rule_exporter.hpp"

namespace grd {
namespace {

// Yacc sees a level only on a token that stands in the alternate itself.
bool yacc_can_keep_levels(const GrammarGraph& graph) {
    return graph.notation != Notation::antlr && !graph.scannerless &&
           std::ranges::all_of(graph.nodes, [&](const Node& node) {
               if (node.terminal == no_id<TerminalId> || !graph.terminals[node.terminal].precedence)
                   return true;
               const Node& alternate = graph.nodes[node.parent];
               return alternate.parent == graph.rules[node.owner].body &&
                      alternate.children.size() > 1 &&
                      graph.terminals[node.terminal].tokens.size() == 1;
           });
}

bool keeps_levels(const GrammarGraph& graph, Notation to) {
    return to == Notation::bnf || to == graph.notation ||
           (to == Notation::yacc && yacc_can_keep_levels(graph));
}

GrammarGraph with_levels_as_rules(const GrammarGraph& graph, const Limits& limits,
                                  Diagnostics& notes) {
    Diagnostics findings;
    auto lowered = lower_declarations(graph, Guards::avoided, limits, findings);
    if (lowered)
        notes.push_back({Severity::note,
                         "trees-not-kept",
                         "the precedence of operators is written out as rules",
                         {.file = graph.files[FileId{}]->name()}});
    GrammarGraph plain = std::move(lowered).value_or(graph);
    for (Terminal& terminal : plain.terminals) terminal.precedence.reset();
    for (const NodeId node : plain.nodes.ids()) {
        if (annotations_of(plain.nodes[node]).precedence)
            plain.annotate(node, [](Annotations& annotations) { annotations.precedence.reset(); });
    }
    return plain;
}

void warn_of_what_antlr_refuses(const Translation& translation) {
    const GrammarGraph& graph = translation.graph;
    const GrammarSets sets(graph);
    const Recursion recursion(graph, sets);
    for (const RuleId rule : graph.rules.ids()) {
        if (recursion.beyond_direct(rule) || recursion.cyclic(rule))
            translation.lacks("indirect or hidden left recursion",
                              "--remove-left-recursion removes it");
    }
    for (const Node& node : graph.nodes) {
        if (node.kind == NodeKind::repeat && node.max == unbounded && !node.separator() &&
            sets.nullable(node.children[0]))
            translation.lacks("loops of what can be empty",
                              "--to-bnf --remove-left-recursion removes them");
    }
}

const Target& target_for(Notation notation) {
    switch (notation) {
        case Notation::abnf: return abnf_target;
        case Notation::w3c: return w3c_target;
        case Notation::yacc: return yacc_target;
        case Notation::antlr: return antlr_target;
        default: return bnf_target;
    }
}

}  // namespace

std::string translate(const GrammarGraph& graph, Notation to, const std::string& name,
                      const Limits& limits, Diagnostics& notes) {
    const GrammarGraph source =
        keeps_levels(graph, to) ? graph : with_levels_as_rules(graph, limits, notes);
    Translation translation{source, target_for(to), name, limits, notes};
    if (to == Notation::antlr) warn_of_what_antlr_refuses(translation);
    return translation.target.write(export_grammar(translation), translation);
}

}  // namespace grd

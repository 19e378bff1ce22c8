#include "tools/transform/translate/translate.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "compile/lower/lower.hpp"
#include "notation/writing/writers.hpp"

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

}  // namespace

std::string translate(const GrammarGraph& graph, Notation to, const std::string& name,
                      const Limits& limits, Diagnostics& notes) {
    const GrammarGraph source =
        keeps_levels(graph, to) ? graph : with_levels_as_rules(graph, limits, notes);
    switch (to) {
        case Notation::abnf: return write_as_abnf(source, limits, notes);
        case Notation::w3c: return write_as_w3c(source, limits, notes);
        case Notation::yacc: return write_as_yacc(source, limits, notes);
        case Notation::antlr: return write_as_antlr(source, name, limits, notes);
        default: return write_as_bnf(source, limits, notes);
    }
}

}  // namespace grd

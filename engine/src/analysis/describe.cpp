#include "analysis/describe.hpp"

#include "notation/bnf/printer.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {

std::string briefly(const GrammarGraph& graph, NodeId node) {
    constexpr std::size_t longest = 50;
    return clipped(bnf::write_node(graph, node), longest);
}

std::string describe(const GrammarGraph& graph, const Phrase& phrase) {
    if (phrase.rule) return graph.shown_name(*phrase.rule);
    return briefly(graph, phrase.node) + " in " + graph.rules[graph.nodes[phrase.node].owner].name;
}

Location place_of(const GrammarGraph& graph, const Phrase& phrase) {
    return graph.locate(phrase.rule ? graph.rules[*phrase.rule].where
                                    : graph.nodes[phrase.node].where);
}

}  // namespace grd

// Copies parts of a grammar with only the derivations that give certain answers to a question.
//
// Asked whether it ends with e, `'return' [ e ]` splits into `'return' e` and `'return'`, and
// `e < '+' e >` becomes `e { '+' e } '+' e`. A rule that is looked into gets a variant for each
// set of answers.
//
// Invariant: brackets make no nodes and a variant goes by its rule's name, so the parts of a split
// together have exactly the trees of the whole, each once.
#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "compile/lower/edge_values.hpp"
#include "compile/lower/rebuilder.hpp"
#include "text/limits.hpp"

namespace grd {

class AlternateSplitter {
public:
    // In each copy that gives the answer `isolated`, one item always gives it.
    AlternateSplitter(GrammarGraph graph, EdgeQuestion question, const Limit& nodes,
                      std::optional<EdgeValue> isolated = std::nullopt)
        : source_(std::move(graph)),
          values_(source_, std::move(question)),
          built_(source_),
          limit_(nodes),
          isolated_(isolated) {}

    [[nodiscard]] Rebuilder& built() { return built_; }
    [[nodiscard]] EdgeValues& values() { return values_; }

    // Appends new alternates for the derivations of a written one whose answer is wanted.
    void add_parts(NodeId alternate, const EdgeValueSet& wanted, NodeList& alternates);
    // The same for an item: the new items that take its place. It must have such a derivation.
    [[nodiscard]] NodeList part_of(NodeId item, const EdgeValueSet& wanted);

    // Once each written rule has its body.
    [[nodiscard]] GrammarGraph finish();

private:
    [[nodiscard]] bool needs_no_split(const EdgeValueSet& values, const EdgeValueSet& wanted) const;
    NodeId sequence_of(NodeId alternate, const NodeList& in_order, std::size_t deciding,
                       const EdgeValueSet& wanted);
    void pass_field_on(NodeId bracket, NodeId alternate);
    [[nodiscard]] NodeList group_of(NodeId bracket, NodeList alternates);
    [[nodiscard]] NodeList part_of_star(NodeId star, const EdgeValueSet& wanted);
    NodeId peeled(NodeId repeat);
    NodeId add_source(NodeKind kind, NodeList children, NodeId like);
    NodeId empty_alternate(NodeId bracket);

    GrammarGraph source_;  // it also gets the brackets that are peeled, which share their children
    EdgeValues values_;
    Rebuilder built_;
    const Limit& limit_;
    std::optional<EdgeValue> isolated_;
    std::size_t depth_ = 0;
    std::map<std::pair<RuleId, EdgeValueSet>, RuleId> variants_;
    std::vector<std::pair<RuleId, EdgeValueSet>> unfilled_;
};

}  // namespace grd

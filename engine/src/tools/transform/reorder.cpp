// The ordering of alternates by their use that Johnstone and Scott propose.
#include "analysis/analysis.hpp"
#include "analysis/lr/lr.hpp"
#include "notation/bnf/printer.hpp"
#include "tools/transform/rewrites.hpp"

namespace grd {
namespace {

// With one derivation at most and a proof for production mode, no order can matter.
bool any_order_will_do(const Analysis& analysis) {
    constexpr std::size_t steps = 3'000'000;
    if (!analysis.needs_no_folding()) return false;
    const FlatGrammar flat = analysis.flattened(FlatGrammar::Loops::as_written);
    return analysis.deterministic() || is_lr1_grammar(flat, Budget(steps));
}

class Orderer {
public:
    Orderer(const GrammarEdit& edit, const AlternateUses& uses)
        : graph_(edit.graph),
          sets_(edit.sets),
          uses_(uses),
          is_free_(any_order_will_do(Analysis(graph_, [](const std::string&) {}))) {}

    // `alternates` are the bracket's own, item for item. Returns whether any moved.
    bool order(NodeId bracket, Expressions& alternates) const {
        bool moved = false;
        std::vector<std::pair<NodeId, std::size_t>> ranked;
        for (const NodeId id : graph_.alternates(bracket)) {
            const NodeList& items = graph_.nodes[id].children;
            std::size_t at = ranked.size();
            for (std::size_t i = 0; i < items.size(); ++i) {
                if (alternates[at].parts[i].is_bracket())
                    moved |= order(items[i], alternates[at].parts[i].alternates());
            }
            ranked.emplace_back(id, uses_of(id));
            for (; at > 0 && ranked[at - 1].second < ranked[at].second &&
                   can_swap(ranked[at - 1].first, id);
                 --at) {
                std::swap(ranked[at - 1], ranked[at]);
                std::swap(alternates[at - 1], alternates[at]);
                moved = true;
            }
        }
        return moved;
    }

private:
    [[nodiscard]] std::size_t uses_of(NodeId alternate) const {
        const auto found = uses_.find(
            {graph_.rules[graph_.nodes[alternate].owner].name, bnf::write_node(graph_, alternate)});
        return found == uses_.end() ? 0 : found->second;
    }

    // Order decides only between alternates that can both match at one position.
    [[nodiscard]] bool can_swap(NodeId one, NodeId other) const {
        if (annotations_of(graph_.nodes[one]).chain != 0 ||
            annotations_of(graph_.nodes[other]).chain != 0)
            return false;
        if (sets_.nullable(one) || sets_.nullable(other)) return false;
        return is_free_ || !sets_.first(one).intersects(sets_.first(other));
    }

    const GrammarGraph& graph_;
    const GrammarSets& sets_;
    const AlternateUses& uses_;
    bool is_free_;
};

}  // namespace

void order_by_use(GrammarEdit& edit, const AlternateUses& uses) {
    const Orderer orderer(edit, uses);
    for (const RuleId rule : edit.graph.rules.ids()) {
        Expressions alternates = edit.rules[rule].alternates();
        if (edit.is_written(rule) && orderer.order(edit.graph.rules[rule].body, alternates))
            edit.rewrite(rule, std::move(alternates));
    }
}

}  // namespace grd

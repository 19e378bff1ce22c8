#include "profile/usage.hpp"

#include <map>

#include "parse/compile.hpp"
#include "runtime/parse/interpreter.hpp"
#include "runtime/tree/derive.hpp"

namespace grd {
namespace {

// For each alternate that a sentence can use, the first such copy of the same written one.
std::map<NodeId, NodeId> representatives(const Analysis& analysis) {
    const GrammarGraph& graph = analysis.graph;
    std::map<NodeId, NodeId> by_origin;
    std::map<NodeId, NodeId> found;
    for (const NodeId id : graph.nodes.ids()) {
        const Node& node = graph.nodes[id];
        if (node.kind != NodeKind::sequence || !analysis.sets.reachable(id) ||
            graph.rules[node.owner].spells || graph.nodes[node.parent].guard() != nullptr)
            continue;
        found[id] = node.origin == no_id<NodeId>
                        ? id
                        : by_origin.try_emplace(node.origin, id).first->second;
    }
    return found;
}

// The decision for an alternate is the number of its representative, from 1.
Network network_with_decisions(const Analysis& analysis) {
    Guidance guidance;
    for (const auto& [alternate, counted_as] : representatives(analysis))
        guidance.decisions[alternate] = static_cast<Decision>(index_of(counted_as) + 1);
    return compile_network(analysis.graph, analysis.sets, analysis.recursion, guidance);
}

class UsageListener {
public:
    explicit UsageListener(Usage& usage) : usage_(usage) {}

    void open(Position /*from*/) {
        ++children_.back();
        children_.push_back(0);
    }
    void token(TerminalId /*terminal*/, Position /*from*/, Position /*to*/) { ++children_.back(); }
    void close(RuleId rule, Position /*to*/) {
        usage_.items[rule] += children_.back();
        children_.pop_back();
    }
    void decide(Decision decision) {
        ++usage_.alternates[static_cast<NodeId>(index_of(decision) - 1)];
    }

private:
    Usage& usage_;
    std::vector<std::size_t> children_{0};
};

}  // namespace

UsageCounter::UsageCounter(const Language& language)
    : language_(language),
      network_(network_with_decisions(language.analysis())),
      tables_(network_, Returns::filtered, language.limits().table_megabytes) {}

void UsageCounter::count(const Tokens& tokens, Usage& usage, Meter* meter) const {
    TablePool::Loan loan(tables_, meter);
    Chart chart(loan.tables());
    Interpreter interpreter(loan.tables(), tokens.kinds, {.chart = &chart});
    static_cast<void>(interpreter.match(network_.start, 0));
    const ForestInput input{network_, chart, tokens.kinds, language_.limits().forest_steps};
    Choices preferred = Choices::only_preferred();
    UsageListener listener(usage);
    Deriver(input, preferred, listener, nullptr).derive({network_.start, 0, tokens.count()});
}

std::vector<NodeId> usable_alternates(const Analysis& analysis) {
    const GrammarGraph& graph = analysis.graph;
    std::vector<NodeId> usable;
    for (const auto& [alternate, counted_as] : representatives(analysis)) {
        if (alternate == counted_as) usable.push_back(alternate);
    }
    std::ranges::stable_sort(usable, {}, [&](NodeId id) {
        return std::pair(graph.nodes[id].where.file, graph.nodes[id].where.span.begin);
    });
    return usable;
}

std::vector<NodeId> unused_alternates(const Analysis& analysis, const Usage& usage) {
    const auto& nodes = analysis.graph.nodes;
    std::vector<NodeId> unused = usable_alternates(analysis);
    std::erase_if(unused, [&](NodeId id) {
        NodeId above = nodes[id].parent;
        while (above != no_id<NodeId> && nodes[above].kind != NodeKind::sequence)
            above = nodes[above].parent;
        return usage.alternates[id] > 0 || (above != no_id<NodeId> && usage.alternates[above] == 0);
    });
    return unused;
}

}  // namespace grd

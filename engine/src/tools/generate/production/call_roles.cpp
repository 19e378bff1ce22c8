// Which calls are written in place. They are those that the analysis folds, and also all left
// recursion and as much right recursion as can be, so that lists take no stack.
#include <fmt/core.h>

#include "tools/generate/production/passes.hpp"

namespace grd {
namespace {

class CallRoleFinder {
public:
    CallRoleFinder(const CodegenPlan& plan, const Network& network) : graph_(plan.graph) {
        const Analysis& analysis = plan.analysis;
        std::set<NodeId> leading;
        for (const RuleId rule : graph_.rules.ids()) {
            for (const NodeId call : analysis.sets.leading_calls(graph_, rule)) {
                if (analysis.recursion.left_component(graph_.nodes[call].callee) ==
                    analysis.recursion.left_component(rule))
                    leading.insert(call);
            }
        }
        roles_.of_slot.resize(network.slots.size());
        for (const SlotId id : network.slots.ids()) {
            const Slot& slot = network.slots[id];
            if (!slot.is_call() || !network.routines[slot.routine].is_rule ||
                !analysis.sets.reachable(slot.node))
                continue;
            const Node& node = graph_.nodes[slot.node];
            const bool is_left = leading.contains(slot.node);
            const bool is_needed = is_left || analysis.folding().calls.contains(slot.node);
            if (is_needed || slot.kind == Slot::Kind::tail_call) {
                calls_.push_back({id, index_of(node.owner), index_of(node.callee), is_left,
                                  slot.next == finish, is_needed});
            }
        }
    }

    CallRoles find() && {
        const Components first = components();
        const std::set<std::size_t> mixed = mixed_among(first);
        std::erase_if(calls_, [&](const Call& call) {
            return !call.is_needed && mixed.contains(first.of(call.caller));
        });
        const Components loops = components();
        const std::set<std::size_t> still_mixed = mixed_among(loops);
        for (const RuleId rule : graph_.rules.ids()) {
            if (still_mixed.contains(roles_.loop[roles_.loop.add(loops.of(index_of(rule)))])) {
                throw Unplanned{
                    fmt::format("the recursion of {} is not one loop", graph_.shown_name(rule))};
            }
        }
        roles_.is_in_left_loop.resize(graph_.rules.size());
        for (const Call& call : calls_) {
            CallRole& role = roles_.of_slot[call.slot];
            role = call.is_left ? CallRole::corner : CallRole::tail;
            if (loops.of(call.caller) != loops.of(call.callee))
                role = call.is_needed ? CallRole::folded : CallRole::function;
            if (!call.is_needed) roles_.needless.insert(call.slot);
            if (call.is_left) roles_.is_in_left_loop[static_cast<RuleId>(call.caller)] = true;
        }
        return std::move(roles_);
    }

private:
    struct Call {
        SlotId slot;
        std::size_t caller;
        std::size_t callee;
        bool is_left;
        bool is_last;
        bool is_needed;
    };

    [[nodiscard]] Components components() const {
        Edges edges;
        for (const Call& call : calls_) edges.emplace_back(call.caller, call.callee);
        return {graph_.rules.size(), edges};
    }

    // Those that are neither all left recursion nor all right recursion.
    [[nodiscard]] std::set<std::size_t> mixed_among(const Components& loops) const {
        std::set<std::size_t> not_left;
        std::set<std::size_t> not_right;
        for (const Call& call : calls_) {
            const std::size_t loop = loops.of(call.caller);
            if (loop != loops.of(call.callee)) continue;
            if (!call.is_left) not_left.insert(loop);
            if (call.is_left || !call.is_last) not_right.insert(loop);
        }
        std::erase_if(not_left, [&](std::size_t loop) { return !not_right.contains(loop); });
        return not_left;
    }

    const GrammarGraph& graph_;
    std::vector<Call> calls_;
    CallRoles roles_;
};

}  // namespace

CallRoles find_call_roles(const CodegenPlan& plan, const Network& network) {
    return CallRoleFinder(plan, network).find();
}

}  // namespace grd

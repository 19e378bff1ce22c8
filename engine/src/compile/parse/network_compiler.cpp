#include "compile/parse/network_compiler.hpp"

#include <algorithm>

#include "compile/parse/set_interner.hpp"
#include "grammar/alternates.hpp"
#include "grammar/permutations.hpp"
#include "support/sorted.hpp"

namespace grd {
namespace {

// Compiles backwards: each function takes the slot that comes next and returns its own entry.
class NetworkCompiler {
public:
    NetworkCompiler(const GrammarGraph& graph, const GrammarSets& sets, const Recursion& recursion,
                    const Guidance& guidance)
        : graph_(graph), sets_(sets), recursion_(recursion), guidance_(guidance) {}

    Network compile() {
        network_.start = routine_of(graph_.start);
        network_.order = order();
        if (network_.order == Order::shift_reduce) network_.shift_reduce = *graph_.bison_table;
        slots_.add({});
        for (const RuleId rule : graph_.rules.ids()) {
            Routine routine = routine_for(graph_.rules[rule].body, sets_.return_follow(rule));
            routine.endless = recursion_.cyclic(rule);
            routine.is_left_recursive = has_left_operand(graph_.unvaried(rule));
            routine.has_corners = guidance_.rules_with_corners.contains(rule);
            routine.spells = graph_.rules[rule].spells.value_or(no_id<TerminalId>);
            network_.routines.add(routine);
        }
        for (const RuleId rule : graph_.rules.ids()) {
            const SlotId start = alternates(graph_.rules[rule].body, finish, finish);
            network_.routines[routine_of(rule)].start = start;
        }
        sort_and_deduplicate(network_.guards);
        mark_tail_calls();
        mark_joins();
        put_names();
        return std::move(network_);
    }

private:
    using Kind = Slot::Kind;

    // Neither ANTLR nor Bison has an answer where a rule derives itself.
    [[nodiscard]] Order order() const {
        for (const RuleId rule : graph_.rules.ids()) {
            if (recursion_.cyclic(rule) && sets_.reachable(graph_.rules[rule].body))
                return Order::longest;
        }
        if (graph_.bison_table) return Order::shift_reduce;
        return graph_.notation == Notation::antlr ? Order::first_found : Order::longest;
    }

    // A call of its own rule, or of a variant of that.
    [[nodiscard]] bool is_operand(NodeId item) const {
        const Node& node = graph_.nodes[item];
        return node.callee != no_id<RuleId> &&
               graph_.unvaried(node.callee) == graph_.unvaried(node.owner);
    }

    // Levels can leave such a rule with no left recursion but that of its variants, or with none.
    [[nodiscard]] bool has_left_operand(RuleId rule) const {
        return std::ranges::any_of(graph_.nodes[graph_.rules[rule].body].children,
                                   [&](NodeId alternate) {
                                       const NodeList items = solid_items(graph_, alternate);
                                       return !items.empty() && is_operand(items.front());
                                   });
    }

    // The number of the written node. ANTLR tries all the binary alternates before any suffix one.
    [[nodiscard]] std::uint32_t rank_of(NodeId alternate) const {
        constexpr std::uint32_t after_binary = 1U << 30U;
        const Node& node = graph_.nodes[alternate];
        const auto written =
            static_cast<std::uint32_t>(node.origin == no_id<NodeId> ? alternate : node.origin);
        if (network_.order != Order::first_found || node.parent != graph_.rules[node.owner].body)
            return written;
        const NodeList items = solid_items(graph_, alternate);
        const bool is_suffix =
            !items.empty() && is_operand(items.front()) && !is_operand(items.back());
        return is_suffix ? written + after_binary : written;
    }

    Routine routine_for(NodeId node, const TokenSet& follow) {
        const RuleId owner = graph_.nodes[node].owner;
        return {.node = node,
                .owner = graph_.original(owner),
                .nullable = sets_.nullable(node),
                .cycle = recursion_.cyclic(owner)
                             ? static_cast<std::uint32_t>(recursion_.cycle_of(owner))
                             : Routine::no_cycle,
                .first = set_for_(sets_.first(node)),
                .follow = set_for_(follow),
                .barred_if_empty = sets_.is_empty_by_guard(node)
                                       ? set_for_(sets_.barred_if_empty(node))
                                       : no_id<SetId>};
    }

    [[nodiscard]] Decision decision_at(NodeId node) const {
        const auto found = guidance_.decisions.find(node);
        return found == guidance_.decisions.end() ? no_id<Decision> : found->second;
    }
    [[nodiscard]] static Arc entering(NodeId bracket, SlotId to) {
        return {.to = to, .node = bracket};
    }
    [[nodiscard]] Arc leaving(NodeId repeat, SlotId to) const {
        return {.to = to, .node = repeat, .decision = decision_at(repeat)};
    }

    SlotId with_arcs(SlotId slot, const std::vector<Arc>& arcs) {
        slots_[slot].first_arc = size32(network_.arcs);
        slots_[slot].arc_count = size32(arcs);
        network_.arcs.insert(network_.arcs.end(), arcs.begin(), arcs.end());
        return slot;
    }

    SlotId fork(NodeId node, const std::vector<Arc>& arcs) {
        if (arcs.size() == 1 && arcs[0].decision == no_id<Decision>) return arcs[0].to;
        return with_arcs(slots_.add({.kind = Kind::fork, .node = node}), arcs);
    }

    // `fixed_end` is where the enclosing rule or bracket ends.
    SlotId alternates(NodeId choice, SlotId next, SlotId fixed_end) {
        std::vector<Arc> arcs;
        for (const NodeId alternate : graph_.nodes[choice].children) {
            if (!sets_.productive(alternate)) continue;
            const NodeList& items = graph_.nodes[alternate].children;
            const Node& sequence = graph_.nodes[alternate];
            const SlotId end = marked(alternate, sequence.closing, ranked(alternate, next));
            SlotId entry = end;
            for (auto last = items.rbegin(); last != items.rend(); ++last)
                entry = item(*last, entry, next == fixed_end ? end : fixed_end);
            entry = as_member(alternate, marked(alternate, sequence.opening, entry));
            // Its label needs an arc of its own.
            if (entry == finish && sequence.naming.label != LabelId::none)
                entry = with_arcs(slots_.add({.kind = Kind::fork, .node = alternate}),
                                  {entering(alternate, finish)});
            arcs.push_back(
                {entry, sets_.nullable(alternate) ? no_id<SetId> : set_for_(sets_.first(alternate)),
                 alternate, decision_at(alternate), rank_of(alternate)});
        }
        if (always_forks(choice))
            return with_arcs(slots_.add({.kind = Kind::fork, .node = choice}), arcs);
        return fork(choice, arcs);
    }

    // A variant may be left with one alternate, which must still be compared with the others. And
    // ANTLR's order takes only the call just after a rule's own fork for a left operand, so the
    // forks before a left-recursive call must not depend on the guidance.
    [[nodiscard]] bool always_forks(NodeId choice) const {
        const RuleId id = graph_.nodes[choice].owner;
        const Rule& rule = graph_.rules[id];
        const bool is_varied = rule.is_lowered || rule.variant_of;
        if (network_.order == Order::first_found) return is_varied || recursion_.left_recursive(id);
        return network_.order == Order::shift_reduce && is_varied && rule.body == choice;
    }

    SlotId as_member(NodeId alternate, SlotId entry) {
        const Node& choice = graph_.nodes[graph_.nodes[alternate].parent];
        const auto routine = permuting_routines_.find(choice.parent);
        if (routine == permuting_routines_.end()) return entry;
        const auto before = std::ranges::find(choice.children, alternate) - choice.children.begin();
        return with_arcs(slots_.add({.kind = Kind::fork,
                                     .member = static_cast<std::uint8_t>(before + 1),
                                     .node = alternate,
                                     .routine = routine->second}),
                         {entering(alternate, entry)});
    }

    SlotId marked(NodeId node, Mark mark, SlotId next) {
        if (!mark || !guidance_.has_marks) return next;
        return fork(node,
                    {{.to = next, .node = node, .decision = static_cast<Decision>(mark.bits())}});
    }

    SlotId ranked(NodeId alternate, SlotId next) {
        const Node& node = graph_.nodes[alternate];
        if (annotations_of(node).chain == 0) return next;
        ranked_rules_.insert(node.owner);
        return with_arcs(
            slots_.add(
                {.kind = Kind::fork, .node = alternate, .chain = annotations_of(node).chain}),
            {entering(alternate, next)});
    }

    SlotId guard(NodeId node, SlotId next) {
        network_.guards.push_back(set_for_(sets_.barred_if_empty(node)));
        return slots_.add(
            {.kind = Kind::guard, .node = node, .next = next, .tokens = network_.guards.back()});
    }

    SlotId item(NodeId id, SlotId next, SlotId fixed_end) {
        const Node& node = graph_.nodes[id];
        return marked(id, node.opening,
                      unmarked_item(id, marked(id, node.closing, next), fixed_end));
    }

    SlotId unmarked_item(NodeId id, SlotId next, SlotId fixed_end) {
        const Node& node = graph_.nodes[id];
        if (node.guard() != nullptr) return guard(id, next);
        if (node.kind == NodeKind::action) return next;
        if (node.kind == NodeKind::terminal) return terminal(id, next);
        if (node.kind == NodeKind::call) return call(id, routine_of(node.callee), next);
        if (needs_counter(node)) return call(id, counted_routine(id), next);
        if (guidance_.brackets_as_routines) return call(id, bracket_routine(id), next);
        const SlotId entry =
            node.kind == NodeKind::choice ? alternates(id, next, next) : repeat(id, next);
        if (next == fixed_end || entry == next || node.is_lazy || network_.order != Order::longest)
            return entry;
        return with_arcs(slots_.add({.kind = Kind::bracket, .node = id, .next = next}),
                         {entering(id, entry)});
    }

    SlotId terminal(NodeId node, SlotId next) {
        return slots_.add({.kind = Kind::terminal,
                           .node = node,
                           .next = next,
                           .terminal = graph_.nodes[node].terminal,
                           .tokens = set_for_(sets_.first(node))});
    }

    SlotId call(NodeId node, RoutineId routine, SlotId next) {
        return slots_.add({.kind = Kind::call,
                           .is_corner = guidance_.corners.contains(node),
                           .node = node,
                           .next = next,
                           .routine = routine,
                           .tokens = set_for_(sets_.follow(node))});
    }

    // A separator that is skipped never matches, which leaves one round.
    [[nodiscard]] std::uint32_t most_rounds(const Node& repeat) const {
        const auto separator = repeat.separator();
        return separator && !sets_.productive(*separator) ? 1 : repeat.max;
    }

    [[nodiscard]] bool rounds_can_be_empty(const Node& repeat) const {
        return repeat.max > 1 && !repeat.separator() && sets_.nullable(repeat.children[0]);
    }

    [[nodiscard]] bool needs_counter(const Node& node) const {
        return node.kind == NodeKind::repeat &&
               (node.is_permutation || node.min > 1 ||
                (most_rounds(node) > 1 && node.max != unbounded) || rounds_can_be_empty(node));
    }

    SlotId later_round(const Node& repeat, SlotId body) {
        const auto separator = repeat.separator();
        return separator && sets_.productive(repeat.children[0]) ? item(*separator, body, body)
                                                                 : body;
    }

    [[nodiscard]] std::vector<Arc> go_on_or_stop(NodeId repeat, SlotId round, SlotId next) const {
        std::vector arcs{entering(repeat, round), leaving(repeat, next)};
        if (graph_.nodes[repeat].is_lazy) std::swap(arcs[0], arcs[1]);
        arcs[1].rank = 1;
        return arcs;
    }

    RoutineId bracket_routine(NodeId id) {
        brackets_with_routines_.insert(id);
        Routine routine = routine_for(id, sets_.follow(id));
        routine.is_rule = false;
        routine.start = graph_.nodes[id].kind == NodeKind::choice ? alternates(id, finish, finish)
                                                                  : repeat(id, finish);
        return network_.routines.add(routine);
    }

    SlotId repeat(NodeId id, SlotId next) {
        const Node& node = graph_.nodes[id];
        if (most_rounds(node) == 1) {
            const SlotId body = alternates(node.children[0], next, next);
            return node.min == 0 ? fork(id, go_on_or_stop(id, body, next)) : body;
        }
        const SlotId again = slots_.add({.kind = Kind::fork, .node = id});
        const SlotId body = alternates(node.children[0], again, next);
        const SlotId later = later_round(node, body);
        with_arcs(again, go_on_or_stop(id, later, next));
        if (node.min == 1) return body;
        return later == body ? again : fork(id, go_on_or_stop(id, body, next));
    }

    RoutineId counted_routine(NodeId id) {
        const Node& node = graph_.nodes[id];
        brackets_with_routines_.insert(id);
        Routine routine = routine_for(id, sets_.follow(id));
        routine.start = slots_.add({.kind = Kind::counter, .node = id});
        routine.is_rule = false;
        routine.rounds_can_be_empty = rounds_can_be_empty(node);
        routine.endless = routine.rounds_can_be_empty && node.max == unbounded;
        routine.min = node.min;
        routine.max = node.max;
        const RoutineId made = slots_[routine.start].routine = network_.routines.add(routine);
        if (node.is_permutation) {
            network_.routines[made].permutation =
                network_.permutations.add(permutation_of(graph_, id));
            permuting_routines_[id] = made;
        }
        const SlotId body = alternates(node.children[0], routine.start, finish);
        with_arcs(routine.start,
                  {entering(id, body), entering(id, later_round(node, body)), leaving(id, finish)});
        return made;
    }

    // A left-recursive rule is left out: a jump into it would begin with a call of it anyway. So
    // is one with preferences, which compare matches of one origin.
    void mark_tail_calls() {
        Edges edges;
        std::vector<Slot*> calls;
        for (Slot& slot : slots_) {
            if (slot.kind != Kind::call || slot.next != finish) continue;
            const Node& node = graph_.nodes[slot.node];
            // ANTLR's order needs to see where a call leaves its loop of operators.
            if (network_.order == Order::first_found &&
                network_.routines[slot.routine].is_left_recursive)
                continue;
            if (node.kind != NodeKind::call || recursion_.left_recursive(node.callee) ||
                ranked_rules_.contains(node.callee))
                continue;
            edges.emplace_back(index_of(node.owner), index_of(node.callee));
            calls.push_back(&slot);
        }
        const Components components(graph_.rules.size(), edges);
        for (std::size_t i = 0; i < edges.size(); ++i) {
            if (components.of(edges[i].first) == components.of(edges[i].second))
                calls[i]->kind = Kind::tail_call;
        }
    }

    [[nodiscard]] bool is_in_own_routine(NodeId id) const {
        for (NodeId above = id; above != no_id<NodeId>; above = graph_.nodes[above].parent) {
            if (brackets_with_routines_.contains(above)) return true;
        }
        return false;
    }

    // For a step to the finish from this part of a rule.
    [[nodiscard]] LabelId label_at(NodeId part, bool is_call) const {
        if (graph_.label_names.size() == 1) return LabelId::none;
        const auto alternate = graph_.enclosing_alternate(part);
        if (!alternate || is_in_own_routine(is_call ? graph_.nodes[part].parent : part))
            return LabelId::none;
        return graph_.nodes[*alternate].naming.label;
    }

    // A label is put where its alternate ends, which is where a link makes the node.
    void put_names() {
        for (Slot& slot : slots_) {
            if (slot.kind == Kind::terminal || slot.kind == Kind::guard || slot.is_call()) {
                slot.naming = {graph_.nodes[slot.node].naming.field,
                               slot.next == finish ? label_at(slot.node, true) : LabelId::none};
            }
            if (slot.kind == Kind::tail_call && graph_.label_names.size() > 1)
                network_.routines[routine_of(graph_.nodes[slot.node].owner)].is_labelled_late =
                    true;
            for (std::uint32_t i = 0; i < slot.arc_count; ++i) {
                Arc& arc = network_.arcs[slot.first_arc + i];
                if (arc.to == finish) arc.label = label_at(arc.node, false);
            }
        }
    }

    void mark_joins() {
        IdVector<SlotId, bool> entered(slots_.size());
        const auto enter = [&](SlotId target, bool from_many) {
            slots_[target].joins |= entered[target] || from_many;
            entered[target] = true;
        };
        for (const Routine& routine : network_.routines) enter(routine.start, false);
        for (const Slot& slot : slots_) {
            if (slot.kind == Kind::tail_call) enter(network_.routines[slot.routine].start, true);
            if (slot.kind == Kind::call) enter(slot.next, true);
            if (slot.kind == Kind::terminal || slot.kind == Kind::guard) enter(slot.next, false);
            for (const Arc& arc : network_.arcs_of(slot)) enter(arc.to, slot.kind == Kind::counter);
        }
        slots_[finish].joins = true;
    }

    const GrammarGraph& graph_;
    const GrammarSets& sets_;
    const Recursion& recursion_;
    const Guidance& guidance_;
    Network network_;
    IdVector<SlotId, Slot>& slots_ = network_.slots;
    SetInterner set_for_{graph_, network_};
    std::set<RuleId> ranked_rules_;
    std::set<NodeId> brackets_with_routines_;
    std::map<NodeId, RoutineId> permuting_routines_;
};

}  // namespace

Network compile_network(const GrammarGraph& graph, const GrammarSets& sets,
                        const Recursion& recursion, const Guidance& guidance) {
    return NetworkCompiler(graph, sets, recursion, guidance).compile();
}

}  // namespace grd

// The interpreter's network as steps: forks have two ways, counted repeats are unrolled, and all
// that a slot or an arc says of the tree is an event.
//
// The events of a token or a call, and those that close a node, have steps that no other path
// shares. So two derivations never meet between an item and its field or label.
#include "tools/generate/production/passes.hpp"

namespace grd {
namespace {

// A slot, and the counted repeat that it is in.
struct CountedSlot {
    SlotId slot;
    std::size_t counting;

    auto operator<=>(const CountedSlot&) const = default;
};

class StepMaker {
public:
    explicit StepMaker(PlanDraft& draft)
        : draft_(draft),
          graph_(draft.codegen.graph),
          network_(draft.network),
          right_(draft.codegen, false),
          maker_(draft.plan.steps),
          finish_(maker_.add({.tokens = draft.all_tokens()})) {}

    void make() {
        for (const RuleId rule : graph_.rules.ids()) {
            PlannedRule& planned = draft_.plan.rules[draft_.plan.rules.add({})];
            if (!draft_.codegen.analysis.phrases[phrase_of(rule)].reachable) continue;
            rule_ = rule;
            if (makes_nodes()) planned.closing = draft_.event(of_node(TreeEvent::Kind::close, {}));
            planned.first_step = going_to(network_.routines[routine_of(rule)].start, 0, {});
            maker_.make_pending([&](CountedSlot at) { return step_for(at); });
        }
    }

private:
    using Kind = Place::Kind;
    using Told = TreeEvent::Kind;

    struct Counting {
        SlotId call{};
        std::size_t outer = 0;
        std::uint64_t done = 0;  // rounds, or the members seen

        auto operator<=>(const Counting&) const = default;
    };

    std::size_t number_of(const Counting& counting) {
        const auto [entry, is_new] = numbers_.try_emplace(counting, countings_.size());
        if (is_new) countings_.push_back(counting);
        return entry->second;
    }
    std::size_t with_done(std::size_t counting, std::uint64_t done) {
        return number_of({countings_[counting].call, countings_[counting].outer, done});
    }

    [[nodiscard]] bool makes_nodes() const { return !graph_.rules[rule_].spells; }
    [[nodiscard]] TreeEvent of_node(Told kind, Naming naming) const {
        return {kind, static_cast<std::uint32_t>(graph_.original(rule_)), naming.field,
                naming.label};
    }
    PlaceId emit(const TreeEvent& event, PlaceId next) {
        return maker_.add({.kind = Kind::emit, .next = next, .event = draft_.event(event)});
    }
    PlaceId decide(std::uint32_t way, PlaceId next) { return emit({Told::decide, way}, next); }

    // Recurses once for each counted repeat that ends here.
    PlaceId going_to(SlotId slot, std::size_t counting, LabelId label) {
        if (slot != finish) return maker_.id_for({slot, counting});
        if (counting == 0)
            return makes_nodes() ? emit(of_node(Told::close, {.label = label}), finish_) : finish_;
        return after(network_.slots[countings_[counting].call], countings_[counting].outer);
    }
    PlaceId after(const Slot& slot, std::size_t counting) {
        return going_to(slot.next, counting, slot.naming.label);
    }

    // The actions' functions match a corner before they ask for its alternate.
    PlaceId along(const Arc& arc, std::size_t counting) {
        const PlaceId next = going_to(arc.to, counting, arc.label);
        const bool waits =
            graph_.nodes[arc.node].kind == NodeKind::sequence && draft_.codegen.corner_of(arc.node);
        if (arc.decision == no_id<Decision> || waits) return next;
        return decide(static_cast<std::uint32_t>(arc.decision), next);
    }

    Place choice_among(const std::vector<PlaceId>& ways) {
        // With no way, it is a token that never matches.
        if (ways.empty()) return {.kind = Kind::token, .next = finish_, .tokens = TokenSet(graph_)};
        PlaceId rest = ways.back();
        for (std::size_t i = ways.size() - 1; i-- > 0;)
            rest = maker_.add({.kind = Kind::fork, .next = ways[i], .other = rest});
        return alias_of(rest);
    }

    Place counter(const Slot& slot, std::size_t counting) {
        const Routine& routine = network_.routines[slot.routine];
        const Slice<Arc> arcs = network_.arcs_of(slot);
        const std::uint64_t done = countings_[counting].done;
        bool may_go_on = done < routine.max;
        bool may_stop = done >= routine.min;
        std::uint64_t next =
            one_more_round(static_cast<std::uint32_t>(done), routine.min, routine.max);
        if (routine.permutation != no_id<PermutationId>) {
            may_go_on = network_.permutations[routine.permutation].allowed(done) != 0;
            may_stop = network_.permutations[routine.permutation].may_stop(done);
            next = done;
        }
        std::vector<PlaceId> ways;
        if (may_go_on) ways.push_back(along(arcs[done == 0 ? 0 : 1], with_done(counting, next)));
        if (may_stop)
            ways.push_back(may_go_on ? along(arcs[2], counting) : going_to(finish, counting, {}));
        return choice_among(ways);
    }

    [[nodiscard]] const Permutation& permutation_at(const Slot& member) const {
        return network_.permutations[network_.routines[member.routine].permutation];
    }
    [[nodiscard]] bool is_barred(const Slot& slot, std::size_t counting) const {
        return slot.member != 0 &&
               !permutation_at(slot).allows(countings_[counting].done, slot.member - 1U);
    }
    Place member(const Slot& slot, std::size_t counting) {
        if (is_barred(slot, counting)) return choice_among({});
        const MemberSet seen =
            permutation_at(slot).after(countings_[counting].done, bit_of_member(slot.member - 1U));
        return alias_of(along(network_.arcs_of(slot)[0], with_done(counting, seen)));
    }

    Place fork(const Slot& slot, CountedSlot at) {
        if (slot.member != 0) return member(slot, at.counting);
        const Slice<Arc> arcs = network_.arcs_of(slot);
        if (slot.chain != 0) {
            return {.kind = Kind::rank,
                    .next = along(arcs[0], at.counting),
                    .chain = slot.chain,
                    .rank = static_cast<std::uint32_t>(at.slot)};
        }
        if (arcs.size() == 1 && arcs[0].node == slot.node && arcs[0].decision != no_id<Decision>) {
            const PlaceId next = going_to(arcs[0].to, at.counting, arcs[0].label);
            return alias_of(emit({Told::mark, static_cast<std::uint32_t>(arcs[0].decision)}, next));
        }
        std::vector<PlaceId> ways;
        for (const Arc& arc : arcs) {
            if (!is_barred(network_.slots[arc.to], at.counting))
                ways.push_back(along(arc, at.counting));
        }
        return choice_among(ways);
    }

    Place call(const Slot& slot, CountedSlot at) {
        const Routine& routine = network_.routines[slot.routine];
        if (!routine.is_rule) {
            return {.kind = Kind::bracket,
                    .next = maker_.id_for({routine.start, number_of({at.slot, at.counting})}),
                    .other = after(slot, at.counting)};
        }
        const CodegenPlan& codegen = draft_.codegen;
        const Node& node = graph_.nodes[slot.node];
        const CallRole role = draft_.roles.of_slot[at.slot];
        const bool nests =
            !right_.is_jump(slot.node) && codegen.corner_of(node.parent) != slot.node;
        Place step{.kind = Kind::call, .rule = node.callee, .depth = nests ? 1U : 0U};
        PlaceId next = after(slot, at.counting);
        if (role == CallRole::tail) {
            step.kind = Kind::tail;
            step.other = next;
            if (makes_nodes()) step.event = draft_.event(of_node(Told::tail, slot.naming));
            const PlaceId id = maker_.add(step);
            if (draft_.roles.needless.contains(at.slot)) draft_.needless_tails.insert(id);
            return alias_of(id);
        }
        const bool spells = makes_nodes() && routine.spells != no_id<TerminalId>;
        if (spells) {
            next =
                emit({Told::spelled, static_cast<std::uint32_t>(routine.spells), slot.naming.field},
                     next);
        } else if (makes_nodes() && slot.naming.field != FieldId::none) {
            next = emit({Told::field, 0, slot.naming.field}, next);
        }
        if (slot.is_corner) {
            next = decide(codegen.number_of(node.parent), next);
        } else if (routine.has_corners) {
            next = decide(0, next);
        }
        step.next = next;
        const PlaceId id = maker_.add(step);
        draft_.step_roles[id] = role;
        return alias_of(spells ? emit({Told::spell}, id) : id);
    }

    Place step_for(CountedSlot at) {
        const Slot& slot = network_.slots[at.slot];
        const GrammarSets& sets = draft_.codegen.analysis.sets;
        if (slot.is_call()) return call(slot, at);
        if (slot.kind == Slot::Kind::counter) return counter(slot, at.counting);
        if (slot.kind == Slot::Kind::fork) return fork(slot, at);
        if (slot.kind == Slot::Kind::bracket) {
            return {.kind = Kind::bracket,
                    .next = along(network_.arcs_of(slot)[0], at.counting),
                    .other = going_to(slot.next, at.counting, {})};
        }
        Place step{.kind = Kind::guard, .next = after(slot, at.counting)};
        if (slot.kind == Slot::Kind::guard) {
            step.tokens = draft_.all_tokens();
            step.tokens -= sets.barred_if_empty(slot.node);
            return step;
        }
        step.kind = Kind::token;
        step.terminal = slot.terminal;
        step.tokens = sets.first(slot.node);
        step.event = draft_.event(
            makes_nodes() ? TreeEvent{Told::token, static_cast<std::uint32_t>(slot.terminal),
                                      slot.naming.field}
                          : TreeEvent{Told::character});
        return step;
    }

    PlanDraft& draft_;
    const GrammarGraph& graph_;
    const Network& network_;
    RightClasses right_;
    PlaceMaker<CountedSlot> maker_;
    PlaceId finish_;
    RuleId rule_{};
    std::vector<Counting> countings_{Counting{}};  // the first stands for none
    std::map<Counting, std::size_t> numbers_;
};

}  // namespace

void make_steps(PlanDraft& draft) {
    StepMaker(draft).make();
}

}  // namespace grd

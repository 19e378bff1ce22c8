// Folds the steps into the places of each function.
//
// A place is a step in a context, which is the stack of folded calls around it. A left loop begins
// at all the alternates of its rules that have no corner. When one of its rules ends, it goes on
// after each corner that calls that rule.
//
// A node is opened only once it is bound to have a second child. So each level of a ladder of unit
// rules costs one event.
#include <fmt/core.h>

#include "tools/generate/production/passes.hpp"

namespace grd {
namespace {

// How many children a node that is not yet open has.
enum class Held : std::uint8_t { none, one, opened };

struct FoldedStep {
    PlaceId step;
    RuleId rule;  // that has the step
    std::size_t context;
    Held held;

    auto operator<=>(const FoldedStep&) const = default;
};

class StepFolder {
public:
    explicit StepFolder(PlanDraft& draft)
        : draft_(draft),
          graph_(draft.codegen.graph),
          steps_(draft.plan.steps),
          maker_(draft.plan.places) {}

    void fold() {
        for (const RuleId rule : graph_.rules.ids()) {
            if (draft_.roles.is_in_left_loop[rule]) find_corners(rule);
        }
        need_function(graph_.start);
        while (!functions_.empty()) {
            const RuleId rule = functions_.back();
            functions_.pop_back();
            TokenSet stops = draft_.codegen.analysis.folding().stops[rule];
            if (rule == graph_.start) stops.insert(end_of_input);
            contexts_.push_back({rule, maker_.add({.tokens = std::move(stops)}), 0});
            draft_.plan.rules[rule].first_place = entry(contexts_.size() - 1);
            maker_.make_pending([&](const FoldedStep& at) { return alias_of(place_for(at)); });
        }
    }

private:
    using Kind = Place::Kind;
    using Told = TreeEvent::Kind;

    struct Context {
        RuleId callee;
        PlaceId after;
        std::uint32_t depth;

        auto operator<=>(const Context&) const = default;
    };
    struct Corner {
        RuleId caller;
        PlaceId call;
        std::vector<std::uint32_t> marks;  // before it, the nearest first
    };

    void need_function(RuleId rule) {
        if (needed_.insert(rule).second) functions_.push_back(rule);
    }
    [[nodiscard]] bool has_role(PlaceId step, CallRole role) const {
        return steps_[step].kind == Kind::call && draft_.step_roles.at(step) == role;
    }
    [[nodiscard]] bool tells(const Place& step, Told kind) const {
        return step.kind == Kind::emit && draft_.plan.events[step.event].kind == kind;
    }
    [[nodiscard]] static std::vector<PlaceId> ways_from(const Place& step) {
        if (step.next == no_id<PlaceId>) return {};
        if (step.kind != Kind::fork || step.other == no_id<PlaceId>) return {step.next};
        return {step.next, step.other};
    }

    void find_corners(RuleId rule) {
        const PlaceId start = draft_.plan.rules[rule].first_step;
        std::map<PlaceId, std::vector<PlaceId>> sources{{start, {no_id<PlaceId>}}};
        for (std::vector pending{start}; !pending.empty();) {
            const PlaceId step = pending.back();
            pending.pop_back();
            for (const PlaceId way : ways_from(steps_[step])) {
                sources[way].push_back(step);
                if (sources[way].size() == 1) pending.push_back(way);
            }
        }
        for (const auto& [step, from] : sources) {
            if (has_role(step, CallRole::corner)) add_corner({rule, step, {}}, sources);
        }
    }

    // One path must lead to it, with nothing on it that has to come first.
    void add_corner(Corner corner, const std::map<PlaceId, std::vector<PlaceId>>& sources) {
        for (PlaceId id = corner.call; id != no_id<PlaceId>; id = sources.at(id)[0]) {
            const Place& step = steps_[id];
            const bool is_mark = tells(step, Told::mark);
            if (sources.at(id).size() > 1 ||
                (id != corner.call && !is_mark && step.kind != Kind::fork &&
                 step.kind != Kind::bracket)) {
                throw Unplanned{fmt::format("something comes before the left recursion of {}",
                                            graph_.shown_name(corner.caller))};
            }
            if (is_mark) corner.marks.push_back(draft_.plan.events[step.event].symbol);
            if (id == corner.call || std::ranges::all_of(ways_from(step), [&](PlaceId way) {
                    return before_corners_.contains(way);
                }))
                before_corners_.insert(id);
        }
        corners_[steps_[corner.call].rule].push_back(std::move(corner));
    }

    // Whether the node can close from here with no further child.
    [[nodiscard]] bool can_close(PlaceId from) const {
        std::set<PlaceId> seen{from};
        for (std::vector pending{from}; !pending.empty();) {
            const Place& step = steps_[pending.back()];
            pending.pop_back();
            if (tells(step, Told::close)) return true;
            if (adds_child(step)) continue;
            for (const PlaceId way : ways_from(step)) {
                if (seen.insert(way).second) pending.push_back(way);
            }
        }
        return false;
    }
    [[nodiscard]] bool adds_child(const Place& step) const {
        return step.kind == Kind::token || step.kind == Kind::call || step.kind == Kind::tail ||
               tells(step, Told::mark) || tells(step, Told::spell);
    }

    // One step for all those that tell the same events and go on alike. Few come in a row.
    PlaceId shared(PlaceId id) {
        const Place& step = steps_[id];
        if (step.kind != Kind::emit || tells(step, Told::mark)) return id;
        return emitters_.try_emplace({step.event, shared(step.next)}, id).first->second;
    }

    PlaceId emit(const TreeEvent& event, PlaceId next) {
        return maker_.add({.kind = Kind::emit, .next = next, .event = draft_.event(event)});
    }
    PlaceId either(PlaceId first, PlaceId second) {
        if (first == no_id<PlaceId>) return second;
        return maker_.add({.kind = Kind::fork, .next = first, .other = second});
    }
    PlaceId opened(FoldedStep at) {
        const Held held = std::exchange(at.held, Held::opened);
        return emit({Told::open, held == Held::one ? 1U : 0U}, maker_.id_for(at));
    }
    [[nodiscard]] Held if_it_has_nodes(RuleId rule, Held held) const {
        return graph_.rules[rule].spells ? Held::opened : held;
    }

    PlaceId entry(std::size_t context) {
        const RuleId callee = contexts_[context].callee;
        const auto start_of = [&](RuleId rule) {
            return maker_.id_for({draft_.plan.rules[rule].first_step, rule, context,
                                  if_it_has_nodes(rule, Held::none)});
        };
        if (!draft_.roles.is_in_left_loop[callee]) return start_of(callee);
        PlaceId seeds = no_id<PlaceId>;
        for (const RuleId rule : graph_.rules.ids()) {
            if (draft_.roles.loop[rule] == draft_.roles.loop[callee] &&
                !before_corners_.contains(draft_.plan.rules[rule].first_step))
                seeds = either(seeds, start_of(rule));
        }
        return seeds;
    }

    PlaceId after_rule(const FoldedStep& at) {
        const Context context = contexts_[at.context];
        if (!draft_.roles.is_in_left_loop[at.rule]) return context.after;
        PlaceId rounds = no_id<PlaceId>;
        for (const Corner& corner : corners_[at.rule]) {
            PlaceId round = maker_.id_for(
                {shared(steps_[corner.call].next), corner.caller, at.context,
                 if_it_has_nodes(corner.caller, corner.marks.empty() ? Held::one : Held::opened)});
            for (const std::uint32_t mark : corner.marks)
                round = emit({Told::corner_mark, mark}, round);
            if (!corner.marks.empty()) round = emit({Told::open, 1}, round);
            rounds = either(rounds, round);
        }
        return at.rule == context.callee ? either(rounds, context.after) : rounds;
    }

    PlaceId call(const FoldedStep& at, PlaceId next) {
        const Place& step = steps_[at.step];
        Place place{.kind = Kind::call,
                    .next = next,
                    .rule = step.rule,
                    .depth = contexts_[at.context].depth + step.depth};
        if (has_role(at.step, CallRole::function)) {
            need_function(step.rule);
            return maker_.add(place);
        }
        place.kind = Kind::enter;
        if (step.kind == Kind::call) {
            const Context context{step.rule, next, place.depth};
            const auto [copy, is_new] = copies_.try_emplace(context);
            if (is_new) {
                contexts_.push_back(context);
                copy->second = entry(contexts_.size() - 1);
            }
            place.other = next;
            place.next = copy->second;
            return maker_.add(place);
        }
        place.other = contexts_[at.context].after;
        place.next = maker_.id_for(
            {draft_.plan.rules[step.rule].first_step, step.rule, at.context, Held::opened});
        if (!graph_.rules[at.rule].spells)
            place.next = maker_.add({.kind = Kind::emit, .next = place.next, .event = step.event});
        return maker_.add(place);
    }

    // A tail with nothing before it is cheaper as a call, and a list cannot be made of those alone.
    PlaceId unit_call(const FoldedStep& at) {
        const Place& step = steps_[at.step];
        PlaceId next = maker_.id_for({shared(step.other), at.rule, at.context, Held::one});
        if (const FieldId field = draft_.plan.events[step.event].field; field != FieldId::none)
            next = emit({Told::field, 0, field}, next);
        need_function(step.rule);
        return maker_.add({.kind = Kind::call,
                           .next = next,
                           .rule = step.rule,
                           .depth = contexts_[at.context].depth});
    }

    // A folded call is made with its caller open, so that the callee is written out only once.
    [[nodiscard]] bool must_open(const FoldedStep& at) const {
        const Place& step = steps_[at.step];
        if (at.held == Held::opened) return false;
        if (at.held == Held::one) return !can_close(at.step);
        if (step.kind == Kind::token || has_role(at.step, CallRole::function))
            return !can_close(step.next);
        return adds_child(step) || tells(step, Told::close);
    }

    PlaceId place_for(const FoldedStep& at) {
        Place step = steps_[at.step];
        if (step.kind == Kind::end) return after_rule(at);
        if (at.held == Held::none && draft_.needless_tails.contains(at.step)) return unit_call(at);
        if (must_open(at)) return opened(at);
        Held held = at.held;
        if (held == Held::none && adds_child(step)) held = Held::one;
        if (tells(step, Told::close) && std::exchange(held, Held::opened) == Held::one) {
            TreeEvent unit = draft_.plan.events[step.event];
            unit.kind = Told::unit;
            step.event = draft_.event(unit);
        }
        if (step.kind == Kind::tail) return call(at, no_id<PlaceId>);
        PlaceId next = no_id<PlaceId>;
        for (const PlaceId way : ways_from(step)) {
            if (!before_corners_.contains(way))
                next = either(next, maker_.id_for({shared(way), at.rule, at.context, held}));
        }
        if (step.kind == Kind::call) return call(at, next);
        if (step.kind == Kind::fork || step.kind == Kind::bracket || step.kind == Kind::rank)
            return next;
        step.next = next;
        return maker_.add(step);
    }

    PlanDraft& draft_;
    const GrammarGraph& graph_;
    const Places& steps_;
    PlaceMaker<FoldedStep> maker_;
    std::vector<Context> contexts_;
    std::map<Context, PlaceId> copies_;  // where each folded callee begins
    std::map<std::pair<EventId, PlaceId>, PlaceId> emitters_;
    std::set<RuleId> needed_;
    std::vector<RuleId> functions_;                  // that are needed, and not yet folded
    std::map<RuleId, std::vector<Corner>> corners_;  // by callee
    std::set<PlaceId> before_corners_;               // the steps that lead only to corners
};

}  // namespace

void fold_into_places(PlanDraft& draft) {
    StepFolder(draft).fold();
}

}  // namespace grd

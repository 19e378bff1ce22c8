#include "tools/generate/production/production_plan.hpp"

#include <fmt/core.h>

#include "tools/generate/production/passes.hpp"

namespace grd {
namespace {

// Drops the aliases, and numbers the rest from each rule's start, so that `next` mostly comes next.
void tidy_places(ProductionPlan& plan, Places& places, PlaceId PlannedRule::* start) {
    Places kept;
    std::map<PlaceId, PlaceId> numbers;
    const auto resolved = [&](PlaceId id) {
        while (places[id].kind == Place::Kind::fork && places[id].other == no_id<PlaceId>)
            id = places[id].next;
        return id;
    };
    const auto renumber = [&](PlaceId& id) {
        if (id != no_id<PlaceId>) id = numbers.at(resolved(id));
    };
    for (PlannedRule& rule : plan.rules) {
        for (std::vector pending{rule.*start}; !pending.empty();) {
            PlaceId id = pending.back();
            pending.pop_back();
            if (id == no_id<PlaceId>) continue;
            id = resolved(id);
            if (numbers.contains(id)) continue;
            numbers[id] = kept.add(places[id]);
            pending.insert(pending.end(), {places[id].other, places[id].next});
        }
        renumber(rule.*start);
    }
    for (Place& place : kept) {
        renumber(place.next);
        renumber(place.other);
    }
    places = std::move(kept);
}

// A least fixed point. Most edges lead forward, so going backward takes a pass for each level of
// loops.
void find_next_tokens(const Analysis& analysis, Places& places) {
    using Kind = Place::Kind;
    std::map<PlaceId, TokenSet> allowed;  // by each guard
    for (const PlaceId id : places.ids()) {
        Place& place = places[id];
        if (place.kind == Kind::guard) allowed[id] = place.tokens;
        if (place.kind != Kind::token && place.kind != Kind::end)
            place.tokens = TokenSet(analysis.graph);
    }
    const auto tokens_at = [&](PlaceId id) {
        const Place& place = places[id];
        if (place.kind == Kind::token || place.kind == Kind::end) return place.tokens;
        if (place.kind == Kind::guard) return places[place.next].tokens & allowed[id];
        if (place.kind == Kind::call || place.kind == Kind::tail) {
            const NodeId body = analysis.graph.rules[place.rule].body;
            TokenSet tokens = analysis.sets.first(body);
            if (analysis.sets.nullable(body))
                tokens |= places[place.kind == Kind::call ? place.next : place.other].tokens;
            return tokens;
        }
        TokenSet tokens = places[place.next].tokens;
        if (place.kind == Kind::fork) tokens |= places[place.other].tokens;
        return tokens;
    };
    for (bool has_changed = true; std::exchange(has_changed, false);) {
        for (std::size_t index = places.size(); index-- > 0;) {
            const auto id = static_cast<PlaceId>(index);
            const TokenSet tokens = tokens_at(id);
            has_changed |= std::exchange(places[id].tokens, tokens) != tokens;
        }
    }
}

void require_plain_preference(const Analysis& analysis, const Network& network,
                              bool can_be_ambiguous) {
    if (!analysis.phrases[phrase_of(analysis.graph.start)].reachable)
        throw Unplanned{"it has no sentence"};
    if (std::max(network.slots.size(), network.routines.size()) > most_planned_places)
        throw Unplanned{"it is too large"};
    if (can_be_ambiguous && network.order != Order::longest) {
        throw Unplanned{fmt::format("it may be ambiguous, and prefers the tree that {} would",
                                    network.order == Order::first_found ? "ANTLR" : "Bison")};
    }
    for (const Routine& routine : network.routines) {
        if (routine.endless && analysis.sets.reachable(routine.node)) {
            throw Unplanned{fmt::format("{} matches some text in infinitely many ways",
                                        analysis.graph.shown_name(routine.owner))};
        }
    }
}

ProductionPlan planned(const CodegenPlan& plan, bool can_be_ambiguous) {
    const Analysis& analysis = plan.analysis;
    Guidance guidance = plan.has_actions ? plan.guidance() : Guidance{};
    guidance.has_marks = true;
    const Network network =
        compile_network(analysis.graph, analysis.sets, analysis.recursion, guidance);
    require_plain_preference(analysis, network, can_be_ambiguous);
    PlanDraft draft{plan, network, find_call_roles(plan, network)};
    for (const auto kind :
         {TreeEvent::Kind::reuse, TreeEvent::Kind::ambiguous, TreeEvent::Kind::open})
        static_cast<void>(draft.event({kind}));
    make_steps(draft);
    fold_into_places(draft);
    ProductionPlan& made = draft.plan;
    made.can_be_ambiguous = can_be_ambiguous;
    tidy_places(made, made.steps, &PlannedRule::first_step);
    tidy_places(made, made.places, &PlannedRule::first_place);
    find_next_tokens(analysis, made.steps);
    find_next_tokens(analysis, made.places);
    choose_memos(analysis, made);
    find_ladders(made);
    return std::move(made);
}

}  // namespace

EventId PlanDraft::event(const TreeEvent& wanted) {
    const auto [entry, is_new] = event_ids.try_emplace(wanted);
    if (is_new) entry->second = plan.events.add(wanted);
    return entry->second;
}

TokenSet PlanDraft::all_tokens() const {
    TokenSet all(codegen.graph);
    for (const TokenId token : codegen.graph.token_names.ids()) all.insert(token);
    return all;
}

ProductionChoice choose_production(const CodegenPlan& plan, Mode mode, const Limits& limits) {
    const Analysis& analysis = plan.analysis;
    if (mode == Mode::prototype || analysis.selection != Selection::with_folding ||
        !analysis.selects_production() ||
        (analysis.deterministic() && plan.loops_all_left_recursion()))
        return {};
    // The functions still find both of the derivations between which `|>` chooses.
    const bool can_be_ambiguous =
        std::ranges::any_of(plan.graph.nodes,
                            [](const Node& node) { return annotations_of(node).chain != 0; }) ||
        !is_proved_unambiguous(plan.graph, limits);
    try {
        return {planned(plan, can_be_ambiguous), ""};
    } catch (const Unplanned& unplanned) {
        return {std::nullopt, unplanned.reason};
    }
}

}  // namespace grd

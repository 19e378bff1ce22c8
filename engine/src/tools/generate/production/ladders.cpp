// Finds the ladders of operator rules, which most operands climb with no operator.
#include "tools/generate/production/passes.hpp"

namespace grd {
namespace {

// A way through a function that the next token makes the only one.
struct SureWay {
    PlaceId place;
    TokenSet tokens;
    std::vector<EventId> events{};
};

// The way with the most tokens to a call, by no event, or else to the end, by only units.
std::optional<SureWay> sure_way(const ProductionPlan& plan, PlaceId from, Place::Kind goal) {
    using Kind = Place::Kind;
    std::optional<SureWay> best;
    std::vector<SureWay> pending{{from, plan.places[from].tokens}};
    while (!pending.empty()) {
        SureWay way = std::move(pending.back());
        pending.pop_back();
        const Place& place = plan.places[way.place];
        way.tokens = way.tokens & place.tokens;
        if (way.tokens.empty()) continue;
        if (place.kind == goal) {
            if (!best || way.tokens.members().size() > best->tokens.members().size()) best = way;
            continue;
        }
        if (place.kind == Kind::fork) {
            pending.push_back({place.other, way.tokens, way.events});
            pending.back().tokens -= plan.places[place.next].tokens;
            way.tokens -= plan.places[place.other].tokens;
        } else if (place.kind == Kind::emit && goal == Kind::end &&
                   plan.events[place.event].kind == TreeEvent::Kind::unit) {
            way.events.push_back(place.event);
        } else if (place.kind != Kind::guard) {
            continue;
        }
        way.place = place.next;
        pending.push_back(std::move(way));
    }
    return best;
}

// Whether the function has other operands like its first, or nothing else at all. One with only
// suffixes, such as calls and subscripts, meets them too often to be passed over.
bool is_operator_level(const ProductionPlan& plan, PlaceId start, RuleId operand) {
    std::size_t operands = 0;
    std::size_t others = 0;
    std::set<PlaceId> seen;
    for (std::vector pending{start}; !pending.empty();) {
        const PlaceId id = pending.back();
        pending.pop_back();
        if (id == no_id<PlaceId> || !seen.insert(id).second) continue;
        const Place& place = plan.places[id];
        const bool calls = place.kind == Place::Kind::call || place.kind == Place::Kind::enter;
        if (calls || place.kind == Place::Kind::token)
            ++(calls && place.rule == operand ? operands : others);
        pending.insert(pending.end(), {place.next, place.other});
    }
    return operands > 1 || others == 0;
}

std::optional<Ladder> rung_of(const ProductionPlan& plan, PlaceId start) {
    const std::optional<SureWay> down = sure_way(plan, start, Place::Kind::call);
    if (!down) return std::nullopt;
    const Place& call = plan.places[down->place];
    const std::optional<SureWay> up = sure_way(plan, call.next, Place::Kind::end);
    if (!up || up->events.empty() || !is_operator_level(plan, start, call.rule))
        return std::nullopt;
    return Ladder{call.rule, call.depth, call.is_memoised, down->tokens, up->tokens, up->events};
}

}  // namespace

void find_ladders(ProductionPlan& plan) {
    constexpr std::size_t most_rungs = 32;
    std::map<RuleId, Ladder> rungs;
    for (const RuleId rule : plan.rules.ids()) {
        if (plan.rules[rule].first_place == no_id<PlaceId>) continue;
        if (auto rung = rung_of(plan, plan.rules[rule].first_place))
            rungs.emplace(rule, *std::move(rung));
    }
    for (auto [rule, ladder] : rungs) {
        std::size_t count = 1;
        for (; count <= most_rungs && rungs.contains(ladder.foot); ++count) {
            const Ladder& lower = rungs.at(ladder.foot);
            ladder.foot = lower.foot;
            ladder.depth += lower.depth;
            ladder.is_memoised |= lower.is_memoised;
            ladder.first = ladder.first & lower.first;
            ladder.after = ladder.after & lower.after;
            ladder.events.insert(ladder.events.begin(), lower.events.begin(), lower.events.end());
        }
        if (count == 1 || count > most_rungs) continue;
        plan.rules[ladder.foot].is_foot = true;
        plan.rules[rule].ladder = std::move(ladder);
    }
}

}  // namespace grd

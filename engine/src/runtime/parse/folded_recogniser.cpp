#include "runtime/parse/folded_recogniser.hpp"

#include <algorithm>
#include <cstddef>

#include "support/sorted.hpp"

namespace grd {

bool LiveParts::shifts(const std::vector<Item>& items, Position at) const {
    return terminals_.find(at, [&](SlotId slot) {
        const auto found = std::lower_bound(items.begin(), items.end(), Item{slot});
        return found != items.end() && found->slot == slot;
    }) != nullptr;
}

bool LiveParts::ends(const Routines& routines, Position at) const {
    return ends_.find(at, [&](RoutineId leader) {
        return std::any_of(routines.begin(), routines.end(),
                           [&](RoutineId routine) { return leaders_[routine] == leader; });
    }) != nullptr;
}

std::size_t FoldedRecogniser::HashPlace::operator()(const Place& place) const {
    return hash_of(key_of(place.slot, place.context) ^
                   scrambled((place.rounds.bits() * 2) + (place.is_fresh ? 1U : 0U)));
}

FoldedRecogniser::FoldedRecogniser(const Network& network, Slice<FoldedCall> folds,
                                   Slice<TokenId> tokens, Meter* meter)
    : network_(network),
      tokens_(tokens),
      meter_(meter),
      left_classes_(network.routines.size()),
      left_calls_(network.routines.size()),
      stops_(network.routines.size()) {
    learn(folds);
    run();
}

void FoldedRecogniser::learn(Slice<FoldedCall> folds) {
    for (const RoutineId routine : network_.routines.ids()) leaders_.add(routine);
    const auto leader_of = [&](RoutineId routine) {
        while (leaders_[routine] != routine)
            routine = leaders_[routine] = leaders_[leaders_[routine]];
        return routine;
    };
    for (const FoldedCall& call : folds) {
        const RoutineId callee = network_.slots[call.slot].routine;
        folds_[call.slot] = call.fold;
        if (call.fold == Fold::left) left_calls_[callee].push_back(call);
        if (call.fold == Fold::plain) continue;
        const RoutineId leader = leader_of(call.owner);
        leaders_[leader_of(callee)] = leader;
    }
    for (const RoutineId routine : network_.routines.ids()) {
        const RoutineId leader = leader_of(routine);
        leaders_[routine] = leader;
        if (!left_calls_[routine].empty()) left_classes_[leader].push_back(routine);
    }
    for (const SlotId id : network_.slots.ids()) {
        const Slot& slot = network_.slots[id];
        if (slot.is_call() && is_determined(id)) stops_[slot.routine].push_back(slot.tokens);
    }
    for (std::vector<SetId>& sets : stops_) sort_and_deduplicate(sets);
}

bool FoldedRecogniser::is_determined(SlotId call) const {
    return network_.routines[network_.slots[call].routine].is_rule && !holds(folds_, call);
}

// Before `no_token` everything returns, as on the tables.
bool FoldedRecogniser::may_return(SetId follow) const {
    return tokens_[at_] == network_.no_token || network_.contains(follow, tokens_[at_]);
}

FoldedRecogniser::ContextId FoldedRecogniser::context_for(const Context& context) {
    const auto [entry, is_new] = context_ids_.try_emplace(
        {context.kind, context.routine, context.outer, context.back, context.rounds.bits()});
    if (is_new) entry->second = contexts_.add(context);
    return entry->second;
}

FoldedRecogniser::NodeIndex FoldedRecogniser::node_for(const Place& place) {
    const auto [entry, is_new] = place_ids_.try_emplace(place);
    if (is_new) {
        entry->second = places_.add(place);
        latest_.add({});
    }
    NodeIndex& latest = latest_[entry->second];
    if (is_new || index_of(latest) < first_nodes_.back()) latest = nodes_.add({entry->second});
    return latest;
}

// Returns the node of `to`.
FoldedRecogniser::NodeIndex FoldedRecogniser::go(NodeIndex from, const Place& to) {
    const NodeIndex node = node_for(to);
    nodes_[node].first_in = edges_.add({from, nodes_[node].first_in});
    if (nodes_[node].end != 0) {
        ContextId root = to.context;
        while (contexts_[root].kind != Context::Kind::determined) root = contexts_[root].outer;
        passing_.emplace_back(from, last_nodes_[root]);
    }
    return node;
}

void FoldedRecogniser::enter(NodeIndex from, ContextId context) {
    const RoutineId routine = contexts_[context].routine;
    if (left_calls_[routine].empty()) {
        go(from, {network_.routines[routine].start, context, {}, true});
        return;
    }
    for (const RoutineId member : left_classes_[leaders_[routine]]) {
        go(from, {network_.routines[member].start,
                  context_for({Context::Kind::corner, member, context}),
                  {},
                  true});
    }
}

void FoldedRecogniser::follow_call(NodeIndex node, const Place& place) {
    const Slot& slot = network_.slots[place.slot];
    const TokenId token = tokens_[at_];
    if (network_.can_be_empty(slot.routine, token))
        go(node, {slot.next, place.context, place.rounds, place.is_fresh});
    if (!network_.can_begin(slot.routine, token)) return;
    if (is_determined(place.slot)) {
        go(node, {no_id<SlotId>, context_for({Context::Kind::determined, slot.routine})});
        return;
    }
    const auto found = folds_.find(place.slot);
    const Fold fold = found == folds_.end() ? Fold::plain : found->second;
    if (fold == Fold::right)
        go(node, {network_.routines[slot.routine].start, place.context, {}, true});
    if (fold != Fold::plain) return;
    // Marks for trees must not keep apart the calls that go on alike.
    SlotId back = slot.next;
    while (network_.slots[back].kind == Slot::Kind::fork && network_.slots[back].arc_count == 1 &&
           network_.slots[back].member == 0)
        back = network_.arcs[network_.slots[back].first_arc].to;
    enter(node, context_for({Context::Kind::folded, slot.routine, place.context, back,
                             place.rounds.after_consuming()}));
}

void FoldedRecogniser::follow_end(NodeIndex node, const Place& place) {
    const Context context = contexts_[place.context];
    const TokenId token = tokens_[at_];
    if (context.kind == Context::Kind::folded) {
        go(node, {context.back, context.outer, context.rounds});
    } else if (context.kind == Context::Kind::corner) {
        if (contexts_[context.outer].routine == context.routine) go(node, {finish, context.outer});
        for (const FoldedCall& call : left_calls_[context.routine]) {
            const Slot& slot = network_.slots[call.slot];
            if (may_return(slot.tokens))
                go(node,
                   {slot.next, context_for({Context::Kind::corner, call.owner, context.outer})});
        }
    } else if (token == network_.no_token ||
               (token == end_of_input && context.routine == network_.start) ||
               std::any_of(stops_[context.routine].begin(), stops_[context.routine].end(),
                           [&](SetId set) { return network_.contains(set, token); })) {
        last_nodes_[place.context] = node;
        passing_.emplace_back(node, node);
    }
}

void FoldedRecogniser::follow(NodeIndex node) {
    const Place place = place_of(node);
    if (place.slot == no_id<SlotId>) {
        enter(node, place.context);
        return;
    }
    const Slot& slot = network_.slots[place.slot];
    const TokenId token = tokens_[at_];
    const auto go_to = [&](SlotId to, Rounds rounds) {
        go(node, {to, place.context, rounds, place.is_fresh});
    };
    if (slot.kind == Slot::Kind::end) {
        if (!place.is_fresh) follow_end(node, place);
    } else if (slot.kind == Slot::Kind::terminal) {
        if (network_.contains(slot.tokens, token)) shifting_.push_back(node);
    } else if (slot.kind == Slot::Kind::guard) {
        if (!network_.contains(slot.tokens, token)) go_to(slot.next, place.rounds);
    } else if (slot.is_call()) {
        follow_call(node, place);
    } else if (slot.kind == Slot::Kind::counter) {
        const CounterWays ways = network_.ways_from(slot, place.rounds);
        if (ways.may_stop) go_to(finish, {});
        if (ways.may_go_on) go_to(network_.arcs_of(slot)[ways.arc].to, ways.next);
    } else if (const auto rounds = network_.rounds_past(slot, place.rounds)) {
        for (const Arc& arc : network_.arcs_of(slot)) {
            if (arc.next_tokens == no_id<SetId> || network_.contains(arc.next_tokens, token))
                go_to(arc.to, *rounds);
        }
    }
}

void FoldedRecogniser::resume(NodeIndex caller, NodeIndex last) {
    const Place place = place_of(caller);
    const Slot& slot = network_.slots[place.slot];
    if (!may_return(slot.tokens)) return;
    const NodeIndex node = go(caller, {slot.next, place.context, place.rounds.after_consuming()});
    returns_.emplace_back(nodes_[node].first_in, last);
}

void FoldedRecogniser::pass_back(NodeIndex node, NodeIndex last) {
    if (std::exchange(nodes_[node].end, at_) == at_) return;
    if (node == NodeIndex{} && tokens_[at_] == end_of_input) accepting_ = last;
    const bool is_call = place_of(node).slot == no_id<SlotId>;
    for (EdgeIndex in = nodes_[node].first_in; in != no_id<EdgeIndex>; in = edges_[in].next_in) {
        if (is_call) {
            resume(edges_[in].from, last);
        } else {
            passing_.emplace_back(edges_[in].from, last);
        }
    }
}

void FoldedRecogniser::run() {
    constexpr std::size_t steps_for_a_node = 4;
    const auto spend_on = [&](NodeIndex node, std::size_t steps) {
        spend(meter_, steps,
              [&] { return network_.routines[contexts_[place_of(node).context].routine].owner; });
    };
    first_nodes_.push_back(0);
    const NodeIndex root =
        node_for({no_id<SlotId>, context_for({Context::Kind::determined, network_.start})});
    if (tokens_[0] == end_of_input && network_.can_be_empty(network_.start, end_of_input))
        accepting_ = root;
    for (std::size_t next = 0;;) {
        if (!passing_.empty()) {
            const auto [node, last] = passing_.back();
            passing_.pop_back();
            spend_on(node, 1);
            pass_back(node, last);
        } else if (next < nodes_.size()) {
            spend_on(static_cast<NodeIndex>(next), steps_for_a_node);
            follow(static_cast<NodeIndex>(next++));
        } else if (!shifting_.empty()) {
            ++at_;
            first_nodes_.push_back(size32(nodes_));
            for (const NodeIndex node : shifting_) {
                const Place place = place_of(node);
                go(node, {network_.slots[place.slot].next, place.context,
                          place.rounds.after_consuming()});
            }
            shifting_.clear();
        } else {
            return;
        }
    }
}

// A call is live because its caller is, and not the other way round.
std::vector<bool> FoldedRecogniser::live_nodes() const {
    std::vector<bool> live(nodes_.size());
    std::vector<NodeIndex> pending;
    const auto reach = [&](NodeIndex node) {
        if (!live[index_of(node)]) pending.push_back(node);
        live[index_of(node)] = true;
    };
    reach(accepting_);
    while (!pending.empty()) {
        const NodeIndex node = pending.back();
        pending.pop_back();
        if (place_of(node).slot == no_id<SlotId>) continue;
        for (EdgeIndex in = nodes_[node].first_in; in != no_id<EdgeIndex>;
             in = edges_[in].next_in) {
            reach(edges_[in].from);
            const auto call =
                std::lower_bound(returns_.begin(), returns_.end(), std::pair(in, NodeIndex{}));
            if (call != returns_.end() && call->first == in) reach(call->second);
        }
    }
    return live;
}

std::vector<State> FoldedRecogniser::stopped(Tables& tables) const {
    std::vector<ContextId> order;
    std::map<ContextId, std::vector<Item>> items;
    for (std::size_t node = first_nodes_.back(); node < nodes_.size(); ++node) {
        const Place& place = place_of(static_cast<NodeIndex>(node));
        if (place.slot == no_id<SlotId>) continue;
        if (!holds(items, place.context)) order.push_back(place.context);
        items[place.context].push_back(
            {place.slot, contexts_[place.context].routine, place.rounds});
    }
    std::vector<State> states;
    for (const ContextId context : order) {
        const State state = tables.state_of(contexts_[context].routine, items[context]);
        states.push_back(tables.resolved(state, network_.no_token));
    }
    return states;
}

LiveParts FoldedRecogniser::live_parts() const {
    const std::vector<bool> live = live_nodes();
    LiveParts parts;
    parts.leaders_ = leaders_;
    Position at = 0;
    for (const NodeIndex node : nodes_.ids()) {
        while (at < at_ && first_nodes_[at + 1] <= index_of(node)) ++at;
        const Place& place = place_of(node);
        if (!live[index_of(node)] || place.slot == no_id<SlotId>) continue;
        if (place.slot == finish) parts.ends_.add(at, leaders_[contexts_[place.context].routine]);
        if (network_.slots[place.slot].kind == Slot::Kind::terminal)
            parts.terminals_.add(at, place.slot);
    }
    return parts;
}

}  // namespace grd

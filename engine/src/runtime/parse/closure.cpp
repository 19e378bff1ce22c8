#include "runtime/parse/closure.hpp"

#include "support/sorted.hpp"

namespace grd {

ClosureBuilder::ClosureBuilder(const Network& network, std::optional<Limit> megabytes)
    : network_(network),
      megabytes_(megabytes),
      seen_(network.slots.size()),
      has_finished_(network.routines.size()) {}

void ClosureBuilder::add(const Item& item) {
    auto& seen = seen_[item.slot];
    auto place = seen.end();
    if (item.slot == finish) {
        if (has_finished_[index_of(item.ends)]) return;
        has_finished_[index_of(item.ends)] = true;
    } else {
        place = std::lower_bound(seen.begin(), seen.end(), item);
        if (place != seen.end() && *place == item) return;
    }
    if (seen.empty()) touched_.push_back(item.slot);
    seen.insert(place, item);
    pending_.push_back(item);
}

void ClosureBuilder::follow_counter(const Item& item) {
    const Slot& slot = network_.slots[item.slot];
    const CounterWays ways = network_.ways_from(slot, item.rounds);
    if (network_.routines[slot.routine].permutation != no_id<PermutationId>)
        permuting_.push_back(item);
    if (ways.may_stop) add({finish, item.ends});
    if (ways.may_go_on) add({network_.arcs_of(slot)[ways.arc].to, item.ends, ways.next});
}

// Members that match the same text make exponentially many sets in one closure. The next closures
// are larger still, so each further set is charged far more than its own size.
void ClosureBuilder::charge_for_member(SlotId member) {
    constexpr std::size_t sets_in_a_megabyte = 64;
    if (!megabytes_ || seen_[member].size() == 1) return;
    ++further_sets_;
    if (further_sets_ / sets_in_a_megabyte <= megabytes_->most) return;
    const Limit reached = *megabytes_;
    pending_.clear();
    finished({});
    reached.exceeded();
}

bool ClosureBuilder::passes(SetId barred) {
    if (barred == no_id<SetId>) return true;
    looked_ahead_ = true;
    return next_ && !network_.contains(barred, *next_);
}

Item ClosureBuilder::follow_next() {
    const Item item = pending_.back();
    pending_.pop_back();
    const Slot& slot = network_.slots[item.slot];
    if (slot.member == 1) permuting_.push_back(item);
    if (slot.kind == Slot::Kind::counter) {
        follow_counter(item);
    } else if (slot.kind == Slot::Kind::guard) {
        if (passes(slot.tokens)) add({slot.next, item.ends, item.rounds});
    } else if (slot.is_call()) {
        const Routine& callee = network_.routines[slot.routine];
        if (callee.nullable && passes(callee.barred_if_empty))
            add({slot.next, item.ends, item.rounds});
    } else if (const auto rounds = network_.rounds_past(slot, item.rounds)) {
        if (slot.member != 0) charge_for_member(item.slot);
        for (const Arc& arc : network_.arcs_of(slot)) add({arc.to, item.ends, *rounds});
    }
    return item;
}

Closure ClosureBuilder::finished(Closure closure) {
    for (const Item& item : seen_[finish]) has_finished_[index_of(item.ends)] = false;
    for (const SlotId slot : touched_) seen_[slot].clear();
    touched_.clear();
    further_sets_ = 0;
    closure.permuting.swap(permuting_);
    std::sort(closure.permuting.begin(), closure.permuting.end());
    std::sort(closure.items.begin(), closure.items.end());
    std::sort(closure.completed.begin(), closure.completed.end());
    return closure;
}

Closure ClosureBuilder::open(const Routines& goal, LeftCorners& corners, TokenId next) {
    next_ = next;
    looked_ahead_ = false;
    corners.running.resize(network_.routines.size());
    const auto run = [&](RoutineId routine) {
        if (!corners.running[index_of(routine)]) add({network_.routines[routine].start, routine});
        corners.running[index_of(routine)] = true;
    };
    for (const RoutineId routine : goal) run(routine);
    Closure closure;
    while (!pending_.empty()) {
        const Item item = follow_next();
        const Slot& slot = network_.slots[item.slot];
        if (slot.kind == Slot::Kind::terminal) closure.items.push_back(item);
        if (slot.is_call()) {
            corners.waiting.emplace_back(slot.routine, past(item));
            run(slot.routine);
        }
    }
    sort_and_deduplicate(corners.waiting);
    return finished(std::move(closure));
}

// Where another item calls the routine anyway, a jump would do its work a second time; down a
// chain of `if`s that may each have an `else`, that would be quadratic.
void ClosureBuilder::jump_or_call(std::vector<Item>& tail_calls, Closure& closure) {
    for (const Item& item : tail_calls) {
        const RoutineId callee = network_.slots[item.slot].routine;
        const bool is_called =
            std::any_of(closure.items.begin(), closure.items.end(), [&](const Item& other) {
                const Slot& slot = network_.slots[other.slot];
                return slot.kind == Slot::Kind::call && slot.routine == callee;
            });
        if (is_called) {
            closure.items.push_back(item);
        } else {
            add({network_.routines[callee].start, item.ends});
        }
    }
    tail_calls.clear();
}

Closure ClosureBuilder::advance(const std::vector<Item>& seeds, const LeftCorners& corners,
                                std::optional<TokenId> next) {
    next_ = next;
    looked_ahead_ = false;
    for (const Item& seed : seeds) add(seed);
    // In rising order, what they lead to is mostly added at the end of its list in `seen_`.
    std::reverse(pending_.begin(), pending_.end());
    Closure closure;
    std::vector<Item> tail_calls;
    while (!pending_.empty()) {
        const Item item = follow_next();
        const Slot::Kind kind = network_.slots[item.slot].kind;
        if (kind == Slot::Kind::terminal || kind == Slot::Kind::call ||
            (kind == Slot::Kind::guard && !next))
            closure.items.push_back(item);
        if (kind == Slot::Kind::tail_call) tail_calls.push_back(item);
        if (kind == Slot::Kind::end) {
            closure.completed.push_back(item.ends);
            auto waiter = std::lower_bound(corners.waiting.begin(), corners.waiting.end(),
                                           std::pair(item.ends, Item{}));
            for (; waiter != corners.waiting.end() && waiter->first == item.ends; ++waiter)
                add(waiter->second);
        }
        if (pending_.empty()) jump_or_call(tail_calls, closure);
    }
    return finished(std::move(closure));
}

}  // namespace grd

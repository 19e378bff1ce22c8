#include "tools/explain/stepper.hpp"

#include <algorithm>
#include <utility>

namespace grd::explaining {

Stepper::Stepper(const PointGraph& graph, const Meter* meter)
    : graph_(graph), meter_(meter), latest_calls_(graph.parts.size()), table_(256) {}

void Stepper::step(const Threads& from, Position at, const Lookahead& token, Threads& to,
                   Threads* seen) {
    if (meter_ != nullptr) meter_->poll();
    if (first_threads_.size() < graph_.points.size()) first_threads_.resize(graph_.points.size());
    ++stamp_;
    at_ = at;
    token_ = token;
    drops_ = seen == nullptr;
    if (alert != nullptr) {
        const bool has_text = !alert->text.empty() && token.rest.starts_with(alert->text);
        if (has_text || alert->is_always || alert->tokens.contains(token.kind)) drops_ = false;
        if (has_text && alert->is_keyword && token.length == alert->text.size())
            token_.kind = no_token(graph_.graph);
    }
    first_call_ = calls_.size();
    in_table_ = 0;
    has_held_ended_ = false;
    threads_.clear();
    reports_.clear();
    to.clear();
    for (const Thread& thread : from) reach(thread);
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows
    for (std::size_t i = 0; i < threads_.size(); ++i) {
        if (steps > most_steps_) throw OutOfSteps();
        run(threads_[i], to);
    }
    find_runs();
    if (seen != nullptr) *seen = threads_;
}

void Stepper::reach(Thread thread) {
    ++steps;
    if (visits != nullptr) ++(*visits)[thread.point];
    const Point& point = graph_.points[thread.point];
    if (drops_ && !point.may_end && !point.first.contains(token_.kind)) return;
    if (is_new(thread)) threads_.push_back(thread);
}

bool Stepper::is_new(const Thread& thread) {
    Stamped& first = first_threads_[thread.point];
    if (first.stamp == stamp_) return first.thread != thread && is_new_in_table(thread);
    first = {stamp_, thread};
    return true;
}

bool Stepper::is_new_in_table(const Thread& thread) {
    const auto entry_for = [&](const Thread& key) -> Stamped& {
        for (std::size_t at = hash_of(key_of(key.call, key.point) + scrambled(key.count));; ++at) {
            Stamped& entry = table_[at & (table_.size() - 1)];
            if (entry.stamp != stamp_ || entry.thread == key) return entry;
        }
    };
    if (2 * in_table_ > table_.size()) {
        for (const Stamped& old : std::exchange(table_, std::vector<Stamped>(4 * table_.size()))) {
            if (old.stamp == stamp_) entry_for(old.thread) = old;
        }
    }
    Stamped& entry = entry_for(thread);
    if (entry.stamp == stamp_) return false;
    entry = {stamp_, thread};
    ++in_table_;
    return true;
}

void Stepper::run(Thread thread, Threads& to) {
    const Point& point = graph_.points[thread.point];
    const auto at = [&](PointId next) { return Thread{next, thread.call, thread.count}; };
    if (point.spliced != no_id<PointId>) reach(at(point.spliced));
    switch (point.kind) {
        case Point::Kind::end: end(thread.call); break;
        case Point::Kind::terminal:
            if (point.first.contains(token_.kind)) to.push_back(at(point.next));
            break;
        case Point::Kind::text:
            if (token_.length == point.number &&
                token_.rest.starts_with(graph_.texts[point.first_arc]))
                to.push_back(at(point.next));
            break;
        case Point::Kind::call: call(point, at(point.next)); break;
        case Point::Kind::fork:
            for (std::uint32_t arc = 0; arc < point.arc_count; ++arc)
                reach(at(graph_.arcs[point.first_arc + arc]));
            break;
        case Point::Kind::counter:
        case Point::Kind::member: count(point, thread); break;
        case Point::Kind::guard:
            if (!graph_.barred[point.number].contains(token_.kind)) reach(at(point.next));
            break;
        case Point::Kind::report: reports_.push_back(point.part); break;
    }
}

void Stepper::call(const Point& point, Thread thread) {
    Stamped& latest = latest_calls_[point.part];
    if (latest.stamp != stamp_) {
        latest = {stamp_, {graph_.parts[point.part].start, calls_.add({point.part, at_})}};
        reach(latest.thread);
    }
    Call& made = calls_[latest.thread.call];
    waiters_.push_back({thread, std::exchange(made.last_waiter, size32(waiters_))});
    if (made.was_empty) reach(thread);
}

void Stepper::end(CallNumber ended) {
    // Short runs are gone through, so that `visits` sees them.
    constexpr std::uint32_t longest_run = 8;
    Call& made = calls_[ended];
    if (index_of(ended) >= first_call_) made.was_empty = true;
    if (ended == held) {
        has_held_ended_ = true;
        return;
    }
    if (drops_ && held == no_id<CallNumber> && made.run > longest_run) {
        reach({graph_.parts[calls_[made.top].part].end, made.top});
        return;
    }
    for (std::uint32_t at = made.last_waiter; at != unbounded; at = waiters_[at].earlier)
        reach(waiters_[at].thread);
}

void Stepper::count(const Point& point, Thread thread) {
    const Part& part = graph_.parts[point.part];
    const std::uint64_t done = thread.count;
    if (point.kind == Point::Kind::member) {
        if (part.permutation && part.permutation->allows(done, point.number))
            reach({point.next, thread.call,
                   part.permutation->after(done, bit_of_member(point.number))});
        return;
    }
    if (part.permutation ? part.permutation->may_stop(done) : done >= part.min)
        reach({part.end, thread.call});
    const PointId round = graph_.arcs[point.first_arc + (done == 0 ? 0 : 1)];
    if (part.permutation) {
        if (part.permutation->allowed(done) != 0) reach({round, thread.call, done});
    } else if (done < part.max) {
        reach({round, thread.call,
               one_more_round(static_cast<std::uint32_t>(done), part.min, part.max)});
    }
}

void Stepper::find_runs() {
    for (std::size_t number = first_call_; number < calls_.size(); ++number) {
        Call& made = calls_[static_cast<CallNumber>(number)];
        const Waiter& waiter = waiters_[made.last_waiter];
        if (waiter.earlier != unbounded || !graph_.points[waiter.thread.point].only_ends) continue;
        const Call& caller = calls_[waiter.thread.call];
        made.run = caller.run + 1;
        made.top = caller.run == 0 ? waiter.thread.call : caller.top;
    }
}

Threads Stepper::waiters_of(CallNumber call) const {
    Threads found;
    for (std::uint32_t at = calls_[call].last_waiter; at != unbounded; at = waiters_[at].earlier)
        found.push_back(waiters_[at].thread);
    std::ranges::reverse(found);
    return found;
}

void Stepper::forget_since(Mark mark) {
    calls_.resize(mark.calls);
    waiters_.resize(mark.waiters);
}

void Stepper::collect_since(Mark mark, Threads& threads) {
    std::vector<CallNumber> numbers(calls_.size() - mark.calls, no_id<CallNumber>);
    std::vector<Call> kept;
    std::vector<Waiter> waiting;
    const auto renumber = [&](CallNumber& call) {
        if (call == no_id<CallNumber> || index_of(call) < mark.calls) return;
        CallNumber& number = numbers[index_of(call) - mark.calls];
        if (number == no_id<CallNumber>) {
            number = static_cast<CallNumber>(mark.calls + kept.size());
            kept.push_back(calls_[call]);
        }
        call = number;
    };
    for (Thread& thread : threads) renumber(thread.call);
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows
    for (std::size_t i = 0; i < kept.size(); ++i) {
        Call made = kept[i];
        if (made.run > 0) renumber(made.top);
        std::uint32_t at = std::exchange(
            made.last_waiter, static_cast<std::uint32_t>(mark.waiters) + size32(waiting));
        while (at != unbounded) {
            Waiter waiter = waiters_[at];
            at = waiter.earlier;
            renumber(waiter.thread.call);
            if (at != unbounded)
                waiter.earlier = static_cast<std::uint32_t>(mark.waiters) + size32(waiting) + 1;
            waiting.push_back(waiter);
        }
        kept[i] = made;
    }
    forget_since(mark);
    for (const Call& made : kept) calls_.add(made);
    waiters_.insert(waiters_.end(), waiting.begin(), waiting.end());
}

}  // namespace grd::explaining

#include "api/descent/production.hpp"

#include "support/by_position.hpp"

namespace grd {
namespace {

using Answer = std::optional<Position>;

// With `Observed` false the events compile to nothing.
template <bool Observed>
class Descent {
public:
    Descent(const ProductionInput& input, Observer* observer, Pruning pruning)
        : input_(input),
          observer_(observer),
          pruning_(pruning),
          at_(input.origin),
          furthest_(at_) {}

    ProductionResult run() {
        Next next = enter(phrase_of(input_.graph.start), 0);
        while (!frames_.empty()) {
            switch (next) {
                case Next::try_round: next = try_round(); break;
                case Next::take_steps: next = take_steps(); break;
                case Next::give_answer: next = give_answer(); break;
            }
        }
        return {answer_, furthest_};
    }

private:
    enum class Next : std::uint8_t { try_round, take_steps, give_answer };

    // A phrase from its start, or the rest of its loop after `done` rounds.
    struct Frame {
        PhraseId phrase;
        std::uint32_t done;
        Position origin;
        std::uint32_t round = 0;  // the next to try
        std::uint32_t step = 0;
        std::uint32_t open_events = 0;  // the round's, and those of its continuations
        bool has_other_way = false;
        bool awaits_rest = false;  // its round has matched, and the rest of the loop is running
        bool owns_call = true;     // the call's event ends with this frame
    };
    struct Remembered {
        PhraseId phrase;
        std::uint32_t done;
        Answer end;
    };

    void begin_event([[maybe_unused]] Event::Kind kind, [[maybe_unused]] NodeId node,
                     [[maybe_unused]] RuleId rule = no_id<RuleId>) {
        if constexpr (Observed) observer_->begin({kind, at_, node, rule});
    }
    void end_event([[maybe_unused]] Answer end) {
        if constexpr (Observed) {
            const Position position = end.value_or(0);
            observer_->end(end.has_value(), {&position, end ? 1U : 0U});
        }
    }
    void end_round(Frame& frame, [[maybe_unused]] bool ok) {
        if constexpr (Observed) {
            for (; frame.open_events > 0; --frame.open_events) observer_->end(ok, {});
        }
    }

    [[nodiscard]] TokenId token_at(Position at) const { return input_.tokens[at]; }
    [[nodiscard]] const std::vector<Round>& rounds_of(const Frame& frame) const {
        return input_.phrases[frame.phrase].rounds_after(frame.done);
    }

    // Answers from the memo, or pushes a frame.
    Next enter(PhraseId id, std::uint32_t done) {
        const Phrase& phrase = input_.phrases[id];
        const RuleId rule = phrase.rule.value_or(no_id<RuleId>);
        const Remembered* known =
            memo_.find(at_, [&](const Remembered& r) { return r.phrase == id && r.done == done; });
        if (known != nullptr) {
            answer_ = known->end;
            begin_event(Event::Kind::reuse, phrase.node, rule);
            end_event(answer_);
            return Next::give_answer;
        }
        if (done == 0) begin_event(Event::Kind::call, phrase.node, rule);
        frames_.push_back({.phrase = id, .done = done, .origin = at_, .owns_call = done == 0});
        return Next::try_round;
    }

    Next leave(Answer end) {
        const Frame frame = frames_.back();
        frames_.pop_back();
        // An empty match can be asked for again with no backing up, by the next item.
        if (pruning_.memo && (Observed || other_ways_ > 0 || end == frame.origin)) {
            memo_.add(frame.origin, {frame.phrase, frame.done, end});
        }
        if (frame.owns_call) end_event(end);
        answer_ = end;
        return Next::give_answer;
    }

    void set_other_way(Frame& frame, bool has_other_way) {
        other_ways_ += (has_other_way ? 1U : 0U) - (frame.has_other_way ? std::size_t{1} : 0U);
        frame.has_other_way = has_other_way;
    }

    // Empty rounds are never repeated; where they are possible they make up the lower bound.
    [[nodiscard]] bool may_stop(const Frame& frame) const {
        const Phrase& phrase = input_.phrases[frame.phrase];
        return (frame.done >= phrase.min ||
                (frame.done > 0 && std::ranges::any_of(phrase.extensions, &Round::nullable))) &&
               phrase.follow.contains(token_at(frame.origin));
    }

    Next try_round() {
        Frame& frame = frames_.back();
        spend(input_.meter, 4,
              [&] { return input_.graph.nodes[input_.phrases[frame.phrase].node].owner; });
        const std::vector<Round>& rounds = rounds_of(frame);
        const auto worth_trying = [&](const Round& round) {
            return !pruning_.first_test || round.select.contains(token_at(frame.origin));
        };
        const auto round = std::find_if(rounds.begin() + frame.round, rounds.end(), worth_trying);
        if (round == rounds.end()) {
            set_other_way(frame, false);
            return leave(may_stop(frame) ? Answer(frame.origin) : std::nullopt);
        }
        set_other_way(frame, std::any_of(round + 1, rounds.end(), worth_trying) || may_stop(frame));
        frame.round = static_cast<std::uint32_t>(round - rounds.begin()) + 1;
        frame.step = 0;
        frame.awaits_rest = false;
        frame.open_events = 1;
        at_ = frame.origin;
        begin_event(Event::Kind::alternate, round->alternate);
        return Next::take_steps;
    }

    Next fail_round() {
        end_round(frames_.back(), false);
        return Next::try_round;
    }

    Next take_steps() {
        Frame& frame = frames_.back();
        const std::vector<Step>& steps = rounds_of(frame)[frame.round - 1].steps;
        while (frame.step < steps.size()) {
            const Step& step = steps[frame.step++];
            const bool can_start = input_.sets.can_start(step.node, token_at(at_));
            if (!step.is_terminal()) {
                return can_start || !pruning_.first_test ? enter(step.callee, 0) : fail_round();
            }
            begin_event(Event::Kind::terminal, step.node);
            end_event(can_start ? Answer(at_ + 1) : std::nullopt);
            if (!can_start) return fail_round();
            furthest_ = std::max(furthest_, ++at_);
        }
        return complete_round();
    }

    Next complete_round() {
        Frame& frame = frames_.back();
        const Phrase& phrase = input_.phrases[frame.phrase];
        const std::uint32_t done = one_more_round(frame.done, phrase.min, phrase.max);
        if (frame.done > 0 && at_ == frame.origin) return fail_round();
        if (done == phrase.max) {
            if (!phrase.follow.contains(token_at(at_))) return fail_round();
            end_round(frame, true);
            set_other_way(frame, false);
            return leave(at_);
        }
        end_round(frame, true);
        if (other_ways_ == 0 && at_ > frame.origin && at_ >= memo_.limit()) {
            // Nothing can come back here, so the rest of the loop takes over this frame.
            frame = {
                .phrase = frame.phrase, .done = done, .origin = at_, .owns_call = frame.owns_call};
            return Next::try_round;
        }
        frame.awaits_rest = true;
        return enter(frame.phrase, done);
    }

    // Hands `answer_` to the frame that asked for it.
    Next give_answer() {
        Frame& frame = frames_.back();
        if (!answer_) return fail_round();
        if (frame.awaits_rest) {
            set_other_way(frame, false);
            return leave(answer_);
        }
        at_ = *answer_;
        if constexpr (Observed) {
            ++frame.open_events;
            begin_event(Event::Kind::continuation,
                        rounds_of(frame)[frame.round - 1].steps[frame.step - 1].node);
        }
        return Next::take_steps;
    }

    const ProductionInput& input_;
    Observer* observer_;
    Pruning pruning_;
    std::vector<Frame> frames_;
    ByPosition<Remembered> memo_;
    std::size_t other_ways_ = 0;  // how many frames have one
    Position at_;
    Position furthest_;
    Answer answer_;
};

}  // namespace

ProductionResult match_in_production(const ProductionInput& input) {
    return Descent<false>(input, nullptr, {}).run();
}

ProductionResult match_in_production(const ProductionInput& input, Observer& observer,
                                     Pruning pruning) {
    return Descent<true>(input, &observer, pruning).run();
}

}  // namespace grd

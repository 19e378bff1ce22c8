// Production mode as Johnstone and Scott give it in "Generalised Recursive Descent Parsing and
// Follow-Determinism". Each phrase returns the end of its first alternate that matches and stops
// before a token of the phrase's FOLLOW set. A loop tries another round before it tries to stop.
//
// With `S ::= A 'c' .  A ::= 'a' | 'a' 'b' .` and the input `a b c`, the first alternate of A
// matches. But b cannot follow A, so the parser backs up and takes the second.
//
// Invariant: the answer of a phrase depends only on its position and on the rounds that it has
// done. Answers are memoised while there is something left to back up to, so the time is linear for
// every grammar, though a permutation's rounds are a set of members, of which there can be many.
// The grammar's only left recursion must be direct.
//
// Traces, forced production mode and generated parsers all run this one descent.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "runtime/parse/observer.hpp"
#include "runtime/parse/phrase_table.hpp"
#include "support/by_position.hpp"
#include "support/inline.hpp"
#include "support/invariant.hpp"
#include "support/meter.hpp"

namespace grd {

struct BacktrackerOptions {
    Meter* meter = nullptr;
    Observer* observer = nullptr;
    Pruning pruning{};
    bool keeps_choices = false;  // for `choice_at`
};

// With `Observed` false the events compile to nothing.
template <bool Observed>
class Backtracker {
public:
    // `tokens` ends with `end_of_input` or `no_token`.
    Backtracker(const PhraseTable& table, Slice<TokenId> tokens, const BacktrackerOptions& options)
        : table_(table), tokens_(tokens), options_(options) {}

    // Where the start rule ends. Call it once.
    std::optional<Position> match(Position origin) { return match(table_.start, origin); }
    std::optional<Position> match(PhraseId phrase, Position origin) {
        furthest_ = at_ = origin;
        run(enter(phrase, 0));
        return answer_ == no_end ? std::nullopt : std::optional(answer_);
    }
    // The position after the last token that any terminal matched.
    [[nodiscard]] Position furthest() const { return furthest_; }

    // The number of the round that a guided phrase took there, or 0 if it stopped.
    // `rounds` is their count, or a permutation's set of members.
    [[nodiscard]] std::uint32_t choice_at(PhraseId id, std::uint64_t rounds, Position at) const {
        const Phrase& phrase = table_.phrases[id];
        std::uint32_t done = 0;
        if (phrase.permutation != no_id<PermutationId>) {
            done = member_sets_.number_of(table_.permutations[phrase.permutation].after(0, rounds));
        } else if (rounds > 0) {
            done = one_more_round(static_cast<std::uint32_t>(rounds - 1), phrase.min, phrase.max);
        }
        return remembered(id, done, at)->number;
    }

    // The tokens with which a parse would get past the end of `tokens`. The parse is run up to
    // there once, and then taken up again for each token.
    [[nodiscard]] static std::vector<TokenId> expected_after(const PhraseTable& table,
                                                             std::vector<TokenId> tokens) {
        const Position place = size32(tokens);
        tokens.insert(tokens.end(), 2, table.no_token);
        Backtracker parse(table, tokens, {});
        Next next = parse.enter(table.start, 0);
        parse.pause_at_ = place;
        if (place > 0) next = parse.run(next);
        parse.pause_at_ = place + 1;
        const std::vector<Frame> frames = parse.frames_;
        const std::size_t open_choices = parse.open_choices_;
        const std::size_t memo_size = parse.memo_.size();

        std::vector<TokenId> expected;
        for (const TokenId token : IdRange<TokenId>(index_of(table.no_token))) {
            tokens[place] = token;
            parse.frames_ = frames;
            parse.open_choices_ = open_choices;
            parse.memo_.truncate(memo_size);
            parse.furthest_ = parse.at_ = place;
            parse.run(next);
            if (token == end_of_input ? parse.answer_ == place : parse.furthest_ > place)
                expected.push_back(token);
        }
        return expected;
    }

private:
    using Phrase = PhraseTable::Phrase;
    using Round = PhraseTable::Round;
    using Step = PhraseTable::Step;

    static constexpr Position no_end = unbounded;
    static constexpr std::size_t no_frame = unbounded;

    enum class Next : std::uint8_t { try_round, take_steps, give_answer, pause };

    // A phrase from its start, or the rest of its loop after `done` rounds. For a permutation,
    // that is the number of a set of members.
    struct Frame {
        PhraseId phrase;
        std::uint32_t done;
        Position origin;
        std::uint32_t next_round;  // the one before it is being tried
        bool owns_call;            // the call's event ends with this frame
        bool has_other_choice = false;
        bool awaits_rest = false;  // its round has matched, and the rest of the loop is running
        std::uint32_t step = 0;
        std::uint32_t open_events = 0;  // the round's, and those of its continuations
    };
    struct Remembered {
        PhraseId phrase;
        std::uint32_t done;
        Position end;
        std::uint32_t number;  // of the round that won
    };

    // Until the start rule has answered, or `pause_at_` is reached. Returns how to go on.
    Next run(Next next) {
        while (!frames_.empty() && next != Next::pause) {
            if (next == Next::give_answer) next = give_answer();
            if (next == Next::try_round) next = try_round();
            if (next == Next::take_steps) next = take_steps();
        }
        return Next::take_steps;
    }

    // Inside a call that the observer has declined there are no events, and the memo is always on.
    [[nodiscard]] bool is_heard() const { return frames_.size() <= declined_frame_; }
    void begin_event([[maybe_unused]] Event::Kind kind, [[maybe_unused]] NodeId node,
                     [[maybe_unused]] RuleId rule = no_id<RuleId>) {
        if constexpr (Observed) {
            if (is_heard() && !options_.observer->begin({kind, at_, node, rule}) &&
                kind == Event::Kind::call)
                declined_frame_ = frames_.size();
        }
    }
    void end_event([[maybe_unused]] Position end) {
        if constexpr (Observed) {
            if (!is_heard()) return;
            declined_frame_ = no_frame;
            options_.observer->end(end != no_end, {&end, end != no_end ? 1U : 0U});
        }
    }
    void end_round([[maybe_unused]] Frame& frame, [[maybe_unused]] bool ok) {
        if constexpr (Observed) {
            for (; frame.open_events > 0 && is_heard(); --frame.open_events)
                options_.observer->end(ok, {});
        }
    }

    [[nodiscard]] bool reuses() const { return !Observed || options_.pruning.memo || !is_heard(); }
    [[nodiscard]] bool tests_first() const { return !Observed || options_.pruning.first_test; }
    [[nodiscard]] const Round& round_of(const Frame& frame) const {
        return table_.rounds[frame.next_round - 1];
    }
    [[nodiscard]] const Remembered* remembered(PhraseId id, std::uint32_t done, Position at) const {
        return memo_.find(at,
                          [&](const Remembered& r) { return r.phrase == id && r.done == done; });
    }
    [[nodiscard]] bool keeps_choice(const Frame& frame) const {
        return options_.keeps_choices && table_.phrases[frame.phrase].is_guided;
    }

    [[nodiscard]] const Permutation& permutation_of(const Frame& frame) const {
        return table_.permutations[table_.phrases[frame.phrase].permutation];
    }
    // A permutation has an opening and an extension for each member, in their order.
    [[nodiscard]] std::uint32_t member_of(const Frame& frame, std::uint32_t round) const {
        const Phrase& phrase = table_.phrases[frame.phrase];
        return round - (frame.done == 0 ? phrase.first_opening : phrase.first_extension);
    }
    [[nodiscard]] bool allows(const Frame& frame, std::uint32_t round) const {
        return permutation_of(frame).allows(member_sets_[frame.done], member_of(frame, round));
    }
    std::uint32_t one_more_member(const Frame& frame) {
        return member_sets_.add(permutation_of(frame).after(
            member_sets_[frame.done], bit_of_member(member_of(frame, frame.next_round - 1))));
    }

    // Answers from the memo, or pushes a frame.
    GRD_INLINE Next enter(PhraseId id, std::uint32_t done) {
        const Phrase& phrase = table_.phrases[id];
        if (const Remembered* known = reuses() ? remembered(id, done, at_) : nullptr) {
            answer_ = known->end;
            begin_event(Event::Kind::reuse, phrase.node, phrase.rule);
            end_event(answer_);
            return Next::give_answer;
        }
        if (done == 0) begin_event(Event::Kind::call, phrase.node, phrase.rule);
        frames_.push_back(
            {id, done, at_, done == 0 ? phrase.first_opening : phrase.first_extension, done == 0});
        return Next::try_round;
    }

    GRD_INLINE Next leave(Position end, std::uint32_t number) {
        Frame& frame = frames_.back();
        set_other_choice(frame, false);
        // An empty match can be asked for again with no backing up, by the next item.
        if (Observed ? reuses() : open_choices_ > 0 || end == frame.origin || keeps_choice(frame)) {
            memo_.add(frame.origin, {frame.phrase, frame.done, end, number});
        }
        const bool owns_call = frame.owns_call;
        frames_.pop_back();
        if (owns_call) end_event(end);
        GRD_INVARIANT(open_choices_ <= frames_.size());
        answer_ = end;
        return Next::give_answer;
    }

    void set_other_choice(Frame& frame, bool has_other_choice) {
        open_choices_ += has_other_choice ? 1U : 0U;
        open_choices_ -= frame.has_other_choice ? 1U : 0U;
        frame.has_other_choice = has_other_choice;
    }

    GRD_INLINE Next try_round() {
        constexpr std::size_t steps_for_a_round = 4;
        Frame& frame = frames_.back();
        const Phrase& phrase = table_.phrases[frame.phrase];
        spend(options_.meter, steps_for_a_round, [&] { return phrase.owner; });
        const TokenId token = tokens_[frame.origin];
        const std::uint32_t last = frame.done == 0 ? phrase.first_extension : phrase.rounds_end;
        const bool permutes = phrase.permutation != no_id<PermutationId>;
        const auto next_viable = [&](std::uint32_t round) {
            while (round < last &&
                   ((tests_first() && !table_.contains(table_.rounds[round].select, token)) ||
                    (permutes && !allows(frame, round))))
                ++round;
            return round;
        };
        // Empty rounds are never repeated; where they are possible they make up the lower bound.
        const bool may_stop = (permutes ? permutation_of(frame).may_stop(member_sets_[frame.done])
                                        : frame.done >= phrase.min ||
                                              (frame.done > 0 && phrase.has_empty_extension)) &&
                              table_.contains(phrase.follow, token);
        const std::uint32_t round = next_viable(frame.next_round);
        if (round == last) return leave(may_stop ? frame.origin : no_end, 0);
        set_other_choice(frame, may_stop || next_viable(round + 1) < last);
        frame.next_round = round + 1;
        frame.step = round_of(frame).first_step;
        frame.awaits_rest = false;
        frame.open_events = 1;
        at_ = frame.origin;
        begin_event(Event::Kind::alternate, round_of(frame).alternate);
        return Next::take_steps;
    }

    Next fail_round() {
        end_round(frames_.back(), false);
        return Next::try_round;
    }

    GRD_INLINE Next take_steps() {
        Frame& frame = frames_.back();
        for (const std::uint32_t end = round_of(frame).steps_end; frame.step < end;) {
            const Step& step = table_.steps[frame.step++];
            const bool can_start =
                step.first == no_id<SetId> || table_.contains(step.first, tokens_[at_]);
            if (step.callee != no_id<PhraseId>)
                return can_start || !tests_first() ? enter(step.callee, 0) : fail_round();
            begin_event(Event::Kind::terminal, step.node);
            end_event(can_start ? at_ + 1 : no_end);
            if (!can_start) return fail_round();
            furthest_ = std::max(furthest_, ++at_);
            if (at_ == pause_at_) return Next::pause;
        }
        return complete_round();
    }

    GRD_INLINE Next complete_round() {
        Frame& frame = frames_.back();
        const Phrase& phrase = table_.phrases[frame.phrase];
        const bool permutes = phrase.permutation != no_id<PermutationId>;
        const std::uint32_t done =
            permutes ? one_more_member(frame) : one_more_round(frame.done, phrase.min, phrase.max);
        const bool is_last =
            permutes ? permutation_of(frame).allowed(member_sets_[done]) == 0 : done == phrase.max;
        if ((frame.done > 0 && at_ == frame.origin) ||
            (is_last && !table_.contains(phrase.follow, tokens_[at_]))) {
            return fail_round();
        }
        end_round(frame, true);
        if (is_last) return leave(at_, round_of(frame).number);
        if (open_choices_ == 0 && at_ > frame.origin && at_ >= memo_.limit()) {
            // Nothing can come back here, so the rest of the loop takes over this frame.
            if (keeps_choice(frame))
                memo_.add(frame.origin, {frame.phrase, frame.done, no_end, round_of(frame).number});
            frame = {frame.phrase, done, at_, phrase.first_extension, frame.owns_call};
            return Next::try_round;
        }
        frame.awaits_rest = true;
        return enter(frame.phrase, done);
    }

    // Hands `answer_` to the frame that asked for it.
    GRD_INLINE Next give_answer() {
        Frame& frame = frames_.back();
        if (answer_ == no_end) return fail_round();
        if (frame.awaits_rest) return leave(answer_, round_of(frame).number);
        at_ = answer_;
        ++frame.open_events;
        begin_event(Event::Kind::continuation, table_.steps[frame.step - 1].node);
        return Next::take_steps;
    }

    const PhraseTable& table_;
    Slice<TokenId> tokens_;
    BacktrackerOptions options_;
    std::vector<Frame> frames_;
    ByPosition<Remembered> memo_;
    MemberSetNumbers member_sets_;
    std::size_t open_choices_ = 0;  // how many frames have another choice
    std::size_t declined_frame_ = no_frame;
    Position at_ = 0;
    Position furthest_ = 0;
    Position pause_at_ = no_end;
    Position answer_ = no_end;
};

}  // namespace grd

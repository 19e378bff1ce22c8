#include "runtime/recover/repairer.hpp"

#include <algorithm>
#include <cstdint>
#include <deque>
#include <numeric>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "runtime/recover/shortest_completion.hpp"

namespace grd {
namespace {

class Repairer {
public:
    Repairer(Tables& tables, Slice<TokenId> tokens)
        : gss_(tables),
          tokens_(tokens),
          no_token_(tables.network().no_token),
          end_(size32(tokens) - 1) {}

    Repairs run(std::size_t most) {
        Repairs repairs;
        history_ = {GssParser::start()};
        while (advance()) {
            Mistake& mistake = repairs.mistakes.emplace_back(describe_error());
            repairs.gave_up = repairs.mistakes.size() >= most;
            std::optional<Candidate> chosen = repairs.gave_up ? std::nullopt : choose_repair();
            if (!chosen) {
                repairs.gave_up = at_ < end_;
                chosen = finishing();
            }
            mistake.edit = chosen->edit;
            if (chosen->after.empty()) return repairs;
            at_ = chosen->resumes();
            history_ = {std::move(chosen->after)};
        }
        repairs.make_a_sentence = true;
        return repairs;
    }

private:
    // All in tokens, but for the work, which is the parser's.
    static constexpr std::size_t furthest_back = 40;
    static constexpr Position enough_progress = 3;
    static constexpr Position furthest_ahead = 5'000;
    static constexpr std::uint32_t most_deleted = 3;
    static constexpr std::size_t most_finished = 40;
    static constexpr std::size_t work_for_a_stage = 400'000;
    static constexpr std::size_t work_to_close_a_token = 200;

    struct Candidate {
        Edit edit;
        Configuration after;
        Position reached = 0;  // the token at which it failed; past the end if it did not

        [[nodiscard]] Position resumes() const { return edit.at + edit.deleted; }
    };
    using Candidates = std::vector<Candidate>;

    // Up to the next error. Returns whether there is one.
    bool advance() {
        for (; at_ <= end_; ++at_) {
            Configuration next = gss_.step(history_.back(), tokens_[at_]);
            if (next.empty()) return true;
            history_.push_back(std::move(next));
            if (history_.size() > furthest_back) history_.pop_front();
        }
        return false;
    }

    // For each configuration that another inserted token leads to, with the first such token.
    Candidates with_one_more_token(const Candidate& from) {
        Candidates found;
        std::set<Configuration> seen;
        for (std::size_t number = 1; number < index_of(no_token_); ++number) {
            Configuration next = gss_.step(from.after, static_cast<TokenId>(number));
            if (next.empty() || !seen.insert(next).second) continue;
            found.push_back({from.edit, std::move(next)});
            found.back().edit.inserted.push_back(static_cast<TokenId>(number));
        }
        return found;
    }

    Mistake describe_error() {
        Mistake mistake{at_};
        for (const TokenId token : IdRange<TokenId>(index_of(no_token_))) {
            if (!gss_.step(history_.back(), token).empty()) mistake.expected.push_back(token);
        }
        static_cast<void>(gss_.step(history_.back(), no_token_));
        for (const StackTop top : gss_.passed())
            mistake.states.push_back(gss_.tables().resolved(top.state, no_token_));
        return mistake;
    }

    [[nodiscard]] std::size_t work_limit() const { return gss_.work() + work_for_a_stage; }

    // Keeps it if it gets as far as the error.
    void offer(Candidate candidate, Candidates& candidates, std::vector<Configuration>& fronts) {
        if (candidate.resumes() > end_) return;
        Configuration front = candidate.after;
        for (Position at = candidate.resumes(); at < at_ && !front.empty(); ++at)
            front = gss_.step(front, tokens_[at]);
        if (front.empty()) return;
        candidates.push_back(std::move(candidate));
        fronts.push_back(std::move(front));
    }

    // Of those that get furthest, the earliest in the list.
    std::optional<Candidate> race(Candidates entrants) {
        Candidates candidates;
        std::vector<Configuration> fronts;
        const std::size_t limit = work_limit() + work_for_a_stage;
        for (std::size_t i = 0; i < entrants.size() && gss_.work() < limit; ++i)
            offer(std::move(entrants[i]), candidates, fronts);
        std::vector<std::size_t> running(candidates.size());
        std::iota(running.begin(), running.end(), std::size_t{0});
        if (running.empty()) return std::nullopt;

        Position at = at_;
        for (; at <= end_; ++at) {
            const bool is_settled =
                at - at_ > most_deleted + enough_progress &&
                (at - at_ >= furthest_ahead || gss_.work() > limit + work_for_a_stage);
            if (is_settled) break;
            std::vector<std::size_t> still;
            std::set<Configuration> seen;
            for (const std::size_t index : running) {
                const bool waits = candidates[index].resumes() > at;
                if (!waits) fronts[index] = gss_.step(fronts[index], tokens_[at]);
                if (waits || (!fronts[index].empty() && seen.insert(fronts[index]).second))
                    still.push_back(index);
            }
            if (still.empty()) break;
            running = std::move(still);
        }
        Candidate& winner = candidates[running.front()];
        winner.reached = at - at_ >= furthest_ahead ? end_ + 1 : at;
        return std::move(winner);
    }

    static Position reach_of(const std::optional<Candidate>& candidate) {
        return candidate ? candidate->reached : 0;
    }

    [[nodiscard]] bool is_enough(const std::optional<Candidate>& candidate) const {
        return candidate &&
               (candidate->reached > end_ ||
                candidate->reached >= std::max(at_, candidate->resumes()) + enough_progress);
    }

    [[nodiscard]] Candidate no_edit() const {
        Candidate candidate;
        candidate.edit.at = at_;
        candidate.after = history_.back();
        return candidate;
    }

    // The nearest first.
    Candidates single_edits() {
        Candidates candidates;
        const std::size_t limit = work_limit();
        for (Position back = 0; back < history_.size() && gss_.work() < limit; ++back) {
            Candidate plain = no_edit();
            plain.edit.at -= back;
            plain.after = history_[history_.size() - 1 - back];
            candidates.emplace_back(plain).edit.deleted = 1;
            const Candidates inserted = with_one_more_token(plain);
            for (const std::uint32_t deleted : {0U, 1U}) {
                for (const Candidate& candidate : inserted)
                    candidates.emplace_back(candidate).edit.deleted = deleted;
            }
        }
        return candidates;
    }

    // The cheapest first.
    Candidates few_edits() {
        Candidates insertion(1, no_edit());
        const std::size_t limit = work_limit();
        std::set<Configuration> seen;
        for (std::size_t next = 0; next < insertion.size() &&
                                   insertion[next].edit.inserted.size() < 2 && gss_.work() < limit;
             ++next) {
            for (Candidate& longer : with_one_more_token(insertion[next])) {
                if (seen.insert(longer.after).second) insertion.push_back(std::move(longer));
            }
        }
        Candidates candidates;
        for (std::uint32_t cost = 2; cost <= most_deleted + 2; ++cost) {
            for (Candidate candidate : insertion) {
                candidate.edit.deleted = cost - size32(candidate.edit.inserted);
                if (candidate.edit.deleted <= most_deleted)
                    candidates.push_back(std::move(candidate));
            }
        }
        return candidates;
    }

    ShortestCompletion& completions() {
        return completions_ ? *completions_ : completions_.emplace(gss_);
    }

    // Skips as few tokens as will let the parse go on after some of the shortest completion.
    std::optional<Candidate> skipping() {
        Candidates stages(1, no_edit());
        for (const TokenId token :
             completions().find(history_.back(), most_finished, work_limit())) {
            stages.push_back({stages.back().edit, gss_.step(stages.back().after, token)});
            stages.back().edit.inserted.push_back(token);
        }
        for (const std::size_t limit = work_limit() + (std::size_t{end_ - at_} * stages.size());
             stages[0].resumes() < end_ && gss_.work() < limit;) {
            Candidates viable;
            for (Candidate& stage : stages) {
                if (goes_on(stage)) viable.push_back(stage);
                ++stage.edit.deleted;
            }
            if (!viable.empty()) return race(std::move(viable));
        }
        return std::nullopt;
    }

    bool goes_on(const Candidate& candidate) {
        Configuration front = candidate.after;
        for (Position at = candidate.resumes();
             at <= end_ && at < candidate.resumes() + enough_progress && !front.empty(); ++at)
            front = gss_.step(front, tokens_[at]);
        return !front.empty();
    }

    // Skips the rest, and finishes the sentence. `after` is empty if that was not managed.
    Candidate finishing() {
        Candidate last = no_edit();
        last.edit.deleted = end_ - at_;
        last.edit.inserted =
            completions().find(last.after, unbounded, work_limit() + (work_to_close_a_token * at_));
        for (const TokenId token : last.edit.inserted) last.after = gss_.step(last.after, token);
        if (gss_.step(last.after, end_of_input).empty()) last.after.clear();
        return last;
    }

    std::optional<Candidate> choose_repair() {
        std::optional<Candidate> single = race(single_edits());
        if (single && single->reached > end_) return single;
        std::optional<Candidate> several = race(few_edits());
        if (is_enough(several) && (!is_enough(single) || reach_of(several) > reach_of(single)))
            return several;
        return is_enough(single) ? single : skipping();
    }

    GssParser gss_;
    std::optional<ShortestCompletion> completions_;
    Slice<TokenId> tokens_;
    TokenId no_token_;
    Position end_;
    Position at_ = 0;
    std::deque<Configuration> history_;  // since the last edit; the last is the one before `at_`
};

}  // namespace

Repairs find_repairs(Tables& tables, Slice<TokenId> tokens, std::size_t most) {
    return Repairer(tables, tokens).run(most);
}

}  // namespace grd

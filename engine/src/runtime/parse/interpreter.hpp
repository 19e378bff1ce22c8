// Generalised recursive descent: match(rule, position) -> the set of positions where a match ends.
//
// Calls nest on a stack of the interpreter's own. While each state has one move for the token, a
// call is two words on that stack and returns its one position in a register: no set, no memo and
// no allocation. A call that meets several moves opens a branch, with an agenda and a return set,
// and calls are memoised only while a branch is open below them.
//
// Cost: cubic in the input at worst, and linear where a bounded look-ahead decides.
#pragma once

#include "runtime/parse/agenda.hpp"
#include "runtime/parse/chart.hpp"
#include "runtime/parse/memo.hpp"
#include "runtime/parse/token_graph.hpp"

namespace grd {

class Interpreter {
public:
    struct Options {
        // What to record, if anything. A log is dropped if it grows past its bound.
        WholeChart* chart = nullptr;
        Log* log = nullptr;
        std::size_t most_log_words = 0;
        bool memoise_all = false;  // needed if `match` is called more than once
        // Give up after going over this many tokens again.
        std::size_t most_reread = std::numeric_limits<std::size_t>::max();
        const TokenGraph* graph = nullptr;  // if the tokens are its; then there can be no log
    };

    // `tokens` ends with `end_of_input` or `no_token`.
    Interpreter(Tables& tables, Slice<TokenId> tokens, const Options& options);

    // In rising order.
    [[nodiscard]] std::vector<Position> match(RoutineId routine, Position origin);

    [[nodiscard]] bool gave_up() const { return reread_ > options_.most_reread; }
    // The record of the longest match, if the log is complete.
    [[nodiscard]] std::optional<LogIndex> last_record() const {
        return log_ == nullptr ? std::nullopt : std::optional(last_record_);
    }
    // The furthest position that any item reached.
    [[nodiscard]] Position furthest() const { return furthest_; }
    // The states that met `no_token`, innermost call first.
    [[nodiscard]] const std::vector<State>& stopped() const { return stopped_; }

private:
    struct Frame {
        CallId call;
        Position origin;
        LogIndex caller;
    };
    struct Branch {
        std::size_t depth = 0;  // the number of frames up to and with its own
        Agenda agenda;
        std::vector<End> ends;
    };

    enum class Recording : std::uint8_t { nothing, log, chart };

    template <Recording What>
    Visit run_while_deterministic(Visit visit);
    [[nodiscard]] bool can_return(Outcome outcome, TokenId next);
    [[nodiscard]] Move without_dead_return(Move fork, TokenId next);
    Visit run_on(Visit visit);
    std::optional<Visit> take_moves(Visit visit);
    Visit shifted(Visit visit, State to);
    Visit returned(const Frame& frame, End end);
    std::optional<Visit> call(CallId id, Visit visit);
    std::optional<Visit> resume(const Frame& frame, ReturnSet set);
    std::optional<Visit> next_visit();
    std::optional<Visit> leave(Slice<End> ends);

    void push_frame(const Frame& frame);
    template <Recording What>
    void chart_state([[maybe_unused]] StateAt here) {
        if constexpr (What == Recording::chart) visits_.push_back(here);
    }
    void chart_frame(GoalId goal, Position origin);
    [[nodiscard]] bool is_branched() const { return branch_depth_ == depth_; }
    [[nodiscard]] bool must_memoise() const { return open_branches_ > 0 || options_.memoise_all; }
    Branch& open_branch(Position at);
    void close_branch();

    Tables& tables_;
    Slice<TokenId> tokens_;
    Options options_;
    Log* log_;
    LogIndex last_record_ = Log::start;

    // Both stacks keep their elements when they shrink, so that a push rarely allocates.
    Buffer<Frame> frames_;
    std::size_t depth_ = 0;
    std::vector<Branch> branches_;
    std::size_t open_branches_ = 0;
    std::size_t branch_depth_ = 0;  // of the topmost open branch, or 0

    Memo memo_;
    std::vector<End> other_ends_;
    std::vector<StateAt> visits_;  // of the frames on the stack, for the chart
    std::vector<std::size_t> first_visits_;

    GoalId root_goal_{};
    std::vector<Position> root_ends_;
    Position furthest_ = 0;
    std::size_t reread_ = 0;
    std::vector<State> stopped_;
};

}  // namespace grd

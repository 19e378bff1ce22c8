// Builds a tree from what the recognising pass left, one call at a time.
//
// For each call it goes back over the call's own records in the log, and stacks the link of each.
// They come off the stack from left to right, and the calls among them are treated alike. Where a
// link has several answers, that call alone is derived from a chart of its own, by the rules of
// preference; the calls inside it return to the links.
//
// Cost: a constant for each transition on the derivation, and for an ambiguous call its own steps.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "runtime/parse/parse_record.hpp"
#include "runtime/tree/derive.hpp"
#include "runtime/tree/links.hpp"

namespace grd {

struct TreeLimits {
    Limit forest_steps;  // at one origin
    Limit nodes;
};

class TreeBuilder {
public:
    TreeBuilder(Tables& tables, Decisions decisions, const TreeLimits& limits);

    struct Request {
        ParseRecord record;
        Slice<TokenId> tokens;
        Slice<Span> spans;
        RecordedCall call;
        Decisions decisions;
        // Gets every place on the tree where another derivation would have gone another way.
        std::vector<Ambiguity>* ambiguities = nullptr;
    };

    [[nodiscard]] CellTree preferred(const Request& request);
    // The tree that `choices` names of one match of the call. Only in a whole chart do they reach
    // into the calls that it makes.
    [[nodiscard]] CellTree chosen(const Request& request, const Match& match, Choices& choices);

    [[nodiscard]] bool is_full() const { return links_.is_full(); }

private:
    // Something still to be written, which begins where the task before it ended.
    struct Task {
        Position to;
        std::uint32_t what;  // a CodeId, an ItemId, or the operand of an instruction
        // The CallRecord of a call, or else `code`, or else `instruction` plus its kind.
        std::uint32_t record;

        static constexpr std::uint32_t code = unbounded;
        static constexpr std::uint32_t instruction = unbounded - 256;
    };
    class TaskMaker;

    void start(const Request& request, const Match& match);
    [[nodiscard]] CellTree finish(Position from);
    void write(const Instruction& instruction, Position& at, Position to);
    void stack_call(const Task& call, Position origin);
    [[nodiscard]] bool stack_links(const Task& call, Position origin);
    [[nodiscard]] std::optional<LogIndex> sole_transition(LogIndex merge, ItemId item);
    void stack_derivation(const RecordedCall& call, const Match& match, Choices& choices);

    Tables& tables_;
    Limit forest_steps_;
    Links links_;
    TreeWriter writer_;
    CallChart call_chart_;
    Request request_{};
    // Both are made for the first call that needs them.
    std::unique_ptr<PreferenceOrder> order_;
    std::optional<Deriver> deriver_;

    Buffer<Task> tasks_;  // the next one last
    std::vector<CodeId> prologues_;
    Buffer<LogIndex> merged_;
};

}  // namespace grd

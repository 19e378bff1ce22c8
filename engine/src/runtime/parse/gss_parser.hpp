// Runs the tables one token at a time, with all calls in step, on a graph-structured stack as in
// Tomita's GLR parser. The calls of one goal at one position share a frame, and a frame lists all
// the callers that it returns to.
//
// Invariant: a frame never changes, so any earlier configuration can be taken up again at no cost.
// That is what trying a repair needs, and what the interpreter's depth-first order cannot give.
//
// Cost: for one token, the states and returns that it passes through.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "runtime/parse/tables.hpp"

namespace grd {

enum class FrameId : std::uint32_t { root };

// A call in progress: its state, and the frame that says where it returns to.
struct StackTop {
    State state;
    FrameId frame;

    bool operator==(const StackTop& other) const {
        return state == other.state && frame == other.frame;
    }
    bool operator<(const StackTop& other) const {
        return std::tie(frame, state) < std::tie(other.frame, other.state);
    }
};

using Configuration = std::vector<StackTop>;  // sorted; empty if no sentence begins so

class GssParser {
public:
    struct Return {
        CallId call;
        FrameId frame;  // which has a lower number than the frame that returns to it
    };

    explicit GssParser(Tables& tables) : tables_(tables) {}

    // Before the first token, with which the start state depends on the token. It is no real state.
    [[nodiscard]] static Configuration start() { return {{no_id<State>, FrameId::root}}; }
    // After `end_of_input`, the result is not empty if the input is a sentence.
    [[nodiscard]] Configuration step(const Configuration& from, TokenId token) {
        Configuration next;
        step(from, token, next);
        return next;
    }
    // The same into another configuration, whose memory it keeps.
    void step(const Configuration& from, TokenId token, Configuration& next);

    // The same for a parse that has one stack and no rival. It is several times as fast, since it
    // does not look for a frame that does the same as a new one, nor note the states passed.
    // Returns false, and changes nothing, where the token has no move or several.
    [[nodiscard]] bool step_alone(StackTop& top, TokenId token);

    // From the start.
    [[nodiscard]] Configuration after(Slice<TokenId> prefix);

    // The states that the last step passed through, innermost call first.
    [[nodiscard]] const Configuration& passed() const { return passed_; }
    [[nodiscard]] Slice<Return> returns_of(FrameId frame) const {
        const std::uint32_t first = first_returns_[index_of(frame)];
        return {returns_.data() + first, first_returns_[index_of(frame) + 1] - first};
    }
    [[nodiscard]] Tables& tables() const { return tables_; }
    // The states passed through so far.
    [[nodiscard]] std::size_t work() const { return work_; }

private:
    struct HashKey {
        std::size_t operator()(const std::pair<std::uint64_t, std::uint32_t>& key) const {
            return hash_of(key.first) + key.second;
        }
    };

    void reach(StackTop top);
    [[nodiscard]] Move without_dead_return(Move fork, FrameId frame, TokenId token);
    void enter_calls(Configuration& next);
    FrameId frame_for(Slice<Return> returns);

    Tables& tables_;
    std::vector<Return> returns_;
    std::vector<std::uint32_t> first_returns_{0, 0};  // by frame, and one more
    // Frames that do the same are one, so that repairs that lead to the same place compare equal.
    std::unordered_map<std::pair<std::uint64_t, std::uint32_t>, FrameId, HashKey> frames_;
    // The same for those with several callers, by each one's state and frame and then the goal.
    std::map<std::vector<std::uint64_t>, FrameId> shared_frames_;
    Configuration passed_;
    std::set<StackTop> many_passed_;
    std::vector<Return> calls_;
    std::size_t work_ = 0;
};

}  // namespace grd

// A trace tree: the derivation plus everything that was tried.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "api/parse.hpp"

namespace grd {

// A rule at a position.
struct TracedCall {
    RuleId rule{};
    Position at = 0;
    friend auto operator<=>(TracedCall, TracedCall) = default;
};

// The part of the input whose calls a trace expands.
struct TraceFocus {
    enum class Reason : std::uint8_t { asked, error, ambiguity, top_levels };

    Reason reason{};
    Position at = 0;    // the place itself
    Position from = 0;  // the positions near it, which include it
    Position to = 0;    // the first that is not near
    LineAndColumn place;

    [[nodiscard]] bool holds(Position position) const { return position >= from && position < to; }
};

struct Trace {
    // A gap stands for calls that there is no room for.
    enum class Kind : std::uint8_t { rule, token, alternate, continuation, reuse, gap };
    static constexpr std::size_t none = std::numeric_limits<std::size_t>::max();

    struct Node {
        Kind kind{};
        std::string label;
        std::string text;  // what a token matched
        Position at = 0;
        Position end = 0;  // of a token that matched
        Extent where;      // in the grammar
        NodeId site = no_id<NodeId>;
        RuleId rule = no_id<RuleId>;
        bool is_call = false;  // of a rule or a bracket, and no reuse
        bool ok = true;
        bool cut = false;     // a filter, the focus or the cap left some of its children out
        bool folded = false;  // it lies outside the focus, and has no children
        std::optional<std::vector<Position>> ends;  // of a rule, a reuse or a bracket
        std::size_t depth = 0;
        std::size_t calls = 1;           // that a gap stands for
        std::vector<std::string> chain;  // the unit rules that are folded into it, outermost first
        std::optional<LineAndColumn> place;  // of `at`, in a trace with a focus

        // These follow from the others, by `link`.
        bool is_last_child = true;
        std::size_t parent = none;
        std::size_t reuses = none;  // the first call, if that is in the trace
    };

    std::vector<Node> nodes;  // in preorder
    std::optional<TraceFocus> focus;
    bool reached_cap = false;  // then it stops early

    void link();
};

struct TraceOptions {
    static constexpr std::size_t default_max_nodes = 200'000;

    Pruning pruning;
    std::optional<RuleId> rule;  // show only the calls of this rule, under the root
    std::size_t max_depth = Trace::none;
    std::size_t max_nodes = default_max_nodes;  // past which it takes a focus of its own
    std::size_t focused_nodes = 50'000;         // the most in a trace with a focus
    std::size_t folded_in_a_row = 10'000;       // at each end of a gap
    std::optional<Span> around;                 // in the input
    std::optional<TracedCall> root;             // in place of the start rule
    bool as_written = false;                    // brackets are labelled with the author's own text
};

// The whole trace if no focus is asked for and it has room. A trace with a focus costs a few
// parses of the input, and then only what it shows.
[[nodiscard]] Trace record_trace(const GrammarGraph& graph, const Source& source, Parse& parse,
                                 const TraceOptions& options);

}  // namespace grd

// A trace tree: the derivation plus everything that was tried.
#pragma once

#include "api/parse.hpp"

namespace grd {

struct Trace {
    enum class Kind : std::uint8_t { rule, token, alternate, continuation, reuse };
    static constexpr std::size_t none = std::numeric_limits<std::size_t>::max();

    struct Node {
        Kind kind{};
        std::string label;
        std::string text;  // what a token matched
        Position at = 0;
        Position end = 0;  // of a token that matched
        Extent where;      // in the grammar
        bool ok = true;
        bool cut = false;  // a filter or the cap left some of its children out
        bool is_last_child = true;
        std::optional<std::vector<Position>> ends;  // of a rule, a reuse or a bracket
        std::size_t depth = 0;
        std::size_t parent = none;
        std::size_t reuses = none;  // the first call, if that is in the trace
    };

    std::vector<Node> nodes;  // in preorder
    bool reached_cap = false;
};

struct TraceOptions {
    static constexpr std::size_t default_max_nodes = 200'000;

    Pruning pruning;
    std::optional<RuleId> rule;  // show only the calls of this rule, under the root
    std::size_t max_depth = Trace::none;
    std::size_t max_nodes = default_max_nodes;
};

[[nodiscard]] Trace record_trace(const GrammarGraph& graph, const Source& source, Parse& parse,
                                 const TraceOptions& options);

}  // namespace grd

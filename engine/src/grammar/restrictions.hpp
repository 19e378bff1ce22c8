// "Followed by", "not followed by" and "but not". A reader gives their operands as ordinary nodes,
// since these may name rules that are defined later; they become guards and patterns once every
// rule is known.
#pragma once

#include <optional>
#include <vector>

#include "grammar/graph.hpp"

namespace grd {

class GrammarBuilder;

struct Restrictions {
    struct Operand {
        NodeId guard;
        NodeId operand;
    };
    // Without a scanner: a terminal that matches the texts of `whole` but not those of `excepted`.
    struct Difference {
        TerminalId terminal;
        NodeId whole;
        NodeId excepted;
    };

    std::vector<Operand> guards;
    std::vector<Difference> differences;
    // With a scanner: the left operands of '-', which must be one token long.
    std::vector<NodeId> single_tokens;
};

// Also takes the operands' nodes out of the graph.
void resolve_restrictions(const Restrictions& restrictions, GrammarBuilder& builder);

// The texts that a node matches when nothing is skipped; nothing if it has recursion or a guard.
// Freezes the rules that it uses.
[[nodiscard]] std::optional<Pattern> pattern_of(GrammarGraph& graph,
                                                const Restrictions& restrictions, NodeId node);

}  // namespace grd

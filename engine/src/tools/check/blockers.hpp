// What keeps a grammar out of production mode, traced to its causes.
//
// A token that extends one rule extends every rule that can end with it, so one fault shows in many
// places. Each is traced down to where it arises. The rules that can end with each other, as the
// levels of a ladder can, are then one cause. With folding, a cause is kept only if an obstacle
// stays when all the others that are kept are gone.
#pragma once

#include <set>
#include <vector>

#include "analysis/analysis.hpp"

namespace grd {

struct Blockers {
    struct Origin {
        PhraseId phrase;
        TokenSet tokens;
    };
    struct Cause {
        std::vector<Origin> origins;  // at least one
        // The phrases that it leaves without a proof. With folding, only those that are called
        // within the obstacle, and then `calls` has those calls.
        std::vector<Origin> effects;
        std::vector<NodeId> calls;
    };

    std::vector<Cause> causes;
    std::set<RuleId> left_recursive;  // in a way that blocks the mode
    std::vector<RuleId> too_large;    // to fold their callees into

    [[nodiscard]] std::size_t count() const {
        return causes.size() + too_large.size() + (left_recursive.empty() ? 0 : 1);
    }
};

// Soft tokens are left aside.
[[nodiscard]] Blockers find_blockers(const Analysis& analysis);

}  // namespace grd

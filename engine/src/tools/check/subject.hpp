// What a finding is about, in the lowered graph. Remedies are made from it.
#pragma once

#include <optional>
#include <vector>

#include "analysis/sets/token_set.hpp"

namespace grd {

struct Subject {
    bool is_only_about_ell1 = false;  // it is no slip, and does not block production mode
    std::vector<RuleId> rules;        // the most likely to need a change first
    std::vector<NodeId> nodes;
    std::optional<TokenSet> tokens;      // that can extend a match of one of the rules
    std::optional<TokenId> shown_token;  // the one of them that the example is about
};

}  // namespace grd

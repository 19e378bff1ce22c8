#include "api/parse_meter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <string>

namespace grd {

void ParseMeter::audit(RuleId rule, std::size_t steps) {
    poll();
    by_rule_[rule] += steps;
    spent_ += steps;
    limit_.check(spent_ - std::min(spent_, free_steps_));
}

std::string ParseMeter::with_blame(const std::string& message) const {
    // The variants of a rule, and the rules that spell one token, share a name.
    std::map<std::string, std::uint64_t> by_name;
    for (const auto& [rule, steps] : by_rule_)
        by_name[rule == no_id<RuleId> ? "scanning" : "the rule " + graph_.shown_name(rule)] +=
            steps;
    if (by_name.empty()) return message;
    const auto& [name, steps] =
        *std::ranges::max_element(by_name, {}, [](const auto& cost) { return cost.second; });
    return fmt::format("{}; {} cost most, with {}% of the steps", message, name,
                       100 * steps / spent_);
}

}  // namespace grd

#include "runtime/recover/race.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace grd {

std::optional<Repair> race(std::vector<Repair> repairs, GssParser& parser, Rescanner& scanner,
                           std::uint32_t error, std::size_t work_limit) {
    constexpr std::uint32_t furthest_ahead = 5'000;  // in tokens
    constexpr std::uint32_t least_ahead = 6;
    std::map<Checkpoint, std::size_t> runners;
    for (std::size_t i = 0; i < repairs.size(); ++i) runners.emplace(repairs[i].after, i);
    while (!runners.empty()) {
        auto runner = runners.extract(runners.begin());
        Checkpoint& front = runner.key();
        const std::size_t index = runner.mapped();
        Repair& repair = repairs[index];
        const ScannedToken token = best_next_token(parser, scanner, front);
        repair.reached = token.span.begin;
        const bool is_late = parser.work() > work_limit;
        if (is_late && (repair.passed >= least_ahead || parser.work() / 2 > work_limit)) continue;
        front = {parser.step(front.parser, token.kind), token.after};
        if (front.parser.empty()) continue;
        if (token.span.begin >= error) ++repair.passed;
        if (token.kind == end_of_input || repair.passed == furthest_ahead) {
            repair.reached = Repair::all_the_way;
            continue;
        }
        std::size_t& earliest = runners.insert(std::move(runner)).position->second;
        earliest = std::min(earliest, index);
    }
    const auto best =
        std::max_element(repairs.begin(), repairs.end(),
                         [](const Repair& a, const Repair& b) { return a.reached < b.reached; });
    if (best == repairs.end()) return std::nullopt;
    return std::move(*best);
}

}  // namespace grd

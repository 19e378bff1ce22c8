#include "commands/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <string>
#include <string_view>
#include <vector>

#include "text/diagnostics.hpp"

namespace grdp {

std::vector<grd::Limit*> CommandLimits::all() {
    std::vector<grd::Limit*> limits{&memory_megabytes};
    for (grd::Limit* limit : engine.all()) limits.push_back(limit);
    return limits;
}

void CommandLimits::move(const std::vector<std::string>& settings) {
    for (const std::string_view setting : settings) {
        const std::string_view name = setting.substr(0, setting.find('='));
        const std::string_view digits = setting.substr(std::min(name.size() + 1, setting.size()));
        std::size_t most = 0;
        const auto [end, problem] = std::from_chars(digits.begin(), digits.end(), most);
        grd::move_limit(all(), name, most);
        if (problem != std::errc{} || end != digits.end())
            throw grd::Failure(
                "usage",
                fmt::format("--limit takes NAME=N with a whole number, not '{}'", setting));
    }
}

}  // namespace grdp

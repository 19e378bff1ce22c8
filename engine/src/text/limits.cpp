#include "text/limits.hpp"

#include <fmt/core.h>
#include <grd/diagnostic.hpp>

#include "text/diagnostics.hpp"
#include "text/wording.hpp"

namespace grd {

void Limit::exceeded() const {
    throw LimitError(
        fmt::format("reached the limit of {} {}; raise it with --limit {}=N", most, unit, name));
}

void exceed_fixed_limit(std::string_view what, std::size_t most) {
    throw LimitError(fmt::format("{} is past the limit of {}, which no option raises", what, most));
}

void check_file_size(std::size_t bytes) {
    if (bytes > max_file_bytes) exceed_fixed_limit("the size in bytes of a file", max_file_bytes);
}

void check_file_size(std::size_t bytes, const Limit& megabytes) {
    constexpr std::size_t megabyte = 1'000'000;
    megabytes.check((bytes + megabyte - 1) / megabyte);
    check_file_size(bytes);
}

void move_limit(std::span<Limit* const> limits, std::string_view name, std::size_t most) {
    std::vector<std::string> names;
    for (Limit* limit : limits) {
        if (names.emplace_back(limit->name) != name) continue;
        limit->most = most;
        return;
    }
    throw Failure("usage", fmt::format("there is no limit '{}'; the limits are {}", name,
                                       listed(names, "and", names.size())));
}

void check_nesting(std::size_t depth) {
    if (depth > max_nesting) exceed_fixed_limit("the nesting of brackets in a rule", max_nesting);
}

}  // namespace grd

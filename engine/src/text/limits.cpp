#include "text/limits.hpp"

#include <fmt/core.h>
#include <grd/diagnostic.hpp>

namespace grd {

void Limit::exceeded() const {
    throw LimitError(
        fmt::format("reached the limit of {} {}; raise it with --limit {}=N", most, unit, name));
}

void exceed_fixed_limit(std::string_view what, std::size_t most) {
    throw LimitError(fmt::format("{} is past the limit of {}, which no option raises", what, most));
}

void check_file_size(std::string_view name, std::size_t bytes) {
    if (bytes > max_file_bytes) {
        exceed_fixed_limit(fmt::format("the size in bytes of {}", name), max_file_bytes);
    }
}

void check_nesting(std::size_t depth) {
    if (depth > max_nesting) exceed_fixed_limit("the nesting of brackets in a rule", max_nesting);
}

}  // namespace grd

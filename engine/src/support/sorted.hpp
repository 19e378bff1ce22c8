// Sets kept as sorted vectors.
#pragma once

#include <algorithm>
#include <iterator>

namespace grd {

template <class Vector>
void sort_and_deduplicate(Vector& values) {
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
}

template <class Vector, class Value>
[[nodiscard]] bool sorted_contains(const Vector& values, const Value& value) {
    return std::binary_search(values.begin(), values.end(), value);
}

template <class Vector>
[[nodiscard]] Vector sorted_union(const Vector& one, const Vector& other) {
    Vector both;
    std::set_union(one.begin(), one.end(), other.begin(), other.end(), std::back_inserter(both));
    return both;
}

}  // namespace grd

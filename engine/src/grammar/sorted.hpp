// Sets kept as sorted vectors.
#pragma once

#include <algorithm>

namespace grd {

template <class Vector>
void sort_and_deduplicate(Vector& values) {
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace grd

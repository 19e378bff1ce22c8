// Random choices that a seed repeats on every standard library, which the distributions do not.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <random>

namespace grd {

class RandomSource {
public:
    explicit RandomSource(std::uint64_t seed) : engine_(seed) {}

    [[nodiscard]] std::size_t below(std::size_t bound) { return engine_() % bound; }
    template <class Values>
    [[nodiscard]] auto one_of(const Values& values) {
        return values[below(std::size(values))];
    }

private:
    std::mt19937_64 engine_;
};

}  // namespace grd

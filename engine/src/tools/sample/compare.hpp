// Looks for a text that only one of two grammars accepts. Whether there is one is undecidable, so
// this tries every short sentence, then each alternate in each place, and then random sentences.
#pragma once

#include "tools/sample/sampler.hpp"

namespace grd {

struct Comparison {
    struct Difference {
        std::string text;
        bool first_accepts = false;
    };

    std::optional<Difference> difference;
    // If there is no difference: all sentences shorter than this were tried, in one spelling.
    Length all_below = 0;
    Length longest_tried = 0;
    std::size_t tried = 0;
};

[[nodiscard]] Comparison compare_languages(const Language& first, const Language& second,
                                           Length most);

}  // namespace grd

#include "fuzz/reworded.hpp"

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace grd::test {

std::string reworded(std::string_view text, RandomSource& random) {
    std::vector<std::string_view> words;  // each with the blank after it
    while (!text.empty()) {
        words.push_back(text.substr(0, std::min(text.find_first_of(" \n"), text.size() - 1) + 1));
        text.remove_prefix(words.back().size());
    }
    if (words.empty()) return "";
    const auto run_at = [&](std::size_t first, std::size_t length) {
        std::string run;
        for (std::size_t i = first; i < std::min(first + length, words.size()); ++i)
            run += words[i];
        return run;
    };
    const std::size_t longest = random.below(3) == 0 ? 8 : 2;
    const std::size_t place = random.below(words.size());
    const std::size_t dropped = random.below(longest);
    const std::size_t copied = random.below(words.size());
    return run_at(0, place) + run_at(copied, random.below(longest + 1)) +
           run_at(place + dropped, words.size());
}

}  // namespace grd::test

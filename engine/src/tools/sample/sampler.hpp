// Sentences of a grammar as real text: at random, shortest first, or covering its alternates.
#pragma once

#include "tools/sample/by_length.hpp"
#include "tools/sample/text_generator.hpp"

namespace grd {

struct Sampler {
    using Take = std::function<void(const std::string&)>;

    Sampler(const Language& sampled, std::uint64_t seed);
    Sampler(const Sampler&) = delete;
    Sampler& operator=(const Sampler&) = delete;
    ~Sampler() = default;

    // Nothing if the grammar has no sentence.
    [[nodiscard]] std::optional<Length> shortest() const;
    // From this length on, `grammar` may lack sentences: it has only some orders of a large
    // permutation.
    [[nodiscard]] Length complete_below() const;
    // The productions that stand for the author's alternates and some sentence uses.
    [[nodiscard]] std::vector<Dot> productions() const;

    // These give up to `count` sentences of at most `most` tokens, and return how many they gave.
    std::size_t at_random(std::size_t count, Length most, const Take& take);
    std::size_t shortest_first(std::size_t count, Length most, const Take& take);
    // Returns the rules with an alternate that is left out.
    std::set<RuleId> covering(std::size_t count, Length most, const Take& take);

    const Language& language;
    const FlatGrammar grammar;
    RandomSource random;
    TextGenerator text_generator;
    SentenceGenerator sentence_generator;
};

}  // namespace grd

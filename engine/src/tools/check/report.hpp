// Everything that `check` finds out about a grammar, told in its rules and with example sentences.
#pragma once

#include "analysis/analysis.hpp"
#include "analysis/determinism/pair_search.hpp"
#include "text/limits.hpp"
#include "tools/check/remedy.hpp"
#include "tools/check/subject.hpp"

namespace grd {

// From best to worst, so that the verdict on several is their maximum.
enum class Verdict : std::uint8_t { yes, unknown, no };

struct Determinism {
    Argument argument = Argument::none;
    std::optional<Example> witness;
    Length none_below = 0;  // no witness is shorter than this

    [[nodiscard]] Verdict verdict() const {
        if (witness) return Verdict::no;
        return argument == Argument::none ? Verdict::unknown : Verdict::yes;
    }
};

struct Report {
    IdVector<PhraseId, Determinism> determinism;
    Verdict follow_determined = Verdict::yes;
    bool ell1 = true;
    Diagnostics diagnostics;  // the most important first
    // One of each for each diagnostic. `add_remedies` fills the lists of remedies.
    std::vector<Subject> subjects;
    std::vector<std::vector<Remedy>> remedies;
};

// `loading` is the warnings that the grammar drew when it was read.
[[nodiscard]] Report examine(const Analysis& analysis, const Limits& limits, Diagnostics loading);

[[nodiscard]] std::string_view name_of(Verdict verdict);
[[nodiscard]] std::string_view name_of(Argument argument);
// The names that the diagnostics of a report can have, the most important first.
[[nodiscard]] std::vector<std::string> finding_names();

}  // namespace grd

// Remedies for findings. Each candidate is applied to the grammar's text, which is then loaded and
// analysed afresh. It is offered only if the finding has gone and nothing has got worse.
#pragma once

#include <memory>
#include <vector>

#include "api/language.hpp"
#include "tools/check/report.hpp"

namespace grd {

// With `ell1`, the findings that are only about ELL(1) get remedies too.
enum class Aim : std::uint8_t { production, ell1 };

// Fills `report.remedies`, which `examine` made of the same language, for the most important
// findings first and for as long as a fixed budget lasts. Only the .bnf notation gets any.
void add_remedies(const Language& language, Report& report, Aim aim = Aim::production);

struct FixedGrammar {
    struct Step {
        Diagnostic finding;  // its place is in the text as the steps before had left it
        Remedy remedy;
    };

    std::vector<Step> steps;
    std::vector<std::shared_ptr<const Source>> changed_files;
};

// Applies the remedies that keep the language, one at a time, until none is left. Writes nothing.
[[nodiscard]] FixedGrammar fix_grammar(const Language& language, Aim aim);

}  // namespace grd

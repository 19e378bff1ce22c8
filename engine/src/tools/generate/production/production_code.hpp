// The C++ of a ProductionPlan, in the namespace `detail::production`.
#pragma once

#include "tools/generate/names.hpp"
#include "tools/generate/production/production_plan.hpp"

namespace grd {

struct ProductionCode {
    Code functions;  // they need only the tokens, so they can stand first in the file
    Code planner;    // the class Planner, which needs the scanner, the errors and `finished`
};

[[nodiscard]] ProductionCode write_production(const ProductionPlan& plan,
                                              const CodegenPlan& codegen, const Names& names);

}  // namespace grd

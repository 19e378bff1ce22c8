// The parts of a parser in C that depend on the grammar. Each adds its tables and its switches to
// the unit, so all are made before any of the runtime is embedded.
#pragma once

#include "text/limits.hpp"
#include "tools/generate/c/c_unit.hpp"
#include "tools/generate/dialect.hpp"
#include "tools/generate/production/production_plan.hpp"
#include "tools/generate/semantics.hpp"

namespace grd {

// The function `grd_scan`; or nothing, if the scanner runs on tables.
[[nodiscard]] Code c_scanner(CUnit& unit, const Limits& limits);

// The `parse_` or `run_` functions, with their prototypes.
[[nodiscard]] Code c_rule_functions(CUnit& unit, Functions functions,
                                    const std::string& context_type);
// RDP's `integer`, `real` and `string` as C has them, unless the grammar declares its own.
[[nodiscard]] std::map<std::string, std::string> rdp_types_of(const GrammarGraph& graph);

// The paper's functions. `match_` ones return every end, and `try_` ones the first that fits.
struct SetFunctions {
    bool match = false;
    bool back_up = false;
};
[[nodiscard]] Code c_set_functions(CUnit& unit, SetFunctions wanted,
                                   const std::set<PhraseId>& brackets);

// The network over which the preferred derivation is chosen. Returns the brackets that it calls.
[[nodiscard]] std::set<PhraseId> add_c_network(CUnit& unit);

// The functions of production mode for a grammar that the next token does not decide.
struct CProduction {
    Code matcher = CUnit::new_code();
    Code functions = CUnit::new_code();
};
[[nodiscard]] CProduction c_production(CUnit& unit, const ProductionPlan& plan);

// The parts that come from the author's C.
class CActions {
public:
    CActions(CUnit& unit, const ActionDirectives& directives);

    void write_declaration(Code& header) const;
    void write_definitions(bool with_main, Code& source) const;

private:
    [[nodiscard]] std::vector<Parameter> arguments_of_run() const;
    void write_signature(const std::string& ending, Code& code) const;
    void write_preamble(Code& code) const;
    void write_passes(Code& code) const;

    CUnit& unit_;
    const ActionDirectives& directives_;
    const Rule& start_;
    std::map<std::string, std::string> rdp_types_;
    Code functions_;
};

}  // namespace grd

// The parts of a generated parser that come from the author's C++: its declarations, the class that
// runs the actions, and the public function `run`.
#pragma once

#include "tools/generate/codegen_plan.hpp"
#include "tools/generate/names.hpp"

namespace grd {

class Semantics {
public:
    Semantics(const CodegenPlan& plan, Names& names);

    // What keeps the actions from being generated, and the directives that are passed over.
    void check(Diagnostics& diagnostics) const;

    // For the header: the includes and types that the signature of `run` needs, and that signature.
    void write_public_declarations(Code& code) const;
    [[nodiscard]] std::string signature_of_run(const std::string& prefix) const;

    // For the source, each at global scope.
    void write_private_declarations(Code& code) const;
    void write_actions(Code& code) const;
    // The body of `run_if_it_has_actions`, which the program calls with default arguments.
    void write_run_for_program(Code& code) const;

private:
    struct Argument {
        std::string type;  // as the header names it
        std::string name;
    };

    [[nodiscard]] const Directive* last_directive(std::string_view name) const;
    [[nodiscard]] std::vector<Argument> arguments_of_run() const;
    [[nodiscard]] std::size_t public_globals() const;
    void write_directives(std::string_view name, Code& code, std::size_t first = 0,
                          std::size_t last = ~std::size_t{0}) const;
    void write_run(Code& code) const;

    const CodegenPlan& plan_;
    const GrammarGraph& graph_;
    const Rule& start_;
    Names& names_;
    std::string context_type_;
};

}  // namespace grd

// The parts of a generated parser that come from the author's C++: its declarations, the class that
// runs the actions, and the public function `run`.
#pragma once

#include "tools/generate/codegen_plan.hpp"
#include "tools/generate/names.hpp"

namespace grd {

// What the directives ask of the actions, in any language.
class ActionDirectives {
public:
    explicit ActionDirectives(const CodegenPlan& plan);

    // What keeps the actions from being generated. In C a semantic rule needs no types.
    void check(Code::Standard standard, Diagnostics& diagnostics) const;

    [[nodiscard]] const Directive* last_directive(std::string_view name) const;
    [[nodiscard]] const std::string& context_type() const { return context_type_; }
    [[nodiscard]] unsigned long passes() const;
    // The includes and the GLOBAL code that the signature of `run` needs, and the rest of that
    // code.
    void write_public_globals(Code& code) const;
    void write_private_globals(Code& code) const {
        write_directives("GLOBAL", code, public_globals());
    }
    void write_directives(std::string_view name, Code& code, std::size_t first = 0,
                          std::size_t last = ~std::size_t{0}) const;

private:
    [[nodiscard]] std::size_t public_globals() const;

    const CodegenPlan& plan_;
    const GrammarGraph& graph_;
    std::string context_type_;
};

// Whether the code declares a type of one of the names.
[[nodiscard]] bool declares_any(std::string code, const std::set<std::string>& names);

class Semantics {
public:
    Semantics(const CodegenPlan& plan, Names& names);

    // What keeps the actions from being generated, and the directives that are passed over.
    void check(Diagnostics& diagnostics) const {
        directives_.check(Code::Standard::cpp17, diagnostics);
    }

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

    [[nodiscard]] std::vector<Argument> arguments_of_run() const;
    void write_run(Code& code) const;

    const CodegenPlan& plan_;
    const GrammarGraph& graph_;
    const Rule& start_;
    Names& names_;
    ActionDirectives directives_;
    const std::string& context_type_ = directives_.context_type();
};

}  // namespace grd

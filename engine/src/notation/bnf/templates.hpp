// Rules with grammar parameters, and the instances that their calls ask for.
//
// The text of a template, and of each argument, is first *surveyed*: read once for its faults, its
// calls and its uses of parameters, with the nodes thrown away. An instance is then an ordinary
// rule, made by reading the template's text again, and an argument's wherever its parameter stands.
// Calls whose arguments are spelled alike, once parameters are put in, share an instance.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "grammar/builder.hpp"
#include "notation/bnf/cursor.hpp"
#include "notation/bnf/header.hpp"

namespace grd::bnf {

// Of the text that is read and spelled for all instances, which can double with each template.
inline constexpr std::size_t max_instance_text = 2'000'000;

// The indices of some lexemes, without `end`.
struct LexemeRange {
    std::size_t begin = 0;
    std::size_t end = 0;
};

struct Template {
    RuleId rule{};  // declared under its name, for directives; its first instance takes it over
    std::vector<const Lexeme*> parameters;
    LexemeRange body;
    bool has_instance = false;
};

struct TemplateCall {
    Template* callee = nullptr;
    std::vector<LexemeRange> arguments;
    std::size_t end = 0;  // the index after its ')'
};

struct Instance;

struct TemplateArgument {
    LexemeRange lexemes;
    const Instance* scope = nullptr;  // whose parameters it may use
    std::string text;                 // with those put in
};

struct Instance {
    const Template* of = nullptr;
    RuleId rule{};
    std::vector<TemplateArgument> arguments;
};

class Templates {
public:
    Templates(Cursor& cursor, GrammarBuilder& builder) : cursor_(cursor), builder_(builder) {}

    // After all the ordinary rules. `name` is an index. Reports a name that is taken.
    void declare(std::size_t name, const Header& header);
    [[nodiscard]] Template* find(const std::string& name);
    [[nodiscard]] Template* defined_at(std::size_t name);

    // What the survey finds. `at` is the index of the parameter's or the callee's name.
    void note_use(std::size_t at, const Template& owner, std::size_t parameter);
    void note_call(std::size_t at, TemplateCall call) { calls_[at] = std::move(call); }
    [[nodiscard]] const TemplateCall* call_at(std::size_t at) const;
    [[nodiscard]] const TemplateArgument* argument_at(std::size_t at, const Instance* scope) const;

    // The lexemes, with the arguments of `scope` in place of its parameters.
    [[nodiscard]] std::string spelled(LexemeRange lexemes, const Instance* scope);
    RuleId instance_for(const TemplateCall& call, const Instance* scope);
    // The next one whose alternates are still to be read.
    [[nodiscard]] const Instance* next_instance();
    void spend(std::size_t text);

    // Once every template is surveyed, and before any instance is read.
    void check_parameters();
    // Once the instances and the directives are read.
    void finish();
    // Takes away the rules that were declared for templates without an instance.
    void drop_unused(GrammarGraph& graph) const;

private:
    struct Use {
        const Template* owner;
        std::size_t parameter;
    };

    void check_growth();

    Cursor& cursor_;
    GrammarBuilder& builder_;
    std::map<std::string, Template> templates_;
    std::map<std::size_t, Template*> definitions_;
    std::map<std::size_t, Use> uses_;
    std::map<std::size_t, TemplateCall> calls_;
    std::map<std::string, RuleId> rules_;  // by the call, as it is spelled
    std::deque<Instance> instances_;
    std::size_t instances_read_ = 0;
    std::size_t text_spent_ = 0;
};

}  // namespace grd::bnf

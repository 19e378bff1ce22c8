// What differs between the languages of the rule functions. BodyWriter and RuleWriter walk the
// rules and decide the shape of the code; a dialect gives them its words and its declarations.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/generate/code.hpp"
#include "tools/generate/codegen_plan.hpp"
#include "tools/generate/names.hpp"

namespace grd {

// The two sets of rule functions: `parse_` ones recognise and build trees, and `run_` ones run the
// actions.
enum class Functions : std::uint8_t { parse, run };

class Dialect {
public:
    enum class Type : std::uint8_t { count, members, offset, match, phrase };
    struct Local {
        std::string type;
        std::string name;
        std::string value{};  // empty for the type's zero
    };

    Dialect(const CodegenPlan& codegen, Names& all_names, Functions functions, Code& output)
        : plan(codegen), names(all_names), code(output), runs(functions == Functions::run) {}
    Dialect(const Dialect&) = delete;
    Dialect& operator=(const Dialect&) = delete;
    virtual ~Dialect() = default;

    const CodegenPlan& plan;
    Names& names;
    Code& code;
    const bool runs;

    // A call of one of the reader's words, such as `expect`.
    [[nodiscard]] virtual std::string ask(std::string_view word,
                                          const std::string& arguments) const = 0;
    // The enumerator of a token or a phrase.
    [[nodiscard]] virtual std::string constant(const std::string& name) const = 0;
    [[nodiscard]] virtual std::string kind(const std::string& enumerator) const = 0;
    [[nodiscard]] virtual std::string field(FieldId id) const = 0;
    [[nodiscard]] virtual std::string label(LabelId id) const = 0;
    [[nodiscard]] virtual std::string set(const TokenSet& tokens) = 0;
    // Whether the next token is one of these.
    [[nodiscard]] virtual std::string test_for(const TokenSet& tokens) = 0;
    // For the planner. `done` is a count of rounds, the words of a set of members, or nothing.
    [[nodiscard]] virtual std::string question(const std::string& phrase,
                                               std::vector<std::string> done) const = 0;
    [[nodiscard]] virtual std::string call(const std::string& function,
                                           const std::string& arguments) const = 0;
    [[nodiscard]] virtual std::string discarded(const std::string& value) const = 0;
    [[nodiscard]] virtual std::string moved(const std::string& variable) const = 0;
    [[nodiscard]] virtual std::string pass() const = 0;
    [[nodiscard]] virtual std::string name_of(Type type) const = 0;
    // How many members of a permutation one variable has bits for.
    [[nodiscard]] virtual std::size_t members_in_a_word() const = 0;

    // The type of an item's value, and that value just after a terminal has been matched.
    [[nodiscard]] virtual std::string type_of(const Node& item) const = 0;
    [[nodiscard]] virtual std::string value_of(const Node& terminal, bool declares) const = 0;

    // These may open blocks, which the caller closes with `Code::close_to`.
    virtual void make_room_to_declare() = 0;
    virtual void make_room_for(const Action& action) = 0;
    virtual void declare(const std::vector<Local>& locals) = 0;
    // `for (VARIABLES = 0;REST)`.
    virtual void open_loop(Type type, const std::vector<std::string>& variables,
                           const std::string& rest) = 0;
    // A loop for as long as the question gives a `way_`.
    virtual void open_loop_of_ways(const std::string& question) = 0;
    virtual void open_function(RuleId rule, const std::string& name,
                               const std::vector<Parameter>& parameters) = 0;

    // What goes before a variable's name to declare it where it is first bound. If that is
    // nothing, the variable is declared at the start of its sequence.
    [[nodiscard]] virtual std::string declaring_binding() const = 0;
    // Binds the result so far, if `bind` is given, and starts the result afresh.
    virtual void take_result(const std::function<void(const std::string&)>& bind) = 0;
    // The actions that stand for a call, if its rule has no function.
    [[nodiscard]] virtual std::optional<std::vector<Action>> in_place_of(
        const Node& /*call*/) const {
        return std::nullopt;
    }
    [[nodiscard]] virtual bool has_function(RuleId /*rule*/) const { return true; }

    virtual void write_entry(const std::vector<Parameter>& parameters) = 0;
    virtual void write_start_of(RuleId /*rule*/) {}
    virtual void write_exit() = 0;
    // The head of a loop that only a jump leaves.
    [[nodiscard]] virtual std::string forever() const = 0;
};

// A function for each rule.
void write_rule_functions(Dialect& dialect);

// A rule in the grammar's notation, for a comment.
[[nodiscard]] std::string rule_as_written(const GrammarGraph& graph, RuleId id);

}  // namespace grd

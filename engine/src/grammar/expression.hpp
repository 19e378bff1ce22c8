// The editable form of a grammar: each right-hand side as a tree that owns its parts.
//
// The graph is made for analysis, and is hard to change in place. So whatever reads, rewrites or
// prints rules works on this form. A reader of another notation parses into it, a transform copies
// rules out of the graph into it, and every printer prints it.
//
// A bracket that the author wrote is always a `repeat`, whose first part is a choice of sequences
// and whose second, if it has one, is the separator. So `( a | b )` is a repeat from 1 to 1, and
// prints as it was written. Nesting is limited by `check_nesting`, so walks may recurse.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "grammar/graph.hpp"
#include "text/limits.hpp"

namespace grd {

struct Expression;
using Expressions = std::vector<Expression>;

struct Expression {
    enum class Kind : std::uint8_t {
        sequence,
        choice,
        repeat,
        difference,
        // As a text gives them.
        name,
        literal,
        characters,
        end,    // of the input
        prose,  // says in words what it matches
        // As the graph has them. `text` is what messages call them.
        terminal,
        call,
        action,
        guard,
    };

    Kind kind = Kind::sequence;
    Extent where;
    Expressions parts;
    std::string text;
    CodePointSet characters;
    std::uint32_t min = 1;
    std::uint32_t max = 1;
    bool is_lazy = false;
    bool is_permutation = false;   // of a bracket, whose alternates are then its members
    Occurs occurs = Occurs::once;  // of a member
    bool any_case = false;         // of a literal
    TerminalId terminal = no_id<TerminalId>;
    RuleId callee = no_id<RuleId>;                   // also of a terminal that a hidden rule spells
    std::shared_ptr<const Annotations> annotations;  // null if there are none

    [[nodiscard]] static Expression named(std::string name, Extent where = {});
    [[nodiscard]] static Expression literal(std::string text, Extent where = {},
                                            bool any_case = false);
    [[nodiscard]] static Expression one_of(CodePointSet characters, Extent where = {});
    // The simplest expression for that, which need not be a repeat.
    [[nodiscard]] static Expression repeated(Expression body, std::uint32_t min, std::uint32_t max,
                                             Extent where = {});
    [[nodiscard]] static Expression of(Kind kind, Expression first, Expression second);
    [[nodiscard]] static Expression sequence(Expressions items = {}) {
        return {.parts = std::move(items)};
    }
    [[nodiscard]] static Expression call(RuleId rule) {
        return {.kind = Kind::call, .callee = rule};
    }
    [[nodiscard]] static Expression bracket(Expressions alternates, std::uint32_t min = 1,
                                            std::uint32_t max = 1);

    [[nodiscard]] bool is_empty() const { return kind == Kind::sequence && parts.empty(); }
    [[nodiscard]] bool is_bracket() const { return kind == Kind::repeat; }
    // These three are for a bracket.
    [[nodiscard]] Expressions& alternates() { return parts[0].parts; }
    [[nodiscard]] const Expressions& alternates() const { return parts[0].parts; }
    [[nodiscard]] std::span<const Expression> separator() const {
        return std::span(parts).subspan(1);
    }

    // Whether it, or anything in it, has an action, an attribute or arguments.
    [[nodiscard]] bool has_semantics() const;
    // Both visit the parts of an expression before the expression itself.
    void for_each(const std::function<void(const Expression&)>& visit) const;
    void change_each(const std::function<void(Expression&)>& change);
    void add_names_to(std::set<std::string>& names) const;
};

// One definition of a rule. Its body is a choice of sequences.
struct Production {
    std::string name;
    Extent where;
    Definition definition;
    Expression body{.kind = Expression::Kind::choice};

    [[nodiscard]] Expressions& alternates() { return body.parts; }
    [[nodiscard]] const Expressions& alternates() const { return body.parts; }
};

// A copy of a node and all below it. The body of a rule comes out as a bracket. If `keeps` is
// given, the alternates that it refuses are left out, and so are the brackets that have no other.
[[nodiscard]] Expression expression_of(const GrammarGraph& graph, NodeId id,
                                       const std::function<bool(NodeId)>& keeps = {});

}  // namespace grd

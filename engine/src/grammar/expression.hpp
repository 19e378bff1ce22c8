// The right-hand side of a rule, in no notation. The readers of other people's notations parse into
// it, and their writers print it. Its nesting is limited by `check_nesting`, so walks may recurse.
#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "grammar/graph.hpp"
#include "text/limits.hpp"

namespace grd {

struct Expression {
    enum class Kind : std::uint8_t {
        sequence,
        choice,
        repeat,
        difference,
        name,
        literal,
        characters,
        end,    // of the input
        prose,  // says in words what it matches
    };

    Kind kind = Kind::sequence;
    Extent where;
    std::vector<Expression> parts;
    std::string text;
    CodePointSet characters;
    std::uint32_t min = 1;
    std::uint32_t max = 1;
    bool is_lazy = false;
    bool any_case = false;  // of a literal

    [[nodiscard]] static Expression named(std::string name, Extent where = {});
    [[nodiscard]] static Expression literal(std::string text, Extent where = {},
                                            bool any_case = false);
    [[nodiscard]] static Expression one_of(CodePointSet characters, Extent where = {});
    [[nodiscard]] static Expression repeated(Expression body, std::uint32_t min, std::uint32_t max,
                                             Extent where = {});
    [[nodiscard]] static Expression of(Kind kind, Expression first, Expression second);

    [[nodiscard]] bool is_empty() const { return kind == Kind::sequence && parts.empty(); }
    void for_each(const std::function<void(const Expression&)>& visit) const;
    void add_names_to(std::set<std::string>& names) const;
};

// One definition of a rule. Its body is a choice of sequences.
struct Production {
    std::string name;
    Extent where;
    Definition definition;
    Expression body;
};

}  // namespace grd

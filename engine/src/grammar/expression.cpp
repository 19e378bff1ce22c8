#include "grammar/expression.hpp"

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <utility>

namespace grd {

Expression Expression::named(std::string name, Extent where) {
    return {.kind = Kind::name, .where = where, .text = std::move(name)};
}

Expression Expression::literal(std::string text, Extent where, bool any_case) {
    if (text.empty()) return {.where = where};
    return {.kind = Kind::literal, .where = where, .text = std::move(text), .any_case = any_case};
}

Expression Expression::one_of(CodePointSet characters, Extent where) {
    return {.kind = Kind::characters, .where = where, .characters = std::move(characters)};
}

Expression Expression::repeated(Expression body, std::uint32_t min, std::uint32_t max,
                                Extent where) {
    if (max == 0 || body.is_empty()) return {.where = where};
    if (min == 1 && max == 1) return body;
    Expression repeat{.kind = Kind::repeat, .where = where, .min = min, .max = max};
    repeat.parts.push_back(std::move(body));
    return repeat;
}

Expression Expression::of(Kind kind, Expression first, Expression second) {
    Expression both{.kind = kind, .where = first.where.through(second.where)};
    both.parts.push_back(std::move(first));
    both.parts.push_back(std::move(second));
    return both;
}

void Expression::for_each(const std::function<void(const Expression&)>& visit) const {
    visit(*this);
    for (const Expression& part : parts) part.for_each(visit);
}

void Expression::add_names_to(std::set<std::string>& names) const {
    if (kind == Kind::name) names.insert(text);
    for (const Expression& part : parts) part.add_names_to(names);
}

}  // namespace grd

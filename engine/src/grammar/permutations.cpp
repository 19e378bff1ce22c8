#include "grammar/permutations.hpp"

#include <fmt/format.h>

#include <array>
#include <iterator>

#include "text/diagnostics.hpp"

namespace grd {
namespace {

void add_member(Permutation& permutation, Occurs occurs) {
    const MemberSet bit = permutation.all + 1;
    permutation.all |= bit;
    if (occurs == Occurs::once || occurs == Occurs::some) permutation.required |= bit;
    if (occurs == Occurs::any || occurs == Occurs::some) permutation.repeatable |= bit;
}

// Every piece is a sequence.
struct ExpressionParts {
    const Expression& permutation;
    const Limit& items;
    std::size_t& items_written;

    Expression member(std::size_t index) {
        const Expression& alternate = permutation.alternates()[index];
        alternate.for_each([&](const Expression&) { items.check(++items_written); });
        return Expression::sequence(alternate.parts);
    }
    static Expression sequence(Expressions pieces) {
        Expression all;
        for (Expression& piece : pieces)
            std::ranges::move(piece.parts, std::back_inserter(all.parts));
        return all;
    }
    static Expression choice(Expressions pieces) {
        if (pieces.size() == 1) return std::move(pieces[0]);
        return Expression::sequence({Expression::bracket(std::move(pieces))});
    }
    static Expression repeated(Expression piece, std::uint32_t max) {
        const Expression* const only = piece.parts.size() == 1 ? piece.parts.data() : nullptr;
        const bool is_group = only != nullptr && only->is_bracket() && only->min == 1 &&
                              only->max == 1 && !only->annotations;
        return Expression::sequence({Expression::bracket(
            is_group ? std::move(piece.parts[0].alternates()) : Expressions{std::move(piece)}, 0,
            max)});
    }
    static Expression option(Expression piece) { return repeated(std::move(piece), 1); }
    static Expression star(Expression piece) { return repeated(std::move(piece), unbounded); }
    [[nodiscard]] Expression separated(Expression piece) const {
        const auto separator = permutation.separator();
        piece.parts.insert(piece.parts.begin(), separator.begin(), separator.end());
        return piece;
    }
};

}  // namespace

Permutation permutation_of(const GrammarGraph& graph, NodeId permutation) {
    Permutation made{.may_be_empty = graph.nodes[permutation].min == 0};
    for (const NodeId member : graph.alternates(permutation))
        add_member(made, graph.nodes[member].occurs);
    return made;
}

Permutation permutation_of(const Expression& permutation) {
    Permutation made{.may_be_empty = permutation.min == 0};
    for (const Expression& member : permutation.alternates()) add_member(made, member.occurs);
    return made;
}

std::string_view mark_of(Occurs occurs) {
    constexpr std::array<std::string_view, 4> marks{"", "?", "*", "+"};
    return marks[static_cast<std::size_t>(occurs)];
}

void require_small_permutations(const GrammarGraph& graph, std::string_view needer) {
    for (const NodeId id : graph.nodes.ids()) {
        if (!graph.nodes[id].is_permutation) continue;
        const Permutation permutation = permutation_of(graph, id);
        if (can_be_written_out(permutation)) continue;
        throw Failure(
            "large-permutation",
            fmt::format("{} needs every order of this PERMUTE written out; that is done for up to "
                        "{} members without a '*', and it has {}",
                        needer, max_members_written_out, count_of_members(permutation.tracked())),
            graph.locate(graph.nodes[id].where));
    }
}

Expression written_out(const Expression& permutation, const Limit& items,
                       std::size_t& items_written) {
    ExpressionParts parts{permutation, items, items_written};
    return write_out(permutation_of(permutation), !permutation.separator().empty(), parts);
}

}  // namespace grd

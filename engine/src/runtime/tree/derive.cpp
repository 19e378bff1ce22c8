#include "runtime/tree/derive.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace grd {

void Deriver::derive(const Match& root, Choices& choices, DerivationListener& listener,
                     std::vector<Ambiguity>* ambiguities) {
    selector_.forget();
    expand({Piece::Kind::match, root}, choices, listener, ambiguities);
    tell_pending(choices, listener, ambiguities);
}

void Deriver::derive(const Match& node, const std::vector<Piece>& children,
                     DerivationListener& listener) {
    listener.open();
    open_.push_back({node, 0});
    pending_.assign(children.rbegin(), children.rend());
    Choices preferred;
    tell_pending(preferred, listener, nullptr);
}

void Deriver::tell_pending(Choices& choices, DerivationListener& listener,
                           std::vector<Ambiguity>* ambiguities) {
    while (true) {
        for (; !open_.empty() && open_.back().pieces_after == pending_.size(); open_.pop_back()) {
            listener.close(network_.routines[open_.back().match.routine].owner);
            listener.name({open_.back().field});
        }
        if (pending_.empty()) return;
        const Piece piece = pending_.back();
        pending_.pop_back();
        switch (piece.kind) {
            case Piece::Kind::token: listener.token(piece.terminal, piece.match.to); break;
            case Piece::Kind::decision: listener.decide(piece.decision); break;
            case Piece::Kind::naming: listener.name(piece.naming); break;
            case Piece::Kind::stretch: {
                const std::vector<Piece> chosen = listener.resolve(piece, open_.back().match);
                pending_.insert(pending_.end(), chosen.rbegin(), chosen.rend());
                break;
            }
            case Piece::Kind::tail:
                listener.open();
                open_.push_back({piece.match, open_.back().pieces_after, piece.naming.field});
                break;
            case Piece::Kind::corner:
            case Piece::Kind::match:
                if (!listener.takes_whole(piece.match))
                    expand(piece, choices, listener, ambiguities);
                break;
        }
    }
}

// The open rules that cover the same span: entering one of them again would go round a cycle.
std::vector<RoutineId> Deriver::rules_over(const Match& match) const {
    std::vector<RoutineId> rules;
    for (auto above = open_.rbegin(); above != open_.rend(); ++above) {
        if (above->match.from != match.from || above->match.to != match.to) break;
        rules.push_back(above->match.routine);
    }
    return rules;
}

void Deriver::expand(const Piece& piece, Choices& choices, DerivationListener& listener,
                     std::vector<Ambiguity>* ambiguities) {
    constexpr std::size_t steps_for_a_match = 4;
    // The length of the input does not bound these, so they must meet the limit in good time.
    constexpr std::size_t steps_for_an_empty_match = 16;
    const Match& match = piece.match;
    const Routine& routine = network_.routines[match.routine];
    const std::size_t first = pending_.size();
    selector_.forest().spend_on(
        match.routine, match.from == match.to ? steps_for_an_empty_match : steps_for_a_match);
    if (routine.is_rule) {
        listener.open();
        open_.push_back({match, first});
    }
    if (routine.cycle != Routine::no_cycle) selector_.avoid_cycles(match, rules_over(match));
    if (routine.endless && ambiguities != nullptr) {
        ambiguities->push_back(
            {match, match.from, match.to, std::nullopt, routine.node, routine.node});
    }
    selector_.split(match, choices, DerivationSelector::Tails::split_too, pending_, ambiguities);
    listener.mark_stretches(selector_, match, pending_, first);
    if (routine.has_corners) {
        const bool has_corner =
            pending_.size() > first + 1 && pending_[first + 1].kind == Piece::Kind::corner;
        if (has_corner) std::swap(pending_[first], pending_[first + 1]);
        if (piece.kind != Piece::Kind::corner)
            pending_.push_back({Piece::Kind::decision, match, {}, Decision::stop});
    }
    std::reverse(pending_.begin() + static_cast<std::ptrdiff_t>(first), pending_.end());
}

}  // namespace grd

// Tells one derivation of a forest, from the root down and from left to right.
#pragma once

#include "runtime/tree/replay.hpp"

namespace grd {

// A listener has open(from), close(rule, to), token(terminal, from, to) and decide(decision).
//
// Decisions come in the order in which a generated parser needs them. It runs left recursion as a
// loop, so there those of the corner come first, and the loop ends with a stop.
template <class Listener>
class Deriver {
public:
    // If `ambiguities` is given, it gets every place on the tree where another derivation would
    // have gone another way.
    Deriver(const ForestInput& input, Choices& choices, Listener& listener,
            std::vector<Ambiguity>* ambiguities)
        : network_(input.network),
          splitter_(input),
          choices_(choices),
          listener_(input.tokens, listener, ambiguities),
          ambiguities_(ambiguities) {}

    // The derivation that `choices` names among those that go round no cycle.
    void derive(const Match& root) {
        // A bracket makes no node, but a tree needs a root.
        if (!network_.routines[root.routine].is_rule) open(root, 0);
        expand({Piece::Kind::match, root});
        while (true) {
            while (!open_.empty() && open_.back().pieces_after == pending_.size()) close();
            if (pending_.empty()) return;
            const Piece piece = pending_.back();
            pending_.pop_back();
            switch (piece.kind) {
                case Piece::Kind::token:
                    listener_.token(piece.terminal, piece.match.from, piece.match.to);
                    break;
                case Piece::Kind::decision: listener_.decide(piece.decision); break;
                case Piece::Kind::tail: open(piece.match, open_.back().pieces_after); break;
                case Piece::Kind::corner:
                case Piece::Kind::match: expand(piece); break;
            }
        }
    }

private:
    struct Open {
        Match match;
        std::size_t pieces_after;  // it closes when only so many are pending
        typename Replayer<Listener>::Recording recording = Replayer<Listener>::none;
    };

    void open(const Match& match, std::size_t pieces_after) {
        listener_.open(match.from);
        open_.push_back({match, pieces_after});
    }

    void close() {
        listener_.close(network_.routines[open_.back().match.routine].owner, open_.back().match.to);
        listener_.end(open_.back().recording);
        open_.pop_back();
    }

    // The open rules that cover the same span: entering one of them again would go round a cycle.
    [[nodiscard]] std::vector<RoutineId> rules_over(const Match& match) const {
        std::vector<RoutineId> rules;
        for (auto above = open_.rbegin(); above != open_.rend(); ++above) {
            if (above->match.from != match.from || above->match.to != match.to) break;
            rules.push_back(above->match.routine);
        }
        return rules;
    }

    void expand(const Piece& piece) {
        const Match& match = piece.match;
        const Routine& routine = network_.routines[match.routine];
        const std::size_t first = pending_.size();
        splitter_.walks().spend_on(match.routine, 4);
        // On a cycle, and as a corner, what is told depends on the rules above.
        if (choices_.is_only_preferred() && routine.is_rule && routine.cycle == Routine::no_cycle &&
            piece.kind == Piece::Kind::match) {
            if (listener_.replay(match)) return;
            const auto recording = listener_.begin(match);
            open(match, first);
            open_.back().recording = recording;
        } else if (routine.is_rule) {
            open(match, first);
        }
        if (routine.cycle != Routine::no_cycle) splitter_.avoid_cycles(match, rules_over(match));
        if (routine.endless && ambiguities_ != nullptr) {
            ambiguities_->push_back(
                {match, match.from, match.to, std::nullopt, routine.node, routine.node});
        }
        splitter_.split(match, choices_, Splitter::Tails::split_too, pending_, ambiguities_);
        if (routine.has_corners) {
            const bool has_corner =
                pending_.size() > first + 1 && pending_[first + 1].kind == Piece::Kind::corner;
            if (has_corner) std::swap(pending_[first], pending_[first + 1]);
            if (piece.kind != Piece::Kind::corner)
                pending_.push_back({Piece::Kind::decision, match, {}, Decision::stop});
        }
        std::reverse(pending_.begin() + static_cast<std::ptrdiff_t>(first), pending_.end());
    }

    const Network& network_;
    Splitter splitter_;
    Choices& choices_;
    Replayer<Listener> listener_;
    std::vector<Ambiguity>* ambiguities_;
    std::vector<Piece> pending_;  // the next one last
    std::vector<Open> open_;
};

}  // namespace grd

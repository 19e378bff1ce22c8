// Tells one derivation of a forest, from the root down and from left to right.
#pragma once

#include <cstddef>
#include <vector>

#include "runtime/tree/derivation_selector.hpp"

namespace grd {

// Decisions come in the order in which a generated parser needs them. It runs left recursion as a
// loop, so there those of the corner come first, and the loop ends with a stop.
class DerivationListener {
public:
    DerivationListener() = default;
    DerivationListener(const DerivationListener&) = delete;
    DerivationListener& operator=(const DerivationListener&) = delete;
    virtual ~DerivationListener() = default;

    virtual void open() = 0;
    virtual void close(RuleId rule) = 0;
    virtual void token(TerminalId terminal, Position to) = 0;
    virtual void decide(Decision decision) = 0;
    // The field of what has just ended, and the label of the open node.
    virtual void name(Naming naming) = 0;
    // Asked before each match below the root. If so, nothing inside the match is told.
    virtual bool takes_whole(const Match& match) = 0;

    // A listener that chooses among readings may put stretches in place of the pieces of a match,
    // which begin at `first`. When the turn of one comes, it says what to tell of the open `node`.
    virtual void mark_stretches(DerivationSelector& /*selector*/, const Match& /*match*/,
                                std::vector<Piece>& /*pieces*/, std::size_t /*first*/) {}
    virtual std::vector<Piece> resolve(const Piece& /*stretch*/, const Match& /*node*/) {
        return {};
    }
};

class Deriver {
public:
    explicit Deriver(const ForestInput& input) : network_(input.network), selector_(input) {}

    // Tells the derivation that `choices` names among those that go round no cycle. If
    // `ambiguities` is given, it gets every place where another would have gone another way. The
    // chart may have changed since the last call.
    void derive(const Match& root, Choices& choices, DerivationListener& listener,
                std::vector<Ambiguity>* ambiguities);
    // Tells a node with these children, and the preferred derivation of each.
    void derive(const Match& node, const std::vector<Piece>& children,
                DerivationListener& listener);

private:
    struct Open {
        Match match;
        std::size_t pieces_after;       // it closes when only so many are pending
        FieldId field = FieldId::none;  // of a tail
    };

    void tell_pending(Choices& choices, DerivationListener& listener,
                      std::vector<Ambiguity>* ambiguities);
    [[nodiscard]] std::vector<RoutineId> rules_over(const Match& match) const;
    void expand(const Piece& piece, Choices& choices, DerivationListener& listener,
                std::vector<Ambiguity>* ambiguities);

    const Network& network_;
    DerivationSelector selector_;
    std::vector<Piece> pending_;  // the next one last
    std::vector<Open> open_;
};

}  // namespace grd

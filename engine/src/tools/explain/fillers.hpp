// Reads a stretch of input that the grammar has no place for as a few items: `else : pass` as
// else_clause, and `as e` as 'as' NAME. Those are what a change might add.
#pragma once

#include <map>
#include <vector>

#include "tools/explain/plausibility.hpp"
#include "tools/explain/replay.hpp"

namespace grd::explaining {

struct Filler {
    NewItems items;
    // For each item, all the rules that match the same tokens.
    std::vector<const std::vector<RuleId>*> alike;
    Cost cost = 0;
};

class FillerFinder {
public:
    FillerFinder(const PointGraph& graph, Stepper& stepper, const Replay& replay,
                 const Plausibility& plausibility);

    // The few cheapest for each position at which one can end.
    [[nodiscard]] std::map<Position, std::vector<Filler>> from(Position start);

private:
    struct Piece {
        NewItem item;
        Position end;
        const std::vector<RuleId>* alike;
    };

    [[nodiscard]] const std::vector<Piece>& pieces_at(Position at);
    // By where their longest match ends.
    [[nodiscard]] std::map<Position, std::vector<RuleId>> rules_at(Position at);
    void add_rules(Position at, std::vector<Piece>& pieces);
    void add_new_literals(Position at, std::vector<Piece>& pieces) const;
    [[nodiscard]] bool is_new_literal(const std::string& text) const;

    const PointGraph& graph_;
    Stepper& stepper_;
    const TokenLine& line_;
    Position error_;
    const Plausibility& plausibility_;
    std::map<Position, std::vector<Piece>> pieces_;
    std::map<Position, std::map<Position, std::vector<RuleId>>> rules_;
    const std::vector<RuleId> no_rules_;
};

}  // namespace grd::explaining

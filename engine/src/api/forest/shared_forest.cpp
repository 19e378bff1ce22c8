#include "api/forest/shared_forest.hpp"

namespace grd {

SharedForest spell_out_forest(const ForestInput& input, const Match& root,
                              const Limit& most_nodes) {
    DerivationSelector selector(input);
    SharedForest forest{root};
    std::vector<Match> pending{root};
    std::size_t nodes = 0;
    while (!pending.empty()) {
        const auto [entry, is_new] = forest.families.try_emplace(pending.back());
        pending.pop_back();
        if (!is_new) continue;
        Choices choices;
        do {
            PackedNode& family = entry->second.emplace_back();
            selector.split(entry->first, choices, DerivationSelector::Tails::left_whole, family,
                           nullptr);
            std::erase_if(family,
                          [](const Piece& piece) { return piece.kind == Piece::Kind::decision; });
            for (const Piece& piece : family) {
                if (piece.kind != Piece::Kind::token && piece.kind != Piece::Kind::naming)
                    pending.push_back(piece.match);
            }
            nodes += family.size() + 1;
            most_nodes.check(nodes);
        } while (choices.advance());
    }
    return forest;
}

}  // namespace grd

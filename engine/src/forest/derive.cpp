#include "forest/derive.hpp"

namespace grd {
namespace {

class Deriver {
public:
    Deriver(const ForestInput& input, Choices& choices, TreeAssembler& tree,
            std::vector<Ambiguity>* ambiguities)
        : network_(input.network),
          splitter_(input),
          choices_(choices),
          tree_(tree),
          ambiguities_(ambiguities) {}

    void derive(const Match& root) {
        // A bracket makes no node, but a tree needs a root.
        if (!network_.routines[root.routine].is_rule) open(root, 0);
        expand(root);
        while (true) {
            while (!open_.empty() && open_.back().pieces_after == pending_.size()) close();
            if (pending_.empty()) return;
            const Piece piece = pending_.back();
            pending_.pop_back();
            switch (piece.kind) {
                case Piece::Kind::token:
                    tree_.token(piece.terminal, piece.match.from, piece.match.to);
                    break;
                case Piece::Kind::tail: open(piece.match, open_.back().pieces_after); break;
                case Piece::Kind::match: expand(piece.match); break;
            }
        }
    }

private:
    struct Open {
        Match match;
        std::size_t pieces_after;  // it closes when only so many are pending
    };

    void open(const Match& match, std::size_t pieces_after) {
        tree_.open(match.from);
        open_.push_back({match, pieces_after});
    }

    void close() {
        tree_.close(network_.routines[open_.back().match.routine].owner, open_.back().match.to);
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

    void expand(const Match& match) {
        const Routine& routine = network_.routines[match.routine];
        const std::size_t first_piece = pending_.size();
        if (routine.is_rule) open(match, first_piece);
        if (network_.recursion.cyclic(routine.owner))
            splitter_.avoid_cycles(match, rules_over(match));
        if (routine.endless && ambiguities_ != nullptr) {
            ambiguities_->push_back(
                {match, match.from, match.to, std::nullopt, routine.node, routine.node});
        }
        splitter_.split(match, choices_, Splitter::Tails::split_too, pending_, ambiguities_);
        std::reverse(pending_.begin() + static_cast<std::ptrdiff_t>(first_piece), pending_.end());
    }

    const Network& network_;
    Splitter splitter_;
    Choices& choices_;
    TreeAssembler& tree_;
    std::vector<Ambiguity>* ambiguities_;
    std::vector<Piece> pending_;  // the next one last
    std::vector<Open> open_;
};

}  // namespace

void derive_tree(const ForestInput& input, const Match& root, Choices& choices, TreeAssembler& tree,
                 std::vector<Ambiguity>* ambiguities) {
    Deriver(input, choices, tree, ambiguities).derive(root);
}

}  // namespace grd

// Hopcroft's algorithm. Moves into the dead state, which are most of a scanner's, are never
// looked at: the block that holds the dead state is the one that never serves as a splitter.
#include <algorithm>
#include <map>

#include "compile/scan/dfa.hpp"

namespace grd {
namespace {

using Block = std::uint32_t;

struct MoveIn {
    CharacterClass character;
    Dfa::State from;
    friend auto operator<=>(MoveIn, MoveIn) = default;
};

// The states of each block lie together in `order_`, its marked ones first.
class Partition {
public:
    explicit Partition(std::size_t states)
        : order_(states), place_(states), block_(states), ranges_{{0, 0, states}} {
        for (Dfa::State state = 0; state < states; ++state) place_[state] = order_[state] = state;
    }

    [[nodiscard]] Block block_of(Dfa::State state) const { return block_[state]; }
    [[nodiscard]] Block blocks() const { return size32(ranges_); }
    [[nodiscard]] std::span<const Dfa::State> members(Block block) const {
        return std::span(order_).subspan(ranges_[block].begin,
                                         ranges_[block].end - ranges_[block].begin);
    }

    void mark(Dfa::State state) {
        Range& range = ranges_[block_[state]];
        if (range.marked_end == range.begin) touched_.push_back(block_[state]);
        const Dfa::State displaced = order_[range.marked_end++];
        std::swap(order_[place_[state]], order_[place_[displaced]]);
        std::swap(place_[state], place_[displaced]);
    }

    // Splits each block by its marks. The new block is the smaller part, except that block 0 keeps
    // its unmarked states, and with them the dead one.
    void split() {
        for (const Block block : touched_) {
            const Range range = ranges_[block];
            ranges_[block].marked_end = range.begin;
            if (range.marked_end == range.end) continue;
            Range leaving{range.begin, range.begin, range.marked_end};
            Range staying{range.marked_end, range.marked_end, range.end};
            if (block != 0 && leaving.end - leaving.begin > staying.end - staying.begin) {
                std::swap(leaving, staying);
            }
            ranges_[block] = staying;
            ranges_.push_back(leaving);
            for (const Dfa::State state : members(blocks() - 1)) block_[state] = blocks() - 1;
        }
        touched_.clear();
    }

private:
    struct Range {
        std::size_t begin;
        std::size_t marked_end;
        std::size_t end;
    };

    std::vector<Dfa::State> order_;
    std::vector<std::size_t> place_;
    std::vector<Block> block_;
    std::vector<Range> ranges_;
    std::vector<Block> touched_;
};

Partition equivalent_states(const Dfa& dfa) {
    std::vector<std::vector<MoveIn>> moves_into(dfa.size());
    std::map<std::uint32_t, std::vector<Dfa::State>> accepting;
    for (Dfa::State state = 0; state < dfa.size(); ++state) {
        if (const auto pattern = dfa.accepts[state]) accepting[*pattern].push_back(state);
        for (CharacterClass character = 0; character < dfa.classes; ++character) {
            const Dfa::State next = dfa.next(state, character);
            if (next != Dfa::dead) moves_into[next].push_back({character, state});
        }
    }
    Partition partition(dfa.size());
    for (const auto& [pattern, states] : accepting) {
        for (const Dfa::State state : states) partition.mark(state);
        partition.split();
    }
    std::vector<MoveIn> moves;
    for (Block splitter = 1; splitter < partition.blocks(); ++splitter) {
        moves.clear();
        for (const Dfa::State state : partition.members(splitter)) {
            moves.insert(moves.end(), moves_into[state].begin(), moves_into[state].end());
        }
        std::ranges::sort(moves);
        for (std::size_t i = 0; i < moves.size(); ++i) {
            partition.mark(moves[i].from);
            if (i + 1 == moves.size() || moves[i + 1].character != moves[i].character) {
                partition.split();
            }
        }
    }
    return partition;
}

}  // namespace

Dfa minimised(const Dfa& dfa) {
    const Partition partition = equivalent_states(dfa);
    Dfa smallest{.classes = dfa.classes};
    for (const Dfa::State start : dfa.starts) smallest.starts.push_back(partition.block_of(start));
    for (Block block = 0; block < partition.blocks(); ++block) {
        const Dfa::State member = partition.members(block).front();
        smallest.accepts.push_back(dfa.accepts[member]);
        for (CharacterClass character = 0; character < dfa.classes; ++character) {
            smallest.moves.push_back(partition.block_of(dfa.next(member, character)));
        }
    }
    return smallest;
}

}  // namespace grd

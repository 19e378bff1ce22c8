// The paths through a routine that consume nothing, and what each of them adds to a tree.
//
// Between two transitions a derivation takes such a path: into an alternate, out of a loop, over a
// call that matches nothing. They depend on the grammar and, through guards, on the next token.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "runtime/parse/closure.hpp"
#include "runtime/tree/tree_writer.hpp"

namespace grd {

// One call of a TreeWriter.
struct Instruction {
    enum class Kind : std::uint8_t {
        end,
        token,
        nest,
        close,
        open,
        open_tail,
        dissolve,
        decide,
        field,
        label
    };

    Kind kind = Kind::end;
    std::uint32_t operand = 0;      // a symbol, a decision, a field or a label
    Naming naming{};                // of the node or token that it makes
    bool is_labelled_late = false;  // as its routine is
};
using Instructions = std::vector<Instruction>;

// Appends what follows the item of a slot: its field, and the label of an alternate that it ends.
void spell_naming(Naming naming, Instructions& code);

// All the paths from one place, as a tree that notes where a second path joins it.
class EmptyPaths {
public:
    static constexpr std::uint32_t none = unbounded;

    // Whether a tail call is a jump, as it is after a token, or a left corner, as at the origin.
    enum class Tails : std::uint8_t { jump, wait };

    struct Vertex {
        SlotId slot;
        Rounds rounds;
        std::uint32_t parent = none;
        Decision decision = no_id<Decision>;  // on the edge from the parent
        LabelId label = LabelId::none;        // likewise
        bool has_second_path = false;
    };

    EmptyPaths(const Network& network, SlotId slot, Rounds rounds, TokenId next, Tails tails);

    // `none` if no path leads there.
    [[nodiscard]] std::uint32_t find(SlotId slot, Rounds rounds) const;
    [[nodiscard]] const Vertex& operator[](std::uint32_t vertex) const { return vertices_[vertex]; }
    // The vertices that stand at a call.
    [[nodiscard]] const std::vector<std::uint32_t>& calls() const { return calls_; }
    [[nodiscard]] TokenId next() const { return next_; }
    [[nodiscard]] Tails tails() const { return tails_; }
    [[nodiscard]] std::size_t size() const { return vertices_.size(); }

private:
    using Key = std::pair<SlotId, std::uint64_t>;

    void follow(const Network& network, std::uint32_t from);
    void follow_counter(const Network& network, std::uint32_t from);
    void add(const Vertex& vertex);

    TokenId next_;
    Tails tails_;
    std::vector<Vertex> vertices_;
    std::map<Key, std::uint32_t> index_;
    std::vector<std::uint32_t> calls_;
};

// Finds each EmptyPaths once, and spells its paths out.
class EmptyPathCache {
public:
    EmptyPathCache(const Network& network, Decisions decisions)
        : network_(network), decisions_(decisions) {}

    [[nodiscard]] const EmptyPaths& from(SlotId slot, Rounds rounds, TokenId next,
                                         EmptyPaths::Tails tails);

    // Appends what the path to the vertex adds to a tree. Returns false unless that is the only
    // derivation, and a small one.
    [[nodiscard]] bool spell(const EmptyPaths& paths, std::uint32_t vertex, Instructions& code,
                             std::size_t depth = 0);
    // The same for the end of a routine, which was called as a corner or not.
    [[nodiscard]] bool spell_end(RoutineId id, bool is_corner, Instructions& code) const;

    [[nodiscard]] std::size_t bytes() const { return bytes_; }

private:
    [[nodiscard]] bool spell_empty_match(const Slot& call, TokenId next, Instructions& code,
                                         std::size_t depth);
    void spell_decision(Decision decision, Instructions& code) const;

    const Network& network_;
    Decisions decisions_;
    std::map<std::tuple<SlotId, std::uint64_t, TokenId, EmptyPaths::Tails>, EmptyPaths> known_;
    std::size_t bytes_ = 0;
};

}  // namespace grd

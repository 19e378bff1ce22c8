// Recognises in linear time with a grammar whose folded calls are written out in their callers.
//
// A *place* is a slot together with the folded calls that are open around it, back to the nearest
// determined call. Folded recursion is a loop, so a grammar has finitely many places. A *node* is a
// place at a position, and is made once, whichever calls reach it. When a determined call ends,
// that end is passed back along the edges to every call that led there, and their callers go on.
// The call has one end at most, so each edge is passed once.
//
// The proof only bounds the time: a node that did have several ends would pass each of them back.
//
// Cost: the places that are reached at each position, and two words for each node and edge.
#pragma once

#include <cstdint>
#include <map>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "runtime/parse/fold.hpp"
#include "runtime/parse/tables.hpp"
#include "support/by_position.hpp"
#include "support/meter.hpp"

namespace grd {

// The parts of the grammar that some derivation of an input uses, by position.
class LiveParts {
public:
    // Whether one of the items, which are sorted, takes the token at the position.
    [[nodiscard]] bool shifts(const std::vector<Item>& items, Position at) const;
    [[nodiscard]] bool ends(const Routines& routines, Position at) const;

private:
    friend class FoldedRecogniser;

    // The routines of one loop end together, so one of them stands for all.
    IdVector<RoutineId, RoutineId> leaders_;
    ByPosition<SlotId> terminals_;
    ByPosition<RoutineId> ends_;
};

class FoldedRecogniser {
public:
    // `tokens` ends with `end_of_input` or `no_token`. The meter may be null.
    FoldedRecogniser(const Network& network, Slice<FoldedCall> folds, Slice<TokenId> tokens,
                     Meter* meter);

    [[nodiscard]] bool accepted() const { return accepting_ != no_id<NodeIndex>; }
    // The furthest position that any place reached.
    [[nodiscard]] Position furthest() const { return at_; }
    // Only for a sentence.
    [[nodiscard]] LiveParts live_parts() const;
    // The calls that met `no_token`, innermost first, as states of the tables.
    [[nodiscard]] std::vector<State> stopped(Tables& tables) const;
    // Whether the start rule ends at the furthest position.
    [[nodiscard]] bool ends_there() const { return at_ > 0 && nodes_[NodeIndex{}].end == at_; }

private:
    enum class ContextId : std::uint32_t {};
    enum class PlaceId : std::uint32_t {};
    enum class NodeIndex : std::uint32_t {};
    enum class EdgeIndex : std::uint32_t {};

    // What is running, and what happens when it ends.
    struct Context {
        enum class Kind : std::uint8_t {
            determined,  // the end is passed back to the callers
            folded,      // `outer` goes on at `back`
            corner,      // of the left recursion that `outer` has entered
        };

        Kind kind = Kind::determined;
        RoutineId routine{};
        ContextId outer{};
        SlotId back{};
        Rounds rounds{};
    };
    struct Place {
        SlotId slot{};  // none for the node that stands for a determined call
        ContextId context{};
        Rounds rounds{};
        // The innermost call has consumed nothing. It cannot end, since callers step over an empty
        // match themselves.
        bool is_fresh = false;

        bool operator==(const Place& other) const {
            return slot == other.slot && context == other.context &&
                   rounds.bits() == other.rounds.bits() && is_fresh == other.is_fresh;
        }
    };
    struct HashPlace {
        std::size_t operator()(const Place& place) const;
    };
    struct GraphNode {
        PlaceId place;
        EdgeIndex first_in = no_id<EdgeIndex>;
        Position end = 0;  // the last that was passed back through it; no call ends at 0
    };
    struct GraphEdge {
        NodeIndex from;
        EdgeIndex next_in;
    };

    void learn(Slice<FoldedCall> folds);
    [[nodiscard]] bool is_determined(SlotId call) const;
    [[nodiscard]] bool may_return(SetId follow) const;
    ContextId context_for(const Context& context);
    NodeIndex node_for(const Place& place);
    NodeIndex go(NodeIndex from, const Place& to);
    void run();
    void follow(NodeIndex node);
    void follow_call(NodeIndex node, const Place& place);
    void enter(NodeIndex from, ContextId context);
    void follow_end(NodeIndex node, const Place& place);
    void pass_back(NodeIndex node, NodeIndex last);
    void resume(NodeIndex caller, NodeIndex last);
    [[nodiscard]] const Place& place_of(NodeIndex node) const {
        return places_[nodes_[node].place];
    }
    [[nodiscard]] std::vector<bool> live_nodes() const;

    const Network& network_;
    Slice<TokenId> tokens_;
    Meter* meter_;

    std::map<SlotId, Fold> folds_;
    IdVector<RoutineId, RoutineId> leaders_;
    IdVector<RoutineId, Routines> left_classes_;               // by leader
    IdVector<RoutineId, std::vector<FoldedCall>> left_calls_;  // by callee
    IdVector<RoutineId, std::vector<SetId>> stops_;            // of its determined calls

    IdVector<ContextId, Context> contexts_;
    std::map<std::tuple<Context::Kind, RoutineId, ContextId, SlotId, std::uint64_t>, ContextId>
        context_ids_;
    IdVector<PlaceId, Place> places_;
    std::unordered_map<Place, PlaceId, HashPlace> place_ids_;
    IdVector<PlaceId, NodeIndex> latest_;  // the place's last node

    IdVector<NodeIndex, GraphNode> nodes_;
    IdVector<EdgeIndex, GraphEdge> edges_;
    std::vector<std::uint32_t> first_nodes_;  // by position
    // For an edge over a determined call, the last node of the call. In rising order.
    std::vector<std::pair<EdgeIndex, NodeIndex>> returns_;
    // The nodes that an end at this position has yet to pass, each with the last node of its call.
    std::vector<std::pair<NodeIndex, NodeIndex>> passing_;
    std::map<ContextId, NodeIndex> last_nodes_;  // of the calls that end at this position
    std::vector<NodeIndex> shifting_;
    Position at_ = 0;
    NodeIndex accepting_ = no_id<NodeIndex>;
};

}  // namespace grd

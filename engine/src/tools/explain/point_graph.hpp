// The grammar as a graph of *points*, which a change can be spliced into and taken out of again.
//
// The interpreter's network shares a slot between all the places that go on alike, and its tables
// belong to one grammar. Here each place between two items has a point to itself, so a change at
// the end of one alternate is not one at the end of all. Alternates that match no input are kept,
// since the fault may be in them.
//
// A repeat that needs a counter is a *part* of its own, as a rule is. Cost: linear in the graph.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/sets/token_set.hpp"
#include "runtime/parse/permutation.hpp"

namespace grd::explaining {

enum class PointId : std::uint32_t {};
enum class PartId : std::uint32_t {};  // a rule's part has the rule's number

struct Point {
    enum class Kind : std::uint8_t {
        end,
        terminal,
        call,
        fork,
        counter,  // its arcs are the first round, a later one, and stopping
        member,   // lets the member `number` of a permutation pass, or not
        guard,    // bars the set `number`
        text,     // takes a token of `number` bytes where the input goes on with the splice's text
        report,   // a part that was asked for has ended
    };

    Kind kind = Kind::fork;
    bool may_end = false;    // its part can end from here without a token
    bool only_ends = false;  // and can do nothing else
    PointId next = no_id<PointId>;
    PointId spliced = no_id<PointId>;  // one more way to go on
    PartId part{};                     // the callee of a call, and otherwise its own
    std::uint32_t number = 0;
    std::uint32_t first_arc = 0;  // of a text, its own number among the texts
    std::uint32_t arc_count = 0;
    // It stands before this item, or at the end of this sequence, or inside this bracket.
    NodeId node = no_id<NodeId>;
    NodeId item_before = no_id<NodeId>;  // the terminal or call that leads to it
    TokenSet first;                      // what can be read next in its part
};

struct Part {
    PointId start{};
    PointId end{};
    PointId asked{};  // calls it, and then reports
    NodeId node{};    // a rule's body, or a repeat
    std::uint32_t min = 1;
    std::uint32_t max = 1;
    std::optional<Permutation> permutation;
};

// The points just before and just after a node.
struct Ends {
    PointId in = no_id<PointId>;
    PointId out = no_id<PointId>;
};

class PointGraph {
public:
    explicit PointGraph(const GrammarGraph& grammar);

    const GrammarGraph& graph;
    IdVector<PointId, Point> points;
    IdVector<PartId, Part> parts;
    std::vector<PointId> arcs;
    std::vector<TokenSet> barred;
    std::vector<std::string> texts;  // of the splice
    IdVector<NodeId, Ends> ends;

    // The points that can come just after this one in its part.
    [[nodiscard]] std::vector<PointId> successors(PointId id) const;
    // Whether it can be passed without a token, if guards allow.
    [[nodiscard]] bool can_be_passed(const Point& point) const;
    [[nodiscard]] const Point& start_of(PartId part) const { return points[parts[part].start]; }
    [[nodiscard]] TokenSet tokens_of(TerminalId terminal) const;

    [[nodiscard]] RuleId rule_of(PartId part) const { return graph.nodes[parts[part].node].owner; }
    // Not a counted repeat, nor the spelling of a terminal.
    [[nodiscard]] bool is_authors_rule(PartId part) const {
        return index_of(part) < graph.rules.size() && !graph.rules[rule_of(part)].spells;
    }

private:
    PointId add(Point::Kind kind, NodeId node, PartId part, PointId next = no_id<PointId>);
    void set_arcs(PointId point, const std::vector<PointId>& targets);
    PartId add_part(NodeId node);
    void add_alternates(NodeId choice, PointId in, PointId out, PartId part);
    PointId add_item(NodeId id, PointId next, PartId part);
    PointId add_repeat(NodeId id, PointId next, PartId part);
    PartId add_counted(NodeId id);
    void find_endings();
    void find_first();
};

[[nodiscard]] inline PartId part_of(RuleId rule) {
    return static_cast<PartId>(rule);
}

}  // namespace grd::explaining

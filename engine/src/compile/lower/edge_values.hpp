// Questions about a derivation that the first item with an answer decides, going from one end.
//
// "Does it end with a call of e?" is one. An empty item has no answer and is passed over, and any
// other says yes or no. "Which level has it?" is another, where only a token with a level answers.
// For `'return' [ e ]`, from the right, the first question has the values {yes, no}.
//
// Cost: a walk of the node, and a fixed point over the rules that the question looks into.
#pragma once

#include <boost/container/flat_set.hpp>

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "grammar/graph.hpp"

namespace grd {

enum class Side : std::uint8_t { left, right };

enum class EdgeValue : std::uint32_t { none };
using EdgeValueSet = boost::container::flat_set<EdgeValue>;

struct EdgeQuestion {
    Side side = Side::left;
    // An item's answer, or nothing to look inside it. A terminal must have one.
    std::function<std::optional<EdgeValue>(const GrammarGraph&, NodeId)> answer;
    // An alternate's own answer, which comes before those of its items.
    std::function<EdgeValue(const Node&)> own_answer = [](const Node&) { return EdgeValue::none; };
    // No question looks inside a permutation, which could not be split. This is its answer unless
    // it is empty.
    EdgeValue of_permutation = EdgeValue::none;
};

class EdgeValues {
public:
    EdgeValues(const GrammarGraph& graph, EdgeQuestion question)
        : graph_(graph), question_(std::move(question)) {}

    [[nodiscard]] const EdgeQuestion& question() const { return question_; }
    // The children of a sequence, from the question's side.
    [[nodiscard]] NodeList in_order(NodeId sequence) const;

    // The values of all its derivations.
    [[nodiscard]] EdgeValueSet of(NodeId node) { return of(std::span(&node, 1)); }
    [[nodiscard]] EdgeValueSet of(std::span<const NodeId> items_in_order);
    // The first item that does not always pass the question on.
    [[nodiscard]] std::optional<NodeId> deciding_item(NodeId sequence);

private:
    [[nodiscard]] EdgeValueSet known_of(NodeId id);
    [[nodiscard]] EdgeValueSet known_of(std::span<const NodeId> items_in_order);

    struct RuleValues {
        EdgeValueSet values;
        std::set<RuleId> users;
    };

    const GrammarGraph& graph_;
    EdgeQuestion question_;
    std::map<RuleId, RuleValues> rules_;
    std::set<RuleId> stale_;
    std::optional<RuleId> user_;  // the rule whose values are being worked out
};

}  // namespace grd

// What each `item:name` is to the actions. It is always a field of the tree. It is a variable too
// if an action can use its value, and has a *match* if an action says `@name`.
#pragma once

#include <map>
#include <set>
#include <string>

#include "grammar/graph.hpp"

namespace grd {

// What follows the `@` for the match of a rule so far.
inline constexpr std::string_view whole_match = "$";

// RDP's semantic rule: one alternate of actions alone, with no result and no types. It is a macro
// there, and so can name its caller's variables.
[[nodiscard]] bool is_semantic_rule(const GrammarGraph& graph, RuleId id);
// The author's code that an item runs.
[[nodiscard]] std::string code_of(const GrammarGraph& graph, const Node& item);

class Bindings {
public:
    explicit Bindings(const GrammarGraph& graph);

    // Empty if the item's value is not kept.
    [[nodiscard]] const std::string& variable(NodeId item) const;
    // The names after an `@` in the alternate of a rule that holds the node, or is it.
    [[nodiscard]] const std::set<std::string>& matches_read(NodeId node) const;
    [[nodiscard]] bool reads_matches(RuleId rule) const { return reading_rules_.contains(rule); }

    // Reports each `@name` that names no item, and each result that cannot be given.
    void check(Diagnostics& diagnostics) const;

private:
    // Of an alternate as it was written, which precedence may have split.
    struct Alternate {
        std::map<std::string, std::uint32_t> last_mentions;  // as offsets in the grammar
        bool may_use_macro = false;                          // which can mention anything
        std::set<std::string> matches_read;
        std::map<std::string, NodeId> first_bindings;
    };

    [[nodiscard]] NodeId written_alternate(NodeId node) const;
    void note(NodeId id);
    [[nodiscard]] std::string type_of(const Node& item) const;
    [[nodiscard]] bool is_declared_by_rule(const Node& item) const;
    [[nodiscard]] bool is_variable(NodeId id) const;

    const GrammarGraph& graph_;
    std::map<NodeId, Alternate> alternates_;
    std::set<NodeId> variables_;
    std::set<RuleId> reading_rules_;
};

}  // namespace grd

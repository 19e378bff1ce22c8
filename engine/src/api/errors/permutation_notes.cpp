#include "api/errors/permutation_notes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "analysis/describe.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

// Also those of the permutations that could begin here.
std::vector<Item> permuting_items(const Tables& tables, const std::vector<State>& states) {
    const Network& network = tables.network();
    std::vector<Item> items;
    Routines callees;
    for (const State state : states) {
        const Closure& closure = tables.closure(state);
        items.insert(items.end(), closure.permuting.begin(), closure.permuting.end());
        for (const Item& item : closure.items) {
            if (network.slots[item.slot].is_call())
                callees.push_back(network.slots[item.slot].routine);
        }
    }
    LeftCorners corners;
    const Closure opened = ClosureBuilder(network).open(callees, corners, network.no_token);
    items.insert(items.end(), opened.permuting.begin(), opened.permuting.end());
    return items;
}

MemberSet members_beginning_with(const Analysis& analysis, NodeId permutation, TokenId token) {
    const NodeList& members = analysis.graph.alternates(permutation);
    MemberSet found = 0;
    for (std::size_t member = 0; member < members.size(); ++member) {
        if (analysis.sets.first(members[member]).contains(token)) found |= bit_of_member(member);
    }
    return found;
}

std::string names_of_members(const GrammarGraph& graph, NodeId permutation, MemberSet set,
                             const char* conjunction) {
    constexpr std::size_t most_shown = 8;
    const NodeList& members = graph.alternates(permutation);
    std::vector<std::string> names;
    for (std::size_t member = 0; member < members.size(); ++member) {
        if ((set & bit_of_member(member)) != 0)
            names.push_back(briefly(graph, graph.nodes[members[member]].children[0]));
    }
    return listed(std::move(names), conjunction, most_shown);
}

// `found` stands at the error, and `next` after it.
std::vector<std::string> notes_on_members(const Analysis& analysis, const Tables& tables,
                                          const std::vector<State>& states, TokenId found,
                                          TokenId next) {
    const Network& network = tables.network();
    const GrammarGraph& graph = analysis.graph;

    // Where the members can be read in several ways, only what all of those lack is missing.
    std::map<NodeId, MemberSet> missing;
    for (const Item& item : permuting_items(tables, states)) {
        const Slot& slot = network.slots[item.slot];
        const Routine& routine = network.routines[slot.routine];
        const Permutation& permutation = network.permutations[routine.permutation];
        const MemberSet seen = item.rounds.seen();
        const auto separator = graph.nodes[routine.node].separator();
        const bool is_before_separator = separator && slot.kind == Slot::Kind::counter;
        if (!is_before_separator || analysis.sets.first(*separator).contains(found)) {
            const MemberSet again =
                members_beginning_with(analysis, routine.node, is_before_separator ? next : found) &
                ~permutation.allowed(seen);
            if (again != 0)
                return {fmt::format("{} is repeated; {} takes it only once",
                                    names_of_members(graph, routine.node, again, "or"),
                                    graph.rules[routine.owner].name)};
        }
        if (seen != 0 || network.contains(routine.follow, found))
            missing.try_emplace(routine.node, permutation.required).first->second &= ~seen;
    }
    std::vector<std::string> notes;
    for (const auto& [node, members] : missing) {
        if (members == 0) continue;
        std::string note =
            fmt::format("{} {} missing from {}", names_of_members(graph, node, members, "and"),
                        count_of_members(members) == 1 ? "is" : "are",
                        graph.rules[graph.nodes[node].owner].name);
        if (std::ranges::count(notes, note) == 0) notes.push_back(std::move(note));
    }
    return notes;
}

}  // namespace

void note_members(const Analysis& analysis, const Tables& tables, const std::vector<State>& states,
                  const Tokens& tokens, Position at, Diagnostic& error) {
    const TokenId none = tables.network().no_token;
    if (tables.network().permutations.empty() || tokens.kinds[at] == none) return;
    const TokenId next = at + 1 < tokens.count() ? tokens.kinds[at + 1] : end_of_input;
    for (std::string& note : notes_on_members(analysis, tables, states, tokens.kinds[at],
                                              next == none ? end_of_input : next))
        error.notes.push_back({std::move(note)});
}

}  // namespace grd

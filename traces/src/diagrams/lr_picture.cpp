#include "diagrams/lr_picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "text/wording.hpp"

namespace grd {

Picture picture_of(const LrTable& table) {
    constexpr std::size_t most_lookaheads = 8;
    const LrGrammar& grammar = table.grammar();
    const LrAutomaton& automaton = table.automaton();
    const auto line_for = [&](LrItem item) {
        std::vector<std::string> strings;
        for (const AheadId ahead : automaton.lookaheads.members(item.ahead))
            strings.push_back(names_of(grammar.graph, automaton.lookaheads.tokens_of(ahead)));
        return grammar.item_text(item.dot) +
               (automaton.k == 0 ? ""
                                 : "   on " + listed(std::move(strings), "or", most_lookaheads));
    };
    Picture picture{.title = table.title() + " automaton", .is_sideways = true};
    for (const LrStateId id : automaton.states.ids()) {
        const LrState& state = automaton.states[id];
        Picture::Node node{{fmt::format("state {}", index_of(id))}};
        for (const LrItem item : state.kernel) node.lines.push_back(line_for(item));
        for (const LrItem item : state.actors) {
            const DottedRule& dotted = grammar.flat[item.dot];
            if (!dotted.at_end()) continue;
            node.tone = Picture::Tone::rule;
            if (dotted.production == item.dot) node.lines.push_back(line_for(item));
        }
        if (std::ranges::binary_search(table.conflicted_states(), id)) {
            node.tone = Picture::Tone::failed;
            node.lines[0] += ": conflict";
        }
        picture.add(std::move(node));
        for (const auto [label, target] : state.moves)
            picture.edges.push_back(
                {index_of(id), index_of(target), false, grammar.name_of(label)});
    }
    return picture;
}

}  // namespace grd

#include "compile/lower/rebuilder.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "notation/bnf/printer.hpp"
#include "text/wording.hpp"

namespace grd {

Guard guard_against(const GrammarGraph& graph, const std::vector<TokenId>& tokens) {
    if (graph.scannerless) {
        CodePointSet characters;
        for (const TokenId token : tokens) characters.add(graph.token_characters[token]);
        return {{}, tokens, "!/" + characters.as_class() + "/"};
    }
    const Spacing spacing = spacing_of(graph.terminals);
    const auto text_after = [&](Gap gap) {
        std::vector<std::string> texts;
        for (const Terminal& terminal : graph.terminals) {
            if (!terminal.skipped && !terminal.spelling.empty() &&
                std::ranges::binary_search(tokens, spacing.copy_of(terminal.own_token, gap)))
                texts.push_back(bnf::write_terminal(terminal));
        }
        if (texts.empty() && spacing.matters()) return std::string("#");
        return texts.size() == 1 ? "!" + texts[0] : "!( " + joined(texts, " | ") + " )";
    };
    const std::string adjacent = text_after(Gap::none);
    const std::string spaced = text_after(Gap::space);
    const std::string broken = text_after(Gap::line_break);
    if (adjacent == spaced && broken == spaced) return {{}, tokens, spaced};
    if (broken == spaced) return {{}, tokens, "( ~ " + adjacent + " | !~ " + spaced + " )"};
    const std::string same_line = adjacent == spaced
                                      ? "!LINE_BREAK " + spaced
                                      : "~ " + adjacent + " | !~ !LINE_BREAK " + spaced;
    return {{}, tokens, "( " + same_line + " | LINE_BREAK " + broken + " )"};
}

NodeId Rebuilder::or_guarded_stop(NodeId repeat, NodeId guard) {
    Node group = to.nodes[repeat];
    NodeList stopping{guard};
    if (const auto action = annotations_of(group).action) {
        stopping.push_back(to.add_node(NodeKind::action, {}, group.where));
        to.annotate(stopping.back(), [&](Annotations& own) { own.action = action; });
        annotate(group, [](Annotations& own) { own.action.reset(); });
    }
    Node& rounds = to.nodes[repeat];
    rounds.min = 1;
    rounds.opening = rounds.closing = {};
    rounds.annotations.reset();
    if (group.max == 1 && !group.is_permutation && !group.separator()) {
        group.children = std::exchange(to.nodes[rounds.children[0]].children, {});
        rounds.children.clear();
    } else {
        group.children = {to.add_node(NodeKind::sequence, {repeat}, group.where)};
    }
    group.children.push_back(to.add_node(NodeKind::sequence, std::move(stopping), group.where));
    group.kind = NodeKind::choice;
    group.min = group.max = 1;
    group.is_permutation = false;
    return to.add_node(std::move(group));
}

}  // namespace grd

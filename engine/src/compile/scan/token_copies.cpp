#include "compile/scan/token_copies.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "support/sorted.hpp"

namespace grd {
namespace {

bool tells_from_space(const GrammarGraph& graph, Gap gap) {
    return std::ranges::any_of(graph.nodes, [&](const Node& node) {
        const Guard* guard = node.guard();
        return guard != nullptr &&
               std::ranges::count(guard->gaps, gap) != std::ranges::count(guard->gaps, Gap::space);
    });
}

}  // namespace

void add_token_copies(GrammarGraph& graph) {
    if (spacing_of(graph.terminals).matters()) return;
    const std::uint32_t count = size32(graph.token_names) - 1;
    const auto add_block = [&](Gap gap) -> std::uint32_t {
        if (!tells_from_space(graph, gap)) return 0;
        for (std::uint32_t token = 1; token <= count; ++token)
            graph.add_token(graph.token_names[static_cast<TokenId>(token)]);
        return size32(graph.token_names) - 1 - count;
    };
    const Spacing spacing{add_block(Gap::none), add_block(Gap::line_break)};
    if (!spacing.matters()) return;
    for (Terminal& terminal : graph.terminals) {
        terminal.spacing = spacing;
        for (const TokenId token : std::vector(terminal.tokens)) {
            for (const Gap gap : {Gap::none, Gap::line_break})
                terminal.tokens.push_back(spacing.copy_of(token, gap));
        }
        sort_and_deduplicate(terminal.tokens);
    }
}

std::size_t plain_token_count(const GrammarGraph& graph) {
    const Spacing spacing = spacing_of(graph.terminals);
    if (!spacing.matters()) return graph.token_names.size() - 1;
    return spacing.adjacent != 0 ? spacing.adjacent : spacing.after_line_break;
}

std::string name_with_gap(const GrammarGraph& graph, TokenId token) {
    const Gap gap = spacing_of(graph.terminals).gap_before(token);
    const std::string& name = graph.token_names[token];
    if (token == end_of_input || gap == Gap::space) return name;
    return (gap == Gap::none ? "~" : "LINE_BREAK ") + name;
}

}  // namespace grd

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

}  // namespace grd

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
    std::vector<std::string> texts;
    for (const Terminal& terminal : graph.terminals) {
        if (!terminal.skipped && !terminal.spelling.empty() &&
            std::ranges::binary_search(tokens, terminal.own_token))
            texts.push_back(bnf::write_terminal(terminal));
    }
    return {{}, tokens, texts.size() == 1 ? "!" + texts[0] : "!( " + joined(texts, " | ") + " )"};
}

}  // namespace grd

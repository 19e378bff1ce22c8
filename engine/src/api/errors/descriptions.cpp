#include "api/errors/descriptions.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace grd {

std::vector<std::string_view> rule_descriptions(const GrammarGraph& graph) {
    std::vector<std::string_view> texts;
    for (const RuleId id : graph.rules.ids()) {
        const Rule& rule = graph.rules[graph.original(id)];
        const std::string& text =
            rule.spells ? graph.terminals[*rule.spells].description : rule.description;
        if (text.empty()) continue;
        texts.resize(index_of(id));
        texts.emplace_back(text);
    }
    return texts;
}

std::vector<std::string_view> terminal_descriptions(const GrammarGraph& graph) {
    std::vector<std::string_view> texts;
    for (const TerminalId id : graph.terminals.ids()) {
        if (graph.terminals[id].description.empty()) continue;
        texts.resize(index_of(id));
        texts.emplace_back(graph.terminals[id].description);
    }
    return texts;
}

std::string token_in_words(const GrammarGraph& graph, const std::string& name) {
    for (const Terminal& terminal : graph.terminals) {
        if (!terminal.description.empty() && terminal.name == name) return terminal.description;
    }
    return name;
}

std::string without_article(const std::string& description) {
    for (const std::string_view article : {"a ", "an ", "the "}) {
        if (description.starts_with(article)) return description.substr(article.size());
    }
    return description;
}

}  // namespace grd

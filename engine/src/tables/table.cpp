#include "tables/table.hpp"

#include <fmt/format.h>

#include <map>
#include <set>
#include <string>

namespace grd {

std::string names_of(const GrammarGraph& graph, const Sentence& tokens) {
    std::string text;
    for (const TokenId token : tokens) text += (text.empty() ? "" : " ") + graph.token_names[token];
    return text;
}

std::string unused_name(const std::string& stem, std::set<std::string>& taken,
                        std::size_t& suffix) {
    while (true) {
        std::string name = fmt::format("{}_{}", stem, ++suffix);
        if (taken.insert(name).second) return name;
    }
}

IdVector<RuleId, std::string> distinct_rule_names(const GrammarGraph& graph,
                                                  std::set<std::string>& taken) {
    taken.insert(graph.token_names.begin(), graph.token_names.end());
    for (const Rule& rule : graph.rules) {
        if (!rule.is_hidden()) taken.insert(rule.name);
    }
    IdVector<RuleId, std::string> names;
    std::map<std::string, std::size_t> suffixes;
    for (const Rule& rule : graph.rules)
        names.add(rule.is_hidden() ? unused_name(rule.name, taken, suffixes[rule.name])
                                   : rule.name);
    return names;
}

}  // namespace grd

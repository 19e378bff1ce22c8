#include "tools/table/table.hpp"

#include <fmt/format.h>

#include <map>
#include <set>
#include <string>

#include "compile/scan/token_copies.hpp"

namespace grd {

std::string names_of(const GrammarGraph& graph, const Sentence& tokens) {
    std::string text;
    for (const TokenId token : tokens)
        text += (text.empty() ? "" : " ") + name_with_gap(graph, token);
    return text;
}

IdVector<RuleId, std::string> distinct_rule_names(const GrammarGraph& graph, UniqueNames& taken) {
    for (const std::string& name : graph.token_names) taken.reserve(name);
    for (const Rule& rule : graph.rules) {
        if (!rule.is_hidden()) taken.reserve(rule.name);
    }
    IdVector<RuleId, std::string> names;
    for (const Rule& rule : graph.rules)
        names.add(rule.is_hidden() ? taken.numbered(rule.name) : rule.name);
    return names;
}

}  // namespace grd

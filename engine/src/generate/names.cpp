#include "generate/names.hpp"

#include <fmt/core.h>

#include "scan/scanner.hpp"

namespace grd {
namespace {

class UniqueWords {
public:
    std::string like(const std::string& wanted) {
        std::string word = wanted;
        for (std::size_t& number = suffixes_[wanted]; !taken_.insert(word).second;)
            word = fmt::format("{}_{}", wanted, ++number + 1);
        return word;
    }

private:
    std::set<std::string> taken_;
    std::map<std::string, std::size_t> suffixes_;
};

// For a name as JSON shows it.
std::string word_for_token(const std::string& name) {
    if (name.starts_with('/') || name.starts_with('['))
        return name.starts_with('/') ? "regex" : "class";
    return cpp_word(name.starts_with('\'') ? name.substr(1, name.size() - 2)
                                           : name.substr(0, name.find('(')));
}

std::string namespace_for(const std::string& parser_name) {
    std::string plain = parser_name;
    std::ranges::replace_if(plain, [](char c) { return c == '-' || c == '.'; }, '_');
    const std::string word = cpp_word(plain);
    return (word[0] >= '0' && word[0] <= '9' ? "grammar_" : "") + word + "_parser";
}

}  // namespace

Names::Names(const Analysis& analysis, const std::string& parser_name)
    : space(namespace_for(parser_name)), action_space(space + "_actions"), analysis_(analysis) {
    const GrammarGraph& graph = analysis.graph;
    UniqueWords stems;
    for (const Phrase& phrase : analysis.phrases) {
        const Rule& owner = graph.rules[graph.nodes[phrase.node].owner];
        const std::string stem =
            owner.spells ? "spelling_" + word_for_token(owner.name) : cpp_word(owner.name);
        stems_.add(stems.like(phrase.rule ? stem : stem + "_bracket"));
    }
    UniqueWords tokens;
    tokens.like("none");
    for (const TokenId token : graph.token_names.ids()) {
        tokens_.add("tok_" + tokens.like(token == end_of_input
                                             ? "end"
                                             : word_for_token(graph.token_names[token])));
    }
    // With a scanner these are in the order of the tokens, and the runtime relies on it.
    UniqueWords kinds;
    for (const TerminalId id : graph.terminals.ids()) {
        const Terminal& terminal = graph.terminals[id];
        if (!terminal.skipped && !terminal.spelling.empty())
            kinds_[id] = "token_" + kinds.like(word_for_token(terminal.name));
    }
}

std::string Names::numbered_set(const TokenSet& set) {
    return fmt::format("Set{{{}}}",
                       set_numbers_.try_emplace(set, set_numbers_.size()).first->second);
}

std::string Names::tokens(const TokenSet& set) {
    const std::vector<TokenId> members = set.members();
    return members.size() == 1 ? token(members[0]) : numbered_set(set);
}

void Names::write_definitions(Code& code) {
    const GrammarGraph& graph = analysis_.graph;
    const auto write_list = [&](const std::string& head, const std::vector<std::string>& values) {
        code.open(head);
        code.list(values);
        code.close(";");
        code.line();
    };
    code.line(fmt::format("constexpr bool scannerless = {};", graph.scannerless));
    code.line(fmt::format("constexpr bool reads_cr_as_lf = {};", reads_cr_as_lf(graph)));
    code.line();
    std::vector<std::string> values(tokens_.begin(), tokens_.end());
    values.emplace_back("tok_none");
    write_list("enum Token : std::uint16_t", std::exchange(values, {}));
    for (const std::string& name : graph.token_names) values.push_back(cpp_string(name));
    write_list("constexpr std::string_view token_names[] =", std::exchange(values, {}));
    for (const Rule& rule : graph.rules) {
        if (!rule.spells) values.push_back(cpp_string(rule.name));
    }
    for (const auto& [terminal, kind] : kinds_)
        values.push_back(cpp_string(graph.terminals[terminal].name));
    write_list("constexpr std::string_view kind_names[] =", std::exchange(values, {}));
    for (const std::string& stem : stems_) values.push_back("phrase_" + stem);
    code.comment("The rules and their brackets.");
    write_list("enum Phrase : std::uint32_t", std::exchange(values, {}));

    static_cast<void>(numbered_set(TokenSet(graph)));  // an array cannot be empty
    values.resize(set_numbers_.size());
    for (const auto& [set, number] : set_numbers_) {
        for (const std::uint64_t word : set.words())
            values[number] += fmt::format("{}{:#x}", values[number].empty() ? "{" : ", ", word);
        values[number] += "}";
    }
    write_list(
        fmt::format("constexpr std::uint64_t token_sets[][{}] =", TokenSet(graph).words().size()),
        values);
}

}  // namespace grd

// Puts expressions into the graph, as rules or as the patterns of tokens.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "grammar/builder.hpp"
#include "grammar/expression.hpp"

namespace grd {

class Importer {
public:
    // Gives the node for an expression that a notation has its own meaning for, or else nothing.
    using Special = std::function<std::optional<NodeId>(const Expression&)>;

    explicit Importer(GrammarBuilder& builder, Special special = {})
        : builder_(builder), graph_(builder.graph()), special_(std::move(special)) {}

    // All rules and fragments are declared before any is defined.
    void declare_rule(const Production& production) {
        builder_.declare_rule(production.name, production.where);
    }
    void declare_fragment(const Production& production);
    // Returns the alternates.
    NodeList define_rule(const Production& production);
    void define_fragment(const Production& production);

    [[nodiscard]] Pattern pattern_of(const Expression& expression);
    NodeId node_for(TerminalId terminal, Extent where);
    // For a literal or a class: the same terminal for the same text.
    TerminalId terminal_for(const Expression& expression);
    // Makes the scanner skip white space.
    void skip_spaces();

    // Prose and undefined names match nothing. They are errors only in the rules that `start` leads
    // to, as grammars that lean on other documents have many. Call it before defining the rules.
    void excuse_unreachable(const std::vector<Production>& productions, const std::string& start);
    void report_undefined(const Expression& name);

private:
    NodeList alternates_of(const Expression& expression);
    void add_items(const Expression& expression, NodeList& items);
    NodeId item_for(const Expression& expression);
    NodeId unknown(const Expression& expression);

    GrammarBuilder& builder_;
    GrammarGraph& graph_;
    Special special_;
    std::map<std::string, std::uint32_t> fragments_;
    std::set<std::string> reported_;
    std::set<std::string> excused_rules_;
    bool is_excused_ = false;  // the rule being defined
};

// For an item of a rule. An empty name gives none.
void give_field(Expression& item, const std::string& name);

// The range, in upper and lower case, as ANTLR and ABNF mean it. Unicode's folding would also let
// the Kelvin sign match a k.
[[nodiscard]] CodePointSet in_both_cases(char32_t first, char32_t last);
[[nodiscard]] bool has_other_case(char32_t code);

}  // namespace grd

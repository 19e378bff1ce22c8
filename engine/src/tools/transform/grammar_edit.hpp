// A grammar being rewritten. Rules that a pass leaves alone are written back as the author's own
// text, with its comments and layout.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <span>

#include "analysis/sets/recursion.hpp"
#include "text/unique_names.hpp"

namespace grd {

struct Item;
using Alternate = std::vector<Item>;
using Alternates = std::vector<Alternate>;

// What an alternate itself is annotated with rides on a last item: an action without code.
struct Item {
    enum class Kind : std::uint8_t { terminal, call, action, guard, bracket };

    Kind kind = Kind::terminal;
    TerminalId terminal = no_id<TerminalId>;
    RuleId callee = no_id<RuleId>;  // also of a terminal that a hidden rule spells
    Alternates alternates;
    std::uint32_t min = 1;
    std::uint32_t max = 1;
    std::vector<Item> separator;  // none or one
    Annotations annotations;

    [[nodiscard]] static Item call(RuleId callee) { return {.kind = Kind::call, .callee = callee}; }
    [[nodiscard]] static Item bracket(Alternates alternates, std::uint32_t min = 1,
                                      std::uint32_t max = 1) {
        return {.kind = Kind::bracket, .alternates = std::move(alternates), .min = min, .max = max};
    }
    // Whether it, or anything in it, has an action, an attribute or arguments.
    [[nodiscard]] bool has_semantics() const;
};

[[nodiscard]] Alternate concatenated(Alternate first, std::span<const Item> second);
// Of several headers, the longest is the one with the parameters.
[[nodiscard]] Extent fullest_header(const Rule& rule);
// The number that its alternate has in Annotations::chain.
[[nodiscard]] std::uint32_t chain_of(const Alternate& items);
// Calls `visit` for each item and separator, inner ones first.
void for_each_item(Alternates& alternates, const std::function<void(Item&)>& visit);

struct DraftRule {
    enum class Fate : std::uint8_t { untouched, rewritten, added, removed };

    std::string name;
    Alternates alternates;
    bool nullable = false;
    Fate fate = Fate::untouched;
    std::string header;  // of an added one: what stands after its name, up to and with the ::=
    RuleId home{};       // the author's rule after which an added one is written
};

struct Draft {
    // Leaves out the alternates that match no input if `productive_only`.
    Draft(const GrammarGraph& grammar, const GrammarSets& grammar_sets, bool productive_only);

    // A new rule named after another, such as expr_tail or expr_tail_2.
    RuleId add_rule(RuleId beside, std::string_view suffix, bool nullable);
    void rewrite(RuleId rule, Alternates alternates);

    [[nodiscard]] bool nullable(const Item& item) const;
    [[nodiscard]] bool nullable(std::span<const Item> items) const;
    // The others must stay as they are.
    [[nodiscard]] bool is_written(RuleId rule) const {
        return index_of(rule) >= graph.rules.size() ||
               (!graph.rules[rule].spells && !graph.rules[rule].is_frozen);
    }

    const GrammarGraph& graph;
    const GrammarSets& sets;
    IdVector<RuleId, DraftRule> rules;  // the graph's first, under their own ids
    UniqueNames names;
    bool keeps_levels = true;  // whether the precedence directives are still needed
    std::map<TerminalId, std::string> token_names;  // given to nameless regexes
};

// What a rewrite could not keep, by the author's rules.
struct Losses {
    std::set<RuleId> trees;
    std::set<RuleId> preference;  // the trees are the same, but another may be the preferred one
    std::set<RuleId> actions;
};

}  // namespace grd

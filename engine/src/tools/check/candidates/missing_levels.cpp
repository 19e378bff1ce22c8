// Levels for the operators of a rule that have none. The grammar does not say how tightly they
// bind, so well-known operators get their customary order, and the others that of their alternates.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <map>
#include <set>

#include "notation/bnf/levels.hpp"
#include "notation/bnf/printer.hpp"
#include "text/wording.hpp"
#include "tools/check/candidates/candidates.hpp"

namespace grd {
namespace {

struct CustomaryLevel {
    std::string_view directive;
    std::string_view operators;
};

// From the weakest. A word in capitals stands for the operators that are not named.
constexpr std::array<CustomaryLevel, 18> customary_levels{{
    {"RIGHT", " PREFIX_WORD "},
    {"RIGHT", " '=' ':=' '+=' '-=' '*=' '/=' "},
    {"RIGHT", " '?' 'if' '=>' "},
    {"LEFT", " '..' "},
    {"LEFT", " '||' 'or' "},
    {"LEFT", " '&&' 'and' "},
    {"RIGHT", " 'not' "},
    {"LEFT", " '==' '!=' '<>' '~=' "},
    {"LEFT", " '<' '>' '<=' '>=' "},
    {"LEFT", " '|' "},
    {"LEFT", " '&' "},
    {"LEFT", " '<<' '>>' "},
    {"LEFT", " '+' '-' "},
    {"LEFT", " '*' '/' '%' 'div' 'mod' "},
    {"LEFT", " INFIX "},
    {"RIGHT", " PREFIX "},
    {"RIGHT", " '^' '**' "},
    {"LEFT", " POSTFIX "},
}};

std::optional<std::size_t> customary_rank(const std::string& spelling) {
    for (std::size_t rank = 0; rank < customary_levels.size(); ++rank) {
        if (customary_levels.at(rank).operators.find(" " + spelling + " ") !=
            std::string_view::npos)
            return rank;
    }
    return std::nullopt;
}

class LevelProposer {
public:
    LevelProposer(const GrammarGraph& graph, RuleId rule) : graph_(graph), rule_(rule) {
        for (const NodeId id : graph.nodes.ids()) {
            const Node& node = graph.nodes[id];
            if (node.owner != rule) continue;
            has_guards_ |= node.guard() != nullptr || annotations_of(node).chain != 0;
            const std::optional<NodeId> alternate = graph.enclosing_alternate(id);
            if (alternate && node.callee == rule && graph.ends_its_rule(id))
                open_ended_.insert(*alternate);
        }
    }

    std::optional<Remedy> propose() && {
        const NodeList& alternates = graph_.alternates(graph_.rules[rule_].body);
        for (const NodeId alternate : alternates) {
            if (graph_.leading_self_call(alternate)) place_operator(alternate, false);
        }
        const bool has_infix = std::ranges::any_of(
            alternates, [&](NodeId a) { return graph_.leading_self_call(a).has_value(); });
        for (const NodeId alternate : alternates) {
            if (!graph_.leading_self_call(alternate) && open_ended_.contains(alternate))
                place_operator(alternate, true);
        }
        if (!has_infix || levels_.empty()) return std::nullopt;
        return as_remedy();
    }

private:
    // A customary rank, and among unknown infix operators the written order.
    using Rank = std::pair<std::size_t, std::size_t>;

    // Of a token, or of a group or rule of single tokens.
    [[nodiscard]] std::vector<TerminalId> terminals_of(NodeId item) const {
        const Node& node = graph_.nodes[item];
        if (node.kind == NodeKind::terminal) return {node.terminal};
        if (node.kind != NodeKind::call && node.kind != NodeKind::choice) return {};
        std::vector<TerminalId> terminals;
        for (const NodeId alternate : graph_.alternates(
                 node.kind == NodeKind::call ? graph_.rules[node.callee].body : item)) {
            const NodeList& items = graph_.nodes[alternate].children;
            if (items.empty() || graph_.nodes[items[0]].kind != NodeKind::terminal) return {};
            terminals.push_back(graph_.nodes[items[0]].terminal);
        }
        return terminals;
    }

    [[nodiscard]] Rank rank_of(const std::string& spelling, NodeId alternate,
                               bool is_prefix) const {
        const bool is_word =
            spelling.size() > 1 && std::isalpha(static_cast<unsigned char>(spelling[1])) != 0;
        std::string key = spelling;
        if (is_prefix && spelling != "'not'") key = is_word ? "PREFIX_WORD" : "PREFIX";
        if (!open_ended_.contains(alternate)) key = "POSTFIX";
        if (const auto rank = customary_rank(key)) return {*rank, 0};
        return {customary_rank("INFIX").value_or(0), index_of(alternate)};
    }

    void place_operator(NodeId alternate, bool is_prefix) {
        const Node& sequence = graph_.nodes[alternate];
        const auto has_level = [&](NodeId item) {
            return graph_.nodes[item].kind == NodeKind::terminal &&
                   graph_.terminals[graph_.nodes[item].terminal].precedence;
        };
        const std::size_t first = is_prefix ? 0 : 1;
        if (annotations_of(sequence).precedence || first >= sequence.children.size() ||
            std::ranges::any_of(sequence.children, has_level))
            return;
        const std::vector<TerminalId> terminals = terminals_of(sequence.children[first]);
        // A token has one level, so a prefix operator that is also infix borrows another.
        if (is_prefix &&
            std::ranges::any_of(terminals, [&](TerminalId t) { return placed_.contains(t); })) {
            const std::string name = "PREFIX_OF_" + graph_.rules[rule_].name;
            if (borrowings_.empty())
                levels_[{customary_rank("PREFIX").value_or(0), 0}].push_back(name);
            borrowings_.push_back(appending(graph_, sequence.where, " PREC(" + name + ")"));
            return;
        }
        for (const TerminalId id : terminals) {
            if (graph_.terminals[id].precedence || !placed_.insert(id).second) continue;
            const std::string spelling = bnf::write_terminal(graph_.terminals[id]);
            levels_[rank_of(spelling, alternate, is_prefix)].push_back(spelling);
        }
    }

    // The first of the author's levels that is customarily no weaker.
    [[nodiscard]] std::optional<std::pair<std::uint32_t, std::size_t>> level_from(
        std::size_t rank) const {
        std::optional<std::pair<std::uint32_t, std::size_t>> found;
        for (const Terminal& terminal : graph_.terminals) {
            const auto own =
                terminal.precedence ? customary_rank(bnf::write_terminal(terminal)) : std::nullopt;
            if (!terminal.precedence || !own || *own < rank) continue;
            const std::pair level(terminal.precedence->level, *own);
            if (!found || level < *found) found = level;
        }
        return found;
    }

    Remedy as_remedy() {
        std::vector<const Directive*> declared;
        for (const Directive& directive : graph_.directives) {
            if (bnf::LevelReader::associativity_of(directive.name)) declared.push_back(&directive);
        }
        Remedy remedy{.edits = borrowings_, .trees = Remedy::Trees::fewer};
        std::vector<std::string> titles;
        for (const auto& [rank, operators] : levels_) {
            const std::string names = joined(operators, " ");
            const std::string text =
                fmt::format("{}({})", customary_levels.at(rank.first).directive, names);
            titles.push_back(text);
            const auto above = level_from(rank.first);
            if (!above) {
                const Extent last = declared.empty() ? graph_.rules[rule_].definitions.back().whole
                                                     : declared.back()->where;
                remedy.edits.push_back(directive_after(graph_, last, text));
            } else if (const Directive& next = *declared.at(above->first - 1);
                       above->second == rank.first) {
                titles.back() =
                    fmt::format("{} to the level of {}", names, graph_.text(next.first_argument));
                remedy.edits.push_back(appending(graph_, next.first_argument, " " + names));
            } else {
                remedy.edits.push_back(directive_before(graph_, next.where, text));
            }
        }
        remedy.title = "add " + joined(titles, "  ") +
                       (borrowings_.empty() ? "" : ", with PREC on the prefix operators");
        // Levels that group remove no sentence, but may leave only the derivations that something
        // else removes.
        if (!has_guards_ && !graph_.has_directive("NONASSOC") && !graph_.has_directive("LONGEST"))
            remedy.sentences = Remedy::Sentences::kept;
        return remedy;
    }

    const GrammarGraph& graph_;
    RuleId rule_;
    bool has_guards_ = false;
    std::set<NodeId> open_ended_;  // the alternates that can end with the rule
    std::set<TerminalId> placed_;
    std::map<Rank, std::vector<std::string>> levels_;
    std::vector<TextEdit> borrowings_;
};

}  // namespace

std::optional<Remedy> add_levels(const GrammarGraph& graph, RuleId rule) {
    return LevelProposer(graph, rule).propose();
}

}  // namespace grd

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "grammar/alternates.hpp"
#include "notation/reading/importer.hpp"
#include "notation/reading/readers.hpp"
#include "notation/yacc/syntax.hpp"
#include "text/wording.hpp"

namespace grd::yacc {
namespace {

class GraphFiller {
public:
    GraphFiller(GrammarBuilder& builder, File file)
        : builder_(builder),
          graph_(builder.graph()),
          file_(std::move(file)),
          importer_(builder, [this](const Expression& item) { return token_node(item); }) {
        file_.tokens.try_emplace("error");
        file_.tokens["YYEOF"].is_end = true;
        for (const auto& [name, token] : file_.tokens) {
            if (!token.alias.empty()) aliases_[token.alias] = name;
        }
        for (const auto& [symbol, level] : file_.levels) levels_[key_of(symbol)] = level;
    }

    void fill() {
        for (const Rule& rule : file_.rules) importer_.declare_rule(rule.production);
        for (const Rule& rule : file_.rules) {
            const NodeList alternates = importer_.define_rule(rule.production);
            for (const auto& [index, symbol] : rule.borrowed) borrow(alternates[index], symbol);
            settle_dangling(alternates);
        }
        if (const auto& start = file_.start) {
            const auto rule = builder_.find_rule(start->text);
            if (!rule) importer_.report_undefined(*start);
            graph_.start = rule.value_or(RuleId{});
        }
        importer_.skip_spaces();
    }

private:
    // A token's name, or else the literal with a quote before it.
    [[nodiscard]] std::string key_of(const Expression& symbol) const {
        if (symbol.kind == Expression::Kind::name) return symbol.text;
        const auto named = aliases_.find(symbol.text);
        return named == aliases_.end() ? "'" + symbol.text : named->second;
    }

    std::optional<NodeId> token_node(const Expression& symbol) {
        const bool is_name = symbol.kind == Expression::Kind::name;
        if (is_name && builder_.find_rule(symbol.text)) return std::nullopt;
        const std::string key = key_of(symbol);
        if (is_name && !file_.tokens.contains(key)) {
            if (has_small_letter(key)) return std::nullopt;
            builder_.warn("undeclared-token",
                          fmt::format("{} is not declared, and is taken to be a token", key),
                          symbol.where);
            file_.tokens.try_emplace(key);
        }
        const auto token = file_.tokens.find(key);
        const bool is_named = token != file_.tokens.end();
        if (is_named && token->second.is_end)
            return graph_.add_guard({.text = "$", .needs_end = true}, symbol.where);

        const TerminalId id = builder_.literal(
            is_named && !token->second.alias.empty() ? token->second.alias : symbol.text,
            symbol.where);
        Terminal& terminal = graph_.terminals[id];
        if (is_named && terminal.names.empty()) {
            builder_.name_terminal(key, id);
            terminal.names.push_back(key);
        }
        if (const auto level = levels_.find(key); level != levels_.end())
            terminal.precedence = level->second;
        return importer_.node_for(id, symbol.where);
    }

    void borrow(NodeId alternate, const Expression& symbol) {
        const auto level = levels_.find(key_of(symbol));
        if (level != levels_.end())
            graph_.annotate(alternate, [&](Annotations& annotations) {
                annotations.precedence = level->second;
            });
    }

    [[nodiscard]] std::optional<Precedence> level_of(NodeId alternate) const {
        std::optional<Precedence> level = annotations_of(graph_.nodes[alternate]).precedence;
        const NodeList& items = graph_.nodes[alternate].children;
        for (auto item = items.rbegin(); item != items.rend() && !level; ++item) {
            if (const TerminalId terminal = graph_.nodes[*item].terminal;
                terminal != no_id<TerminalId>)
                level = graph_.terminals[terminal].precedence;
        }
        return level;
    }

    // Yacc's way with the dangling else is to give its token a level above that of the short form.
    void settle_dangling(const NodeList& alternates) {
        for (const NodeId shorter : alternates) {
            const auto own = level_of(shorter);
            for (std::size_t i = 0; own && i < alternates.size(); ++i) {
                const auto rest = dangling_rest(graph_, alternates[i], shorter);
                if (!rest || graph_.nodes[*rest].terminal == no_id<TerminalId>) continue;
                const auto next = graph_.terminals[graph_.nodes[*rest].terminal].precedence;
                if (next &&
                    (next->level > own->level ||
                     (next->level == own->level && next->associativity == Associativity::right)))
                    builder_.prefer(alternates[i], shorter);
            }
        }
    }

    GrammarBuilder& builder_;
    GrammarGraph& graph_;
    File file_;
    Importer importer_;
    std::map<std::string, std::string> aliases_;
    std::map<std::string, Precedence> levels_;
};

}  // namespace

void read(TextCursor& text) {
    GraphFiller(text.builder(), parse(text)).fill();
}

}  // namespace grd::yacc

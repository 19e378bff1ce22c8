#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>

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
            for (std::size_t i = 0; i < alternates.size(); ++i) set_level(rule, i, alternates[i]);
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
        const bool is_character = graph_.text(symbol.where).starts_with('\'');
        return is_character || named == aliases_.end() ? "'" + symbol.text : named->second;
    }

    std::optional<NodeId> token_node(const Expression& symbol) {
        const bool is_name = symbol.kind == Expression::Kind::name;
        if (is_name && builder_.find_rule(symbol.text)) return std::nullopt;
        const std::string key = key_of(symbol);
        if (key == "error" || key == "YYerror" || key == "YYUNDEF") return error_node(symbol);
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
        if (const auto [first, is_new] = keys_.try_emplace(id, key);
            !is_new && first->second != key && clashes_.insert(key).second) {
            builder_.warn("same-token",
                          "Bison has two tokens with this text, and here they are one",
                          symbol.where);
        }
        if (is_named && terminal.names.empty()) {
            builder_.name_terminal(key, id);
            terminal.names.push_back(key);
        }
        if (const auto level = levels_.find(key); level != levels_.end())
            terminal.precedence = level->second;
        return importer_.node_for(id, symbol.where);
    }

    // No input is this token, so the alternates that have it match nothing.
    NodeId error_node(const Expression& symbol) {
        const TerminalId id =
            builder_.pattern(TerminalKind::regex, "error", Pattern::one_of({}), symbol.where);
        Terminal& terminal = graph_.terminals[id];
        terminal.skipped = terminal.is_supplied = true;
        if (const auto level = levels_.find("error"); level != levels_.end())
            terminal.precedence = level->second;
        return importer_.node_for(id, symbol.where);
    }

    void set_level(const Rule& rule, std::size_t index, NodeId alternate) {
        const auto borrowed = rule.borrowed.find(index);
        if (borrowed == rule.borrowed.end() && file_.has_default_levels) return;
        const auto level = borrowed == rule.borrowed.end() ? levels_.end()
                                                           : levels_.find(key_of(borrowed->second));
        graph_.annotate(alternate, [&](Annotations& annotations) {
            annotations.has_no_level = level == levels_.end();
            if (level != levels_.end()) annotations.precedence = level->second;
        });
    }

    GrammarBuilder& builder_;
    GrammarGraph& graph_;
    File file_;
    Importer importer_;
    std::map<std::string, std::string> aliases_;
    std::map<std::string, Precedence> levels_;
    std::map<TerminalId, std::string> keys_;
    std::set<std::string> clashes_;
};

}  // namespace

void read(TextCursor& text) {
    GraphFiller(text.builder(), parse(text)).fill();
}

}  // namespace grd::yacc

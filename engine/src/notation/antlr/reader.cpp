#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "notation/antlr/files.hpp"
#include "notation/antlr/tokens.hpp"
#include "notation/reading/readers.hpp"
#include "text/wording.hpp"

namespace grd::antlr {
namespace {

class GraphFiller {
public:
    GraphFiller(GrammarBuilder& builder, File file)
        : builder_(builder),
          graph_(builder.graph()),
          file_(std::move(file)),
          importer_(builder, [this](const Expression& item) { return token_node(item); }),
          tokens_(file_, builder, importer_) {}

    void fill() {
        if (file_.parser_rules.empty() && !file_.lexer_rules.empty()) add_rule_for_any_tokens();
        for (const Rule& rule : file_.parser_rules) importer_.declare_rule(rule.production);
        tokens_.fill();
        choose_start();
        for (const Rule& rule : file_.parser_rules)
            add_levels(rule, importer_.define_rule(rule.production));
        warn_of_predicates();
    }

private:
    using Kind = Expression::Kind;

    // So that a lexer grammar can be tried alone.
    void add_rule_for_any_tokens() {
        const Extent where = file_.name.where;
        Rule& rule = file_.parser_rules.emplace_back();
        rule.production = {
            "tokens",
            where,
            {where, where},
            Expression::repeated(Expression::named(".", where), 0, unbounded, where)};
    }

    // ANTLR has no start rule, but by custom it is one that ends in EOF and that nothing calls.
    // There the end of the input is implied, so it needs no guard.
    void choose_start() {
        std::set<std::string> called;
        for (const Rule& rule : file_.parser_rules) rule.production.body.add_names_to(called);
        std::optional<RuleId> start;
        for (Rule& rule : file_.parser_rules) {
            if (called.contains(rule.production.name)) continue;
            for (Expression& alternate : rule.production.body.parts) {
                if (alternate.parts.empty() || alternate.parts.back().kind != Kind::end) continue;
                alternate.parts.pop_back();
                if (!start && can_start(rule)) start = builder_.find_rule(rule.production.name);
            }
        }
        graph_.start = start.value_or(RuleId{});
    }

    // An imported rule is the start only if it leads to the grammar's first rule, as it does when
    // the grammar just overrides parts of what it imports.
    [[nodiscard]] bool can_start(const Rule& rule) const {
        const Production& first = file_.parser_rules.front().production;
        const FileId own = file_.name.where.file;
        if (rule.production.where.file == own || first.where.file != own) return true;
        std::map<std::string, std::set<std::string>> callees;
        for (const Rule& other : file_.parser_rules)
            other.production.body.add_names_to(callees[other.production.name]);
        for (std::vector pending{rule.production.name}; !pending.empty();) {
            const std::set<std::string> next = std::exchange(callees[pending.back()], {});
            if (next.contains(first.name)) return true;
            pending.pop_back();
            pending.insert(pending.end(), next.begin(), next.end());
        }
        return false;
    }

    static bool is_token(const Expression& item) {
        return item.kind == Kind::literal || (item.kind == Kind::name && is_token_name(item.text));
    }

    std::optional<NodeId> token_node(const Expression& item) {
        if (is_token(item)) return importer_.node_for(tokens_.terminal_for(item), item.where);
        if (item.kind != Kind::difference && (item.kind != Kind::name || item.text != "."))
            return std::nullopt;

        std::set<TerminalId> wanted = tokens_.emitted();
        if (item.kind == Kind::difference) {
            item.parts[1].for_each([&](const Expression& part) {
                if (is_token(part)) {
                    wanted.erase(tokens_.terminal_for(part));
                } else if (part.kind != Kind::choice && part.kind != Kind::end &&
                           (part.kind != Kind::sequence || part.parts.size() != 1)) {
                    builder_.error("grammar-syntax", "'~' takes a token, or a choice of tokens",
                                   part.where);
                }
            });
        }
        NodeList alternates;
        for (const TerminalId terminal : wanted)
            alternates.push_back(graph_.add_node(
                NodeKind::sequence, {importer_.node_for(terminal, item.where)}, item.where));
        return graph_.add_node(NodeKind::choice, std::move(alternates), item.where);
    }

    // In a left-recursive rule, an earlier alternate binds tighter.
    void add_levels(const Rule& rule, const NodeList& alternates) {
        const auto callee = builder_.find_rule(rule.production.name);
        const auto opens = [&](NodeId alternate, bool left) {
            const NodeList& items = graph_.nodes[alternate].children;
            return items.size() > 1 &&
                   graph_.nodes[left ? items.front() : items.back()].callee == callee;
        };
        if (std::ranges::none_of(alternates,
                                 [&](NodeId alternate) { return opens(alternate, true); }))
            return;
        for (std::size_t i = alternates.size(); i-- > 0;) {
            if (!opens(alternates[i], true) && !opens(alternates[i], false)) continue;
            const Precedence level{
                ++levels_, rule.groups_right[i] ? Associativity::right : Associativity::left};
            graph_.annotate(alternates[i],
                            [&](Annotations& annotations) { annotations.precedence = level; });
        }
    }

    void warn_of_predicates() {
        constexpr std::size_t most_shown = 5;
        const std::vector<Extent>& all = file_.predicates;
        for (std::size_t i = 0; i < std::min(all.size(), most_shown); ++i) {
            Diagnostic& warning =
                builder_.warn("ignored-predicate", "this predicate is taken as true", all[i]);
            if (i + 1 == most_shown && all.size() > most_shown)
                warning.notes.push_back(
                    {"and so is every other, of " + counted(all.size(), "predicate")});
        }
    }

    GrammarBuilder& builder_;
    GrammarGraph& graph_;
    File file_;
    Importer importer_;
    TokenTable tokens_;
    std::uint32_t levels_ = 0;
};

}  // namespace

void read(TextCursor& text, const ReadOptions& options) {
    GraphFiller(text.builder(), read_files(text, options.open_part)).fill();
}

}  // namespace grd::antlr

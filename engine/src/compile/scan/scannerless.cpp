#include <algorithm>
#include <map>
#include <string>

#include "analysis/sets/token_set.hpp"
#include "compile/scan/dfa.hpp"
#include "compile/scan/scanner.hpp"
#include "text/utf8.hpp"

namespace grd {
namespace {

// A token's number is its character class. The class that no terminal has is no token, which
// leaves its number to the end of input.
static_assert(Alphabet::unused == index_of(end_of_input));

class CharacterScanner final : public Scanner {
public:
    CharacterScanner(Alphabet alphabet, TokenId no_token)
        : alphabet_(std::move(alphabet)), no_token_(no_token) {}

    [[nodiscard]] Tokens run(const Source& source, Keep keep, Meter* meter) const override {
        const std::string_view text = source.text();
        Tokens tokens;
        tokens.kinds.make_room(text.size() + 1);
        for (std::size_t offset = 0; offset < text.size();) {
            spend_on_scanning(meter, 1);
            const std::size_t begin = offset;
            const CharacterClass character = alphabet_.class_of(next_code_point(text, offset));
            if (character == Alphabet::unused) {
                tokens.error = {Span::between(begin, offset)};
                break;
            }
            tokens.kinds.push_back(static_cast<TokenId>(character));
            if (keep != Keep::kinds) tokens.spans.push_back(Span::between(begin, offset));
        }
        tokens.kinds.push_back(tokens.error ? no_token_ : end_of_input);
        return tokens;
    }

private:
    Alphabet alphabet_;
    TokenId no_token_;
};

constexpr std::size_t longest_class_shown = 40;

bool mentions_any_of(const Pattern& pattern, const CodePointSet& characters) {
    return pattern.characters.overlaps(characters) ||
           std::ranges::any_of(pattern.parts, [&](const Pattern& part) {
               return mentions_any_of(part, characters);
           });
}

// A long class goes by the name of a terminal that has it: one that can begin with it, if any can.
// Numbers keep the names of one terminal's classes apart.
std::string name_of_class(const GrammarGraph& graph, const CodePointSet& characters,
                          std::map<std::string, std::size_t>& uses) {
    if (!goes_by_name(characters)) return characters.describe();
    auto owner = std::ranges::find_if(graph.terminals, [&](const Terminal& terminal) {
        return first_characters(terminal.pattern, graph.fragments).overlaps(characters);
    });
    if (owner == graph.terminals.end()) {
        owner = std::ranges::find_if(graph.terminals, [&](const Terminal& terminal) {
            return mentions_any_of(terminal.pattern, characters);
        });
    }
    const std::string name = clipped(
        owner == graph.terminals.end() ? characters.describe() : owner->name, longest_class_shown);
    const std::size_t number = ++uses[name];
    return number == 1 ? name : name + "#" + std::to_string(number);
}

class PatternLowering {
public:
    PatternLowering(GrammarGraph& graph, const Alphabet& alphabet, const Limits& limits)
        : graph_(graph), alphabet_(alphabet), limits_(limits) {}

    // The rule that spells the terminal, unless it is a single character and needs none.
    std::optional<RuleId> spell(TerminalId terminal) {
        const Pattern* pattern = &graph_.terminals[terminal].pattern;
        terminal_ = terminal;
        where_ = graph_.terminals[terminal].where;
        dfa_ = build_dfa({&pattern, 1}, alphabet_, limits_.scanner_states);
        moves_.assign(dfa_.size(), {});
        entries_.assign(dfa_.size(), 0);
        for (Dfa::State state = 0; state < dfa_.size(); ++state) {
            for (const auto& [next, characters] : dfa_.moves_by_target(state)) {
                for (const CharacterClass character : characters)
                    moves_[state][next].push_back(static_cast<TokenId>(character));
                ++entries_[next];
            }
        }

        graph_.terminals[terminal].tokens.clear();
        not_before_ = graph_.terminals[terminal].not_before;
        if (!not_before_ && is_link(dfa_.starts[0]) &&
            moves_[moves_[dfa_.starts[0]].begin()->first].empty()) {
            graph_.terminals[terminal].tokens = moves_[dfa_.starts[0]].begin()->second;
            return std::nullopt;
        }
        rules_.clear();
        const RuleId whole = rule_for(dfa_.starts[0]);
        while (!unfilled_.empty()) {
            const Dfa::State state = unfilled_.back();
            unfilled_.pop_back();
            fill_rule(state);
        }
        return whole;
    }

private:
    [[nodiscard]] bool is_link(Dfa::State state) const {
        return moves_[state].size() == 1 && !dfa_.accepts[state];
    }

    RuleId rule_for(Dfa::State state) {
        const auto [entry, is_new] = rules_.try_emplace(state);
        if (is_new) {
            entry->second = graph_.rules.add(
                {.name = graph_.terminals[terminal_].name, .where = where_, .spells = terminal_});
            unfilled_.push_back(state);
        }
        return entry->second;
    }

    NodeId character_node(const std::vector<TokenId>& tokens) {
        const auto [entry, is_new] = characters_.try_emplace(tokens);
        if (is_new) {
            CodePointSet members;
            for (const TokenId token : tokens) {
                members.add(alphabet_.members(static_cast<CharacterClass>(token)));
            }
            entry->second = graph_.terminals.add({.name = goes_by_name(members)
                                                              ? graph_.terminals[terminal_].name
                                                              : members.describe(),
                                                  .pattern = Pattern::one_of(members),
                                                  .where = where_,
                                                  .tokens = tokens});
        }
        return graph_.add_node(
            {.kind = NodeKind::terminal, .where = where_, .terminal = entry->second});
    }

    // A right-linear rule. Stopping comes last, so production mode prefers the longest match.
    void fill_rule(Dfa::State state) {
        NodeList alternates;
        for (const auto& [target, tokens] : moves_[state]) {
            NodeList items{character_node(tokens)};
            Dfa::State next = target;
            while (is_link(next) && entries_[next] == 1 && next != dfa_.starts[0]) {
                items.push_back(character_node(moves_[next].begin()->second));
                next = moves_[next].begin()->first;
            }
            if (!moves_[next].empty()) {
                items.push_back(graph_.add_node(
                    {.kind = NodeKind::call, .where = where_, .callee = rule_for(next)}));
            } else if (not_before_) {
                items.push_back(graph_.add_guard(*not_before_, where_));
            }
            alternates.push_back(graph_.add_node(NodeKind::sequence, std::move(items), where_));
        }
        if (dfa_.accepts[state]) {
            NodeList items;
            if (not_before_) items.push_back(graph_.add_guard(*not_before_, where_));
            alternates.push_back(graph_.add_node(NodeKind::sequence, std::move(items), where_));
        }
        graph_.set_body(rules_[state], std::move(alternates), where_);
    }

    GrammarGraph& graph_;
    const Alphabet& alphabet_;
    const Limits& limits_;
    std::map<std::vector<TokenId>, TerminalId> characters_;

    // Of the terminal being spelled.
    TerminalId terminal_{};
    Extent where_;
    std::optional<Guard> not_before_;
    Dfa dfa_;
    std::vector<std::map<Dfa::State, std::vector<TokenId>>> moves_;
    std::vector<std::size_t> entries_;
    std::map<Dfa::State, RuleId> rules_;
    std::vector<Dfa::State> unfilled_;
};

}  // namespace

bool goes_by_name(const CodePointSet& characters) {
    return to_code_points(characters.describe()).size() > longest_class_shown;
}

std::unique_ptr<Scanner> spell_out_terminals(GrammarGraph& graph, const Limits& limits) {
    std::vector<const Pattern*> patterns;
    for (const Terminal& terminal : graph.terminals) patterns.push_back(&terminal.pattern);
    Alphabet alphabet(patterns);
    if (alphabet.class_of(end_of_text) != Alphabet::unused)
        throw Failure("needs-scanner",
                      "\\z needs a scanner; in a SCANNERLESS grammar, write $ in a rule",
                      {.file = graph.files[FileId{}]->name()});
    graph.token_names.clear();
    graph.add_token("$");
    graph.token_characters.add({});
    std::map<std::string, std::size_t> uses;
    for (CharacterClass character = 1; character < alphabet.size(); ++character) {
        graph.add_token(name_of_class(graph, alphabet.members(character), uses));
        graph.token_characters.add(alphabet.members(character));
    }

    const IdRange<NodeId> written_nodes = graph.nodes.ids();
    PatternLowering lowering(graph, alphabet, limits);
    IdVector<TerminalId, std::optional<RuleId>> spelled_by;
    for (const TerminalId terminal : graph.terminals.ids())
        spelled_by.add(lowering.spell(terminal));
    for (const NodeId id : written_nodes) {
        Node& node = graph.nodes[id];
        if (node.kind != NodeKind::terminal) continue;
        if (const auto rule = spelled_by[node.terminal]) {
            node.kind = NodeKind::call;
            node.callee = *rule;
        }
    }
    return std::make_unique<CharacterScanner>(std::move(alphabet), no_token(graph));
}

}  // namespace grd

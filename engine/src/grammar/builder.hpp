// What every notation's reader needs to fill a graph: names, terminals and a place for faults.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "grammar/graph.hpp"
#include "grammar/restrictions.hpp"

namespace grd {

class NameCollector;

// Thrown in place of an error past `max_grammar_errors`.
struct TooManyErrors : std::exception {};

class GrammarBuilder {
public:
    explicit GrammarBuilder(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

    [[nodiscard]] GrammarGraph& graph() { return graph_; }

    [[nodiscard]] Diagnostics& diagnostics() { return diagnostics_; }
    Diagnostic& error(std::string name, std::string message, Extent where);
    Diagnostic& warn(std::string name, std::string message, Extent where);
    void note(Diagnostic& diagnostic, std::string message, Extent where) const;

    void report_defined_twice(std::string message, Extent where, Extent first);

    // The rule of this name, which is made if it is new.
    RuleId declare_rule(const std::string& name, Extent where);
    [[nodiscard]] std::optional<RuleId> find_rule(const std::string& name) const;
    void add_alternates(RuleId rule, const NodeList& alternates);

    // Must come before the first literal.
    void ignore_case_of_literals() { any_case_ = true; }
    [[nodiscard]] bool ignores_case() const { return any_case_; }
    // Both give the same terminal for the same spelling.
    TerminalId literal(const std::string& text, Extent where);
    TerminalId pattern(TerminalKind kind, const std::string& spelling, Pattern pattern,
                       Extent where);

    void name_terminal(const std::string& name, TerminalId terminal);
    [[nodiscard]] std::optional<TerminalId> find_terminal(const std::string& name) const;
    [[nodiscard]] std::vector<std::string> names() const;

    // The literal or regex, if a rule or a definition has mentioned it.
    [[nodiscard]] std::optional<TerminalId> find_spelled(TerminalKind kind,
                                                         const std::string& spelling) const;

    // The operands are nodes that are part of nothing else. `text` is the result in the .bnf
    // notation.
    NodeId not_followed_by(NodeId operand, std::string text, Extent where);
    NodeId followed_by(NodeId operand, std::string text, Extent where);
    NodeId but_not(NodeId whole, NodeId excepted, const std::string& whole_text,
                   const std::string& excepted_text);
    // A number for Annotations::chain.
    std::uint32_t new_chain() { return ++chains_; }

    // Puts the diagnostics in the order of the text, and gives the graph if none is an error.
    [[nodiscard]] std::optional<GrammarGraph> finish();

    // Set if the text is read for an editor, which is told where the names stand.
    NameCollector* name_collector = nullptr;

private:
    std::size_t errors_ = 0;

    void complete_graph();

    GrammarGraph graph_;
    Diagnostics& diagnostics_;
    IdVector<RuleId, NodeList> alternates_;
    std::map<std::string, RuleId> rules_;
    std::map<std::string, TerminalId> named_terminals_;
    std::map<std::pair<TerminalKind, std::string>, TerminalId> spellings_;
    Restrictions restrictions_;
    std::uint32_t chains_ = 0;
    bool any_case_ = false;
};

}  // namespace grd

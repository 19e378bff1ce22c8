// What every notation's reader needs to fill a graph: names, terminals and a place for faults.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "grammar/graph.hpp"

namespace grd {

class GrammarBuilder {
public:
    explicit GrammarBuilder(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

    [[nodiscard]] GrammarGraph& graph() { return graph_; }

    Diagnostic& error(std::string name, std::string message, Extent where);
    Diagnostic& warn(std::string name, std::string message, Extent where);
    void note(Diagnostic& diagnostic, std::string message, Extent where) const;

    // The rule of this name, which is made if it is new.
    RuleId declare_rule(const std::string& name, Extent where);
    [[nodiscard]] std::optional<RuleId> find_rule(const std::string& name) const;
    void add_alternates(RuleId rule, const NodeList& alternates);

    // Must come before the first literal.
    void ignore_case_of_literals() { any_case_ = true; }
    // Both give the same terminal for the same spelling.
    TerminalId literal(const std::string& text, Extent where);
    TerminalId pattern(TerminalKind kind, const std::string& spelling, Pattern pattern,
                       Extent where);

    void name_terminal(const std::string& name, TerminalId terminal);
    [[nodiscard]] std::optional<TerminalId> find_terminal(const std::string& name) const;
    [[nodiscard]] std::vector<std::string> names() const;

    [[nodiscard]] GrammarGraph finish();

private:
    GrammarGraph graph_;
    Diagnostics& diagnostics_;
    IdVector<RuleId, NodeList> alternates_;
    std::map<std::string, RuleId> rules_;
    std::map<std::string, TerminalId> named_terminals_;
    std::map<std::pair<TerminalKind, std::string>, TerminalId> spellings_;
    bool any_case_ = false;
};

}  // namespace grd

// The changes that might make a finding go. None is trusted until remedies.hpp has tried it, but a
// candidate that says that it keeps the language must have an argument for that.
#pragma once

#include <optional>
#include <vector>

#include "api/language.hpp"
#include "tools/check/remedy.hpp"
#include "tools/check/subject.hpp"

namespace grd {

// The best first.
[[nodiscard]] std::vector<Remedy> candidates_for(const Language& language,
                                                 const Diagnostic& finding, const Subject& subject);

// The kinds of candidate. Nodes and rules are those of the written graph.

// Declares a level for each operator of the rule that has none.
[[nodiscard]] std::optional<Remedy> add_levels(const GrammarGraph& graph, RuleId rule);
// `token` begins an optional tail. Puts a guard where the tail is left out, so that the innermost
// construct takes it.
[[nodiscard]] std::optional<Remedy> bind_to_nearest(const Language& language, NodeId token);

[[nodiscard]] std::optional<Remedy> drop_alternate(const GrammarGraph& graph, NodeId alternate,
                                                   NodeId first);
[[nodiscard]] std::optional<Remedy> drop_empty_rounds(const Analysis& written, NodeId repeat);
// Writes the alternate once with the optional item that hides the call, and once without it.
[[nodiscard]] std::optional<Remedy> split_alternate(const Analysis& written, NodeId item,
                                                    NodeId call);
// Of the alternate and its neighbours that begin like it.
[[nodiscard]] std::optional<Remedy> share_beginning(const GrammarGraph& graph, NodeId alternate);

// Edits of the author's text.

[[nodiscard]] TextEdit replacing(const GrammarGraph& graph, Extent where, std::string text);
[[nodiscard]] TextEdit appending(const GrammarGraph& graph, Extent after, std::string text);
// On a line of its own, unless something else stands on the neighbour's line.
[[nodiscard]] TextEdit directive_after(const GrammarGraph& graph, Extent neighbour,
                                       const std::string& text);
[[nodiscard]] TextEdit directive_before(const GrammarGraph& graph, Extent neighbour,
                                        const std::string& text);

}  // namespace grd

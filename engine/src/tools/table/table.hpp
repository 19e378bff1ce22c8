// What the ELL(1) and the LR tables have in common: they can be printed, and run.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "analysis/sets/flat_grammar.hpp"
#include "runtime/scan/tokens.hpp"
#include "text/unique_names.hpp"

namespace grd {

// A cell with several actions, together with the others of its row that have the same ones.
struct TableConflict {
    std::size_t row = 0;
    std::vector<Sentence> lookaheads;
    std::vector<std::string> actions;  // in words
    std::vector<RuleId> rules;
    NodeId node{};  // where to point
    std::optional<Sentence>
        input;  // a shortest that leads here, up to the first look-ahead; none if vast
    std::vector<std::string> parts;  // of a partition: those that the actions come from
};

struct TableStep {
    std::vector<std::string> stack;  // its top, from the bottom up
    std::size_t depth = 0;           // of the whole stack
    Position position = 0;
    std::string action;
};

struct TableRun {
    enum class End : std::uint8_t { accepted, rejected, at_conflict };

    End end = End::rejected;
    std::size_t steps = 0;
    std::size_t row = 0;  // the last
    Position position = 0;
    std::vector<TokenId> expected;  // there, if the input is rejected
};

class ParseTable {
public:
    // Only the cells that are not errors, by column.
    using Cells = std::vector<std::pair<std::size_t, std::string>>;
    using OnStep = std::function<void(const TableStep&)>;

    // A step shows no more of the stack than this, so that the steps take linear space.
    static constexpr std::size_t most_stack_shown = 12;

    ParseTable() = default;
    ParseTable(const ParseTable&) = delete;
    ParseTable& operator=(const ParseTable&) = delete;
    virtual ~ParseTable() = default;

    [[nodiscard]] virtual std::string title() const = 0;  // ELL(1), LR(2)
    [[nodiscard]] virtual std::size_t size() const = 0;
    [[nodiscard]] virtual std::vector<std::string> columns() const = 0;
    [[nodiscard]] virtual Cells cells(std::size_t row) const = 0;
    [[nodiscard]] virtual std::vector<TableConflict> conflicts() const = 0;

    // Stops at the first cell that has a conflict. `on_step` may be empty.
    [[nodiscard]] virtual TableRun run(const Tokens& tokens, const OnStep& on_step) const = 0;
};

// The entries of a sorted row that are for one look-ahead.
template <class Entry, class Key>
[[nodiscard]] std::span<const Entry> cell_of(const std::vector<Entry>& row, Key key,
                                             Key Entry::* member) {
    return {std::ranges::lower_bound(row, key, {}, member),
            std::ranges::upper_bound(row, key, {}, member)};
}

// The tokens' names, with the end of the input as $.
[[nodiscard]] std::string names_of(const GrammarGraph& graph, const Sentence& tokens);

// A name for each rule that no other has. Variants and hidden rules get a number.
[[nodiscard]] IdVector<RuleId, std::string> distinct_rule_names(const GrammarGraph& graph,
                                                                UniqueNames& taken);

}  // namespace grd

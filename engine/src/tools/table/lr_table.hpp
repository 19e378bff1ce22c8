// An LR automaton as a table, and its driver.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "text/limits.hpp"
#include "tools/table/lr_grammar.hpp"
#include "tools/table/table.hpp"

namespace grd {

struct LrAutomaton {
    struct Part {
        SymbolId start{};
        std::size_t states = 0;
    };

    std::size_t k = 1;
    Lookaheads lookaheads{1};
    LrStates states;

    // Of a partitioned one.
    std::vector<Part> parts;  // the start rule's is first
    std::size_t union_states = 0;
    IdVector<LrStateId, std::vector<std::uint32_t>> parts_of_actors;
};

// Throws LimitError.
[[nodiscard]] LrAutomaton canonical_lr(const LrGrammar& grammar, std::size_t k,
                                       const Limits& limits);

// Nothing if the limit comes before a conflict or the last state.
[[nodiscard]] std::optional<bool> is_lr(const LrGrammar& grammar, std::size_t k,
                                        const Limits& limits);

class LrTable final : public ParseTable {
public:
    // The grammar must outlive the table.
    LrTable(const LrGrammar& grammar, LrAutomaton automaton, const Limits& limits);

    [[nodiscard]] const LrGrammar& grammar() const { return grammar_; }
    [[nodiscard]] const LrAutomaton& automaton() const { return automaton_; }
    [[nodiscard]] const std::vector<LrStateId>& conflicted_states() const { return conflicted_; }

    [[nodiscard]] std::string title() const override;
    [[nodiscard]] std::size_t size() const override { return automaton_.states.size(); }
    [[nodiscard]] std::vector<std::string> columns() const override;
    [[nodiscard]] Cells cells(std::size_t row) const override;
    [[nodiscard]] std::vector<TableConflict> conflicts() const override;
    [[nodiscard]] TableRun run(const Tokens& tokens, const OnStep& on_step) const override;

private:
    // The end of a production to reduce, or `shift`.
    using Action = Dot;
    static constexpr Action shift = no_id<Dot>;

    struct Entry {
        AheadId ahead;
        Action action;

        friend auto operator<=>(Entry, Entry) = default;
    };

    [[nodiscard]] std::vector<Entry> entries_of(LrStateId state) const;
    [[nodiscard]] LrStateId target_of(LrStateId state, LrLabel label) const;
    [[nodiscard]] LrStateId shift_target(LrStateId state, AheadId ahead) const;
    [[nodiscard]] TableConflict conflict_at(LrStateId state, AheadId ahead) const;
    [[nodiscard]] std::string in_words(Action action, LrStateId state, LrLabel label) const;
    [[nodiscard]] TableStep step_for(const std::vector<LrMove>& stack, Position position,
                                     std::string action) const;
    void explain_rejection(const Tokens& tokens, TableRun& run) const;

    const LrGrammar& grammar_;
    LrAutomaton automaton_;
    Limit limit_;
    std::vector<LrStateId> conflicted_;
    std::vector<AheadId> ahead_columns_;
    std::map<AheadId, std::size_t> column_of_ahead_;
    IdVector<SymbolId, std::size_t> column_of_symbol_;
};

}  // namespace grd

// ANTLR's order: the preferred derivation is the first that a left-to-right search would find.
//
// The search takes the lowest alternative, goes on in a greedy loop and stops in a lazy one. It
// runs a left-recursive rule as a primary, and then a greedy loop of operators (Parr, Harwell and
// Fisher, "Adaptive LL(*) Parsing"). So write a derivation as the decisions of that search, in
// their order. The first derivation is the one whose decisions come first in the dictionary.
//
// With `s : x* ; x : ID | ID ID ;` and the input `a b`, the first call of x can end at 1 or at 2.
// The shorter match begins with alternative 1 and the longer with alternative 2, so the shorter
// wins.
//
// Invariant: within the first derivation, each match has its own first derivation. So that is
// worked out once for a match, and only if a comparison gets as far as its decisions. Comparing
// skips the matches that both sides share. Nothing recurses: a match that needs another waits on a
// stack.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "runtime/tree/preference_order.hpp"

namespace grd {

class FirstFoundOrder final : public PreferenceOrder {
public:
    FirstFoundOrder(Tables& tables, const ParseRecord& record, Slice<TokenId> tokens,
                    const Limit& forest_steps)
        : network_(tables.network()),
          record_(record),
          tokens_(tokens),
          call_chart_(tables),
          forest_({network_, record.chart_or(call_chart_), tokens, forest_steps}) {}

    void enter(const RecordedCall& call) override { entered_ = call; }
    [[nodiscard]] ForestPath path_of(const Match& match, PackedForest& forest) override;

private:
    // A decision, or else a match that stands for all of its own.
    struct Symbol {
        static constexpr std::uint32_t a_match = unbounded;
        static constexpr std::uint32_t leave_loop = unbounded - 1;

        std::uint32_t rank = a_match;
        Match match{};
        RecordedCall call{};  // whose chart has the match
    };
    using Symbols = std::vector<Symbol>;
    struct Derivation {
        Symbols symbols;
        ForestPath path;
    };

    // An edge that leads to the finish. The forest keeps only one origin, so each match has a copy.
    struct LiveEdge {
        VertexId from;
        VertexId to;
        ForestStep step;
        std::optional<Symbol> symbol;
    };
    // A path from the start, as indexes of edges.
    using Prefix = std::vector<std::size_t>;
    struct Job {
        Match match;
        std::vector<LiveEdge> edges{};  // by source, and then in order of preference
        VertexId finish{};
        // Each is completed, and compared with the best so far. There are several only for the ways
        // to begin a left-recursive rule.
        std::vector<Prefix> candidates{};
        std::optional<Derivation> best{};
        // At a call with several ends: the edge that has won so far, and the next to compare.
        std::size_t winner = 0;
        std::size_t rival = 0;
    };
    enum class Comparison : std::uint8_t { before, not_before, waits };

    void start_job(const Symbol& wanted);
    void copy_live_edges(Job& job, const Symbol& wanted, VertexId last);
    [[nodiscard]] std::optional<Symbol> symbol_of(const Edge& edge, const RecordedCall& call) const;
    [[nodiscard]] bool is_operand(const Job& job, const LiveEdge& edge) const;
    // These return false if they wait for `needed_`.
    [[nodiscard]] bool complete(Job& job, Prefix& path);
    [[nodiscard]] bool run(Job& job);
    [[nodiscard]] Derivation derivation_of(const Job& job, const Prefix& path) const;
    void append(const Symbol& symbol, Symbols& symbols) const;
    [[nodiscard]] Comparison compare(const Symbols& one, const Symbols& other);

    const Network& network_;
    ParseRecord record_;
    Slice<TokenId> tokens_;
    CallChart call_chart_;
    PackedForest forest_;
    RecordedCall entered_{};
    std::optional<Match> charted_;  // the call that `call_chart_` holds
    std::map<Match, Derivation> firsts_;
    std::vector<Job> jobs_;
    Symbol needed_;
    std::vector<std::size_t> seen_;  // by vertex: the search that last reached it
    std::size_t searches_ = 0;
};

}  // namespace grd

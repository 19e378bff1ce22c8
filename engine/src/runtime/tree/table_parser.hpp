// Recognises one input after another on the tables, and builds their trees.
//
// It owns all that is kept between inputs: the tables, the links and the scratch memory. Those are
// only caches. When one is full it is emptied, so an input's answer never depends on earlier ones.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "runtime/parse/interpreter.hpp"
#include "runtime/parse/linear_parse.hpp"
#include "runtime/tree/tree_builder.hpp"

namespace grd {

struct ParserLimits {
    Limit table_megabytes;
    TreeLimits tree;
};

class TableParser {
public:
    struct Options {
        bool wants_tree = false;  // only a hint, which saves a second pass
        Linearity linearity{};
        // End with no verdict where a proof of linear time would come into play, so that the caller
        // need not look for one until then.
        bool may_give_up = false;
    };
    struct Verdict {
        bool accepted = false;
        Position furthest = 0;
        bool gave_up = false;
    };

    TableParser(const Network& network, Returns returns, Decisions decisions,
                const ParserLimits& limits);

    // Before and after each use. The meter, if there is one, must last until the end.
    void begin(Meter* meter);
    void end();

    [[nodiscard]] const ParserLimits& limits() const { return limits_; }
    // The reference lasts until the next call of `recognise` or `begin`.
    [[nodiscard]] Tables& tables() { return caches_->tables; }

    // `tokens` ends with `end_of_input` or `no_token`, and must last as long as trees are wanted.
    Verdict recognise(Slice<TokenId> tokens, const Options& options);
    // In its place, for tokens that are known to be a sentence. They are parsed only for a tree.
    void assume_accepted(Slice<TokenId> tokens);

    // The rest is for the latest input, which must have been accepted.

    [[nodiscard]] CellTree preferred_tree(Slice<Span> spans, std::vector<Ambiguity>* ambiguities);
    // The same, with positions in place of byte offsets.
    [[nodiscard]] CellTree preferred_tree_of_positions();
    // A tree, without decisions, of the match at which `preferred_tree` found an ambiguity.
    [[nodiscard]] CellTree tree_at(const Ambiguity& ambiguity, Slice<Span> spans, Choices choices);
    // The tree that `choices` names; `choices.advance()` then names the next.
    [[nodiscard]] CellTree tree(Slice<Span> spans, Choices& choices);
    // All the derivations. The first use parses the input again.
    [[nodiscard]] ForestInput forest();
    [[nodiscard]] Match whole() const { return {network_.start, 0, size32(tokens_) - 1}; }

private:
    struct Caches {
        Caches(const Network& network, Returns returns, const Limit& megabytes)
            : tables(network, returns, megabytes) {}

        Tables tables;
        std::unique_ptr<TreeBuilder> builder;
    };

    void empty_caches(Meter* meter);
    void forget_input();
    Verdict run();
    [[nodiscard]] TreeBuilder& builder();
    [[nodiscard]] const WholeChart& whole_chart();
    [[nodiscard]] ParseRecord record();

    const Network& network_;
    Returns returns_;
    Decisions decisions_;
    ParserLimits limits_;
    std::unique_ptr<Caches> caches_;

    Slice<TokenId> tokens_;
    Options options_;
    Log log_;
    std::optional<LogIndex> last_record_;  // of the whole input, if the log is complete
    std::optional<LinearParse> fallback_;
    std::optional<WholeChart> chart_;
    std::unique_ptr<PreferenceOrder> order_;  // for `forest`
};

}  // namespace grd

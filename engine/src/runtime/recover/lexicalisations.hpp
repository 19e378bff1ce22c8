// The ways to cut one input into tokens that make it a sentence (Scott and Johnstone, "Multiple
// Lexicalisation").
//
// They are kept as a graph of steps. A step is a token and the step before it. Where two histories
// have left the scanner and the parser in the same state, either can stand for the other, so k such
// places are 2^k lexicalisations in linear space.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "runtime/parse/token_graph.hpp"
#include "runtime/scan/tokens.hpp"
#include "runtime/tree/choices.hpp"

namespace grd {

enum class StepId : std::uint32_t { start };

class Lexicalisations {
public:
    struct Step {
        TokenId kind;  // none for text that was skipped
        Span span;
        StepId before;
    };
    // Two runs of tokens for one piece of text, the preferred one first.
    using Difference = std::pair<std::vector<Step>, std::vector<Step>>;

    Lexicalisations() { steps_.push_back({no_id<TokenId>, {}, StepId::start}); }

    StepId add(const Step& step) {
        steps_.push_back(step);
        return static_cast<StepId>(steps_.size() - 1);
    }
    // The history that ends with `other` can stand for the one that ends with `kept`.
    void join(StepId kept, StepId other);
    // `last` is an `end_of_input`, or a `no_token` with its error.
    void finish(StepId last, std::optional<ScanError> error, bool is_sentence);

    // The one that `choices` names; `choices.advance()` then names the next. For an input that is
    // no sentence there is one, which gets as far as any.
    [[nodiscard]] Tokens tokens(Choices& choices) const;
    [[nodiscard]] Tokens preferred() const {
        Choices none;
        return tokens(none);
    }
    [[nodiscard]] TokenGraph graph(TokenId no_token) const;
    // Where others leave the preferred one, in the order of the input.
    [[nodiscard]] std::vector<Difference> differences(std::size_t most) const;

private:
    [[nodiscard]] const Step& operator[](StepId id) const { return steps_[index_of(id)]; }

    // The steps with tokens that can stand just before this one, and `start` if none need.
    [[nodiscard]] std::vector<StepId> tokens_before(StepId id) const;

    Buffer<Step> steps_;
    std::map<StepId, std::vector<StepId>> rivals_;
    StepId last_ = StepId::start;
    std::optional<ScanError> error_;
};

}  // namespace grd

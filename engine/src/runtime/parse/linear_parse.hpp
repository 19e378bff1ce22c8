// What production mode falls back on when the interpreter has read an input too often. The verdict
// takes linear time. So does the record for a tree, unless folded calls can divide a long stretch
// of the input in many ways.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>

#include "runtime/parse/folded_recogniser.hpp"
#include "runtime/parse/suffix_memo.hpp"

namespace grd {

// What is proved of a grammar.
struct Linearity {
    bool is_proved = false;
    bool is_folded = false;  // not every rule and bracket is follow-determined
    Slice<FoldedCall> folds{};
};

// How many tokens the interpreter may go over again. It does not memoise loops, but ordinary input
// stays far below this.
[[nodiscard]] inline std::size_t most_reread(std::size_t tokens) {
    constexpr std::size_t rereads_for_a_token = 16;
    return rereads_for_a_token * tokens;
}

class LinearParse {
public:
    LinearParse(Tables& tables, Slice<TokenId> tokens, const Linearity& linearity)
        : tables_(tables), tokens_(tokens) {
        if (linearity.is_folded)
            folded_.emplace(tables.network(), linearity.folds, tokens, tables.meter());
    }

    [[nodiscard]] Position furthest() { return folded_ ? folded_->furthest() : memo().furthest(); }
    [[nodiscard]] bool accepted() {
        if (folded_) return folded_->accepted();
        const Position end = furthest();
        return tokens_[end] == end_of_input &&
               memo().ends_at(memo().root(), tables_.network().start, end);
    }

    // Only for a sentence, if calls are folded.
    [[nodiscard]] SuffixMemo& memo() {
        if (memo_) return *memo_;
        std::optional<LiveParts> live;
        if (folded_) live = folded_->live_parts();
        return memo_.emplace(tables_, tokens_, std::move(live));
    }

private:
    Tables& tables_;
    Slice<TokenId> tokens_;
    std::optional<FoldedRecogniser> folded_;
    std::optional<SuffixMemo> memo_;
};

}  // namespace grd

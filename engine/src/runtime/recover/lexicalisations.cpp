#include "runtime/recover/lexicalisations.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

namespace grd {

void Lexicalisations::join(StepId kept, StepId other) {
    std::vector<StepId>& rivals = rivals_[kept];
    rivals.push_back(other);
    const auto further = rivals_.find(other);
    if (further == rivals_.end()) return;
    rivals.insert(rivals.end(), further->second.begin(), further->second.end());
    rivals_.erase(further);
}

void Lexicalisations::finish(StepId last, std::optional<ScanError> error, bool is_sentence) {
    last_ = last;
    error_ = std::move(error);
    if (!is_sentence) rivals_.clear();
}

Tokens Lexicalisations::tokens(Choices& choices) const {
    Tokens tokens;
    tokens.kinds.make_room(steps_.size());
    tokens.spans.make_room(steps_.size());
    for (StepId id = last_; id != StepId::start; id = (*this)[id].before) {
        if (const auto rivals = rivals_.find(id); rivals != rivals_.end()) {
            const std::size_t taken = choices.choose(1 + rivals->second.size());
            if (taken > 0) id = rivals->second[taken - 1];
        }
        const Step& step = (*this)[id];
        if (step.kind == no_id<TokenId>) continue;
        if (!tokens.kinds.empty()) tokens.spans.push_back(step.span);
        tokens.kinds.push_back(step.kind);
    }
    std::reverse(tokens.kinds.begin(), tokens.kinds.end());
    std::reverse(tokens.spans.begin(), tokens.spans.end());
    tokens.error = error_;
    return tokens;
}

std::vector<StepId> Lexicalisations::tokens_before(StepId id) const {
    std::set<StepId> seen;
    std::vector<StepId> found;
    for (std::vector<StepId> pending{(*this)[id].before}; !pending.empty();) {
        const StepId next = pending.back();
        pending.pop_back();
        if (!seen.insert(next).second) continue;
        if (const auto rivals = rivals_.find(next); rivals != rivals_.end())
            pending.insert(pending.end(), rivals->second.begin(), rivals->second.end());
        if (next == StepId::start || (*this)[next].kind != no_id<TokenId>) {
            found.push_back(next);
        } else {
            pending.push_back((*this)[next].before);
        }
    }
    return found;
}

TokenGraph Lexicalisations::graph(TokenId no_token) const {
    constexpr StepId the_end = no_id<StepId>;
    std::map<StepId, std::set<StepId>> successors;
    std::vector<StepId> pending{last_};
    if (const auto rivals = rivals_.find(last_); rivals != rivals_.end())
        pending.insert(pending.end(), rivals->second.begin(), rivals->second.end());
    while (!pending.empty()) {
        const StepId id = pending.back();
        pending.pop_back();
        for (const StepId before : tokens_before(id)) {
            if (before != StepId::start && !holds(successors, before)) pending.push_back(before);
            successors[before].insert((*this)[id].kind == end_of_input ? the_end : id);
        }
    }
    TokenGraph made;
    std::map<StepId, Position> positions;
    for (const auto& entry : successors) {
        if (entry.first == StepId::start) continue;
        positions[entry.first] = size32(made.kinds);
        made.kinds.insert(made.kinds.end(), {(*this)[entry.first].kind, no_token});
    }
    positions[the_end] = size32(made.kinds);
    made.kinds.push_back(end_of_input);
    for (const auto& [id, after] : successors) {
        std::vector<Position>& own =
            id == StepId::start ? made.firsts : made.successors.emplace_back();
        for (const StepId next : after) own.push_back(positions[next]);
    }
    return made;
}

std::vector<Lexicalisations::Difference> Lexicalisations::differences(std::size_t most) const {
    std::vector<std::pair<StepId, StepId>> joins;
    for (StepId id = last_; id != StepId::start && !rivals_.empty(); id = (*this)[id].before) {
        if (const auto rivals = rivals_.find(id); rivals != rivals_.end())
            joins.emplace_back(id, rivals->second[0]);
    }
    std::vector<Difference> found;
    for (; !joins.empty() && found.size() < most; joins.pop_back()) {
        auto& [own, rival] = found.emplace_back();
        // A step comes after the one before it, so taking the later of the two finds the fork.
        for (auto [one, other] = joins.back(); one != other;) {
            StepId& later = one > other ? one : other;
            if ((*this)[later].kind != no_id<TokenId>)
                (one > other ? own : rival).push_back((*this)[later]);
            later = (*this)[later].before;
        }
        std::reverse(own.begin(), own.end());
        std::reverse(rival.begin(), rival.end());
        // The parser may have needed some more tokens to come to the same state.
        while (!own.empty() && !rival.empty() && own.back().kind == rival.back().kind &&
               own.back().span == rival.back().span) {
            own.pop_back();
            rival.pop_back();
        }
    }
    return found;
}

}  // namespace grd

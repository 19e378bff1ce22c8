// The return sets of calls that may be asked for again. A set of a few positions is a sorted run;
// one of many that lie close together is a bit vector for each outcome.
#pragma once

#include <optional>

#include "runtime/parse/log.hpp"
#include "support/by_position.hpp"
#include "support/position_bits.hpp"

namespace grd {

struct End {
    Position at;
    Outcome outcome;
    LogIndex record{};  // the call's last, if there is a log
};

using DenseEnds = std::vector<PositionBits>;  // by outcome

// One of the two is empty. Valid until the memo next changes.
struct ReturnSet {
    Slice<End> few;
    const DenseEnds* many = nullptr;
};

class Memo {
public:
    [[nodiscard]] Position limit() const { return entries_.limit(); }

    [[nodiscard]] std::optional<ReturnSet> find(GoalId goal, Position origin) const {
        const Entry* entry = entries_.find(origin, [&](const Entry& e) { return e.goal == goal; });
        return entry == nullptr ? std::nullopt : std::optional(set_of(*entry));
    }

    // A bit vector has no room for records.
    ReturnSet add(GoalId goal, Position origin, Slice<End> ends, bool keeps_records) {
        GRD_INVARIANT(ends.empty() || (origin < ends[0].at && ends[0].at <= ends.back().at));
        Entry entry{goal, size32(few_), size32(ends)};
        if (!keeps_records && is_dense(origin, ends)) {
            entry = {goal, size32(many_), dense};
            DenseEnds& bits = many_.emplace_back();
            for (const End end : ends) {
                if (index_of(end.outcome) >= bits.size())
                    bits.resize(index_of(end.outcome) + 1, PositionBits(origin));
                bits[index_of(end.outcome)].insert(end.at);
            }
        } else {
            for (const End end : ends) few_.push_back(end);
        }
        entries_.add(origin, entry);
        return set_of(entry);
    }

    // No call will be made before `position` again. Memory stays bounded by the longest stretch of
    // input over which a choice was open.
    void forget_before(Position position) {
        if (position < limit()) return;
        entries_.restart_at(position);
        few_.clear();
        many_.clear();
    }

private:
    static constexpr std::uint32_t dense = std::numeric_limits<std::uint32_t>::max();
    struct Entry {
        GoalId goal;
        std::uint32_t index;
        std::uint32_t count;  // or `dense`
    };

    [[nodiscard]] static bool is_dense(Position origin, Slice<End> ends) {
        constexpr std::size_t fewest = 12;
        constexpr std::size_t widest_gap = 32;
        return ends.size() >= fewest &&
               (ends[ends.size() - 1].at - origin) / ends.size() <= widest_gap;
    }

    [[nodiscard]] ReturnSet set_of(const Entry& entry) const {
        if (entry.count == dense) return {{}, &many_[entry.index]};
        return {{few_.data() + entry.index, entry.count}};
    }

    ByPosition<Entry> entries_;
    std::vector<End> few_;
    std::vector<DenseEnds> many_;
};

}  // namespace grd

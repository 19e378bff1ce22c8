// A few values for each input position, found by position and then by a short linear search.
// Neighbouring positions are near in memory, which a hash table would not give.
#pragma once

#include <vector>

#include "support/ids.hpp"
#include "support/invariant.hpp"

namespace grd {

template <class Value>
class ByPosition {
public:
    // The first position past all that have a value.
    [[nodiscard]] Position limit() const { return floor_ + size32(heads_); }

    // Forgets everything. No later position will be below `floor`.
    void restart_at(Position floor) {
        floor_ = floor;
        heads_.clear();
        links_.clear();
    }

    [[nodiscard]] std::size_t size() const { return links_.size(); }
    // Forgets all but the first `count` values that were added.
    void truncate(std::size_t count) {
        if (count == size()) return;
        for (std::uint32_t& head : heads_) {
            while (head != none && head >= count) head = links_[head].next;
        }
        links_.resize(count);
    }

    void add(Position position, const Value& value) {
        GRD_INVARIANT(position >= floor_);
        while (position >= limit()) heads_.push_back(none);
        std::uint32_t& head = heads_[position - floor_];
        links_.push_back({value, head});
        head = size32(links_) - 1;
    }

    template <class Predicate>
    [[nodiscard]] const Value* find(Position position, const Predicate& wanted) const {
        if (position - floor_ >= heads_.size()) return nullptr;
        for (std::uint32_t link = heads_[position - floor_]; link != none;
             link = links_[link].next) {
            if (wanted(links_[link].value)) return &links_[link].value;
        }
        return nullptr;
    }

private:
    static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();
    struct Link {
        Value value;
        std::uint32_t next;
    };

    Position floor_ = 0;
    std::vector<std::uint32_t> heads_;
    std::vector<Link> links_;
};

}  // namespace grd

// Numbers 64-bit keys in the order in which they first come. It is the inner loop of the searches,
// where a node-based map would spend most of the time allocating.
#pragma once

#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

namespace grd {

class KeyTable {
public:
    // The key's number, and whether it is new.
    std::pair<std::uint32_t, bool> number(std::uint64_t key) {
        if (2 * std::size_t{count_} >= slots_.size()) grow();
        Slot& slot = slot_for(key);
        if (slot.number != vacant) return {slot.number, false};
        slot = {key, count_};
        return {count_++, true};
    }

private:
    static constexpr std::uint32_t vacant = std::numeric_limits<std::uint32_t>::max();
    struct Slot {
        std::uint64_t key = 0;
        std::uint32_t number = vacant;
    };

    Slot& slot_for(std::uint64_t key) {
        for (std::size_t place = ((key ^ (key >> 29U)) * 0x9E3779B97F4A7C15U) >> 32U;; ++place) {
            Slot& slot = slots_[place & (slots_.size() - 1)];
            if (slot.number == vacant || slot.key == key) return slot;
        }
    }

    void grow() {
        const std::size_t size = slots_.empty() ? 64 : 2 * slots_.size();
        for (const Slot& old : std::exchange(slots_, std::vector<Slot>(size))) {
            if (old.number != vacant) slot_for(old.key) = old;
        }
    }

    std::vector<Slot> slots_;
    std::uint32_t count_ = 0;
};

}  // namespace grd

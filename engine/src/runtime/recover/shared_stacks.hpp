// Stacks that never change, so that each is named by a number. Equal stacks have the same number.
#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "support/ids.hpp"

namespace grd {

enum class SharedStack : std::uint32_t { bottom };

// The bottom holds a default value, and popping it changes nothing.
template <class Value>
class SharedStacks {
public:
    [[nodiscard]] Value top(SharedStack stack) const { return entries_[index_of(stack)].second; }
    [[nodiscard]] SharedStack popped(SharedStack stack) const {
        return entries_[index_of(stack)].first;
    }
    [[nodiscard]] SharedStack pushed(SharedStack stack, const Value& value) {
        const auto [entry, is_new] =
            ids_.try_emplace({stack, value}, static_cast<SharedStack>(entries_.size()));
        if (is_new) entries_.push_back(entry->first);
        return entry->second;
    }
    [[nodiscard]] SharedStack with_top(SharedStack stack, const Value& value) {
        return pushed(popped(stack), value);
    }

private:
    using Entry = std::pair<SharedStack, Value>;

    std::vector<Entry> entries_{Entry()};
    std::map<Entry, SharedStack> ids_;
};

}  // namespace grd

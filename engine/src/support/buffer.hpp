// An array of plain values for data that is as large as the input.
//
// Unlike std::vector it grows with realloc, which moves a large block by remapping its pages and
// not by copying them, and it can hand out room that has not been written. Room that is never
// written costs no memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <limits>
#include <new>
#include <type_traits>
#include <utility>

#include "support/inline.hpp"
#include "support/invariant.hpp"

namespace grd {

template <class Value>
class Buffer {
    static_assert(std::is_trivially_copyable_v<Value>);

public:
    Buffer() = default;
    Buffer(const Buffer& other) { append(other.begin(), other.end()); }
    Buffer(Buffer&& other) noexcept { swap(other); }
    Buffer& operator=(Buffer other) noexcept {
        swap(other);
        return *this;
    }
    ~Buffer() { std::free(first_); }

    [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(last_ - first_); }
    [[nodiscard]] bool empty() const { return last_ == first_; }
    [[nodiscard]] Value* data() { return first_; }
    [[nodiscard]] const Value* data() const { return first_; }
    [[nodiscard]] Value* begin() { return first_; }
    [[nodiscard]] const Value* begin() const { return first_; }
    [[nodiscard]] Value* end() { return last_; }
    [[nodiscard]] const Value* end() const { return last_; }
    [[nodiscard]] Value& back() { return last_[-1]; }
    [[nodiscard]] const Value& back() const { return last_[-1]; }
    Value& operator[](std::size_t index) { return first_[index]; }
    const Value& operator[](std::size_t index) const { return first_[index]; }

    GRD_INLINE void push_back(Value value) {
        if (last_ == limit_) grow(1);
        *last_++ = value;
    }
    void append(const Value* from, const Value* to) {
        make_room(static_cast<std::size_t>(to - from));
        last_ = std::copy(from, to, last_);
    }
    void pop_back() {
        GRD_INVARIANT(!empty());
        --last_;
    }
    void clear() { last_ = first_; }

    // A loop that must not check each write makes room, writes from `end()`, and then says where
    // it stopped.
    [[nodiscard]] std::size_t room() const { return static_cast<std::size_t>(limit_ - last_); }
    void make_room(std::size_t count) {
        if (room() < count) grow(count);
    }
    void set_end(Value* end) {
        GRD_INVARIANT(first_ <= end && end <= limit_);
        last_ = end;
    }

    // Gives back the room past the end, if there is more of it than `spare_bytes`.
    void trim(std::size_t spare_bytes) {
        if (room() * sizeof(Value) > spare_bytes) static_cast<void>(reallocate(size() + 1));
    }

private:
    void swap(Buffer& other) noexcept {
        std::swap(first_, other.first_);
        std::swap(last_, other.last_);
        std::swap(limit_, other.limit_);
    }

    GRD_NOT_INLINE void grow(std::size_t count) {
        constexpr std::size_t fewest = 16;
        if (!reallocate(size() + std::max({count, size() / 2, fewest}))) throw std::bad_alloc();
    }

    [[nodiscard]] bool reallocate(std::size_t capacity) noexcept {
        const std::size_t used = size();
        if (capacity > std::numeric_limits<std::size_t>::max() / 2 / sizeof(Value)) return false;
        void* const block = std::realloc(first_, capacity * sizeof(Value));
        if (block == nullptr) return false;
        first_ = static_cast<Value*>(block);
        last_ = first_ + used;
        limit_ = first_ + capacity;
        return true;
    }

    Value* first_ = nullptr;
    Value* last_ = nullptr;
    Value* limit_ = nullptr;
};

// How much scratch memory each buffer may keep from one parse to the next.
inline constexpr std::size_t scratch_bytes = std::size_t{4} << 20U;

}  // namespace grd

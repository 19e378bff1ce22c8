// The part of std::span that the runtime needs, since it must compile as C++17.
#pragma once

#include <cstddef>
#include <utility>

namespace grd {

template <class Value>
class Slice {
public:
    Slice() = default;
    Slice(const Value* first, std::size_t size) : first_(first), size_(size) {}
    template <class Container, class = decltype(std::declval<const Container&>().data())>
    Slice(const Container& values) : Slice(values.data(), values.size()) {}

    [[nodiscard]] const Value* begin() const { return first_; }
    [[nodiscard]] const Value* end() const { return first_ + size_; }
    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] const Value& back() const { return first_[size_ - 1]; }
    const Value& operator[](std::size_t index) const { return first_[index]; }

private:
    const Value* first_ = nullptr;
    std::size_t size_ = 0;
};

}  // namespace grd

// The value of an optional that a test knows to have one.
#pragma once

#include <optional>
#include <stdexcept>

namespace grd::test {

template <class Value>
Value present(const std::optional<Value>& value) {
    if (!value) throw std::logic_error("a value is missing");
    return *value;
}

}  // namespace grd::test

// Tables as a list of numbers, which is how a generated parser carries them. Each `transfer` names
// the fields of one type, and serves both to write them and to read them back.
#pragma once

#include <cstdint>
#include <vector>

#include "support/ids.hpp"

namespace grd {

class Packer {
public:
    template <class... Fields>
    void operator()(Fields&... fields) {
        (put(fields), ...);
    }
    // Returns the size that the container is to have.
    std::size_t size(std::size_t count) {
        put(count);
        return count;
    }

    std::vector<std::uint32_t> numbers;

private:
    template <class Field>
    void put(Field field) {
        numbers.push_back(static_cast<std::uint32_t>(field));
    }
};

class Unpacker {
public:
    explicit Unpacker(const std::uint32_t* numbers) : next_(numbers) {}

    template <class... Fields>
    void operator()(Fields&... fields) {
        ((fields = static_cast<Fields>(*next_++)), ...);
    }
    std::size_t size(std::size_t /*count*/) { return *next_++; }

private:
    const std::uint32_t* next_;
};

template <class Archive, class Container, class Transfer>
void transfer_each(Archive& archive, Container& values, const Transfer& transfer_one) {
    values.resize(archive.size(values.size()));
    for (auto& value : values) transfer_one(value);
}

template <class Archive, class... Containers>
void transfer_numbers(Archive& archive, Containers&... lists) {
    (transfer_each(archive, lists, [&](auto& number) { archive(number); }), ...);
}

template <class Tables>
[[nodiscard]] Tables unpacked(const std::uint32_t* numbers) {
    Tables tables;
    Unpacker unpacker(numbers);
    transfer(unpacker, tables);
    return tables;
}

}  // namespace grd

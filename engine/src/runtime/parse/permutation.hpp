// What a permutation allows after the members that it has seen. Every way to run one asks this.
#pragma once

#include <bitset>
#include <cstddef>
#include <cstdint>
#include <map>
#include <vector>

#include "support/ids.hpp"

namespace grd {

// A bit for each member, from the first, and `any_member` above those.
using MemberSet = std::uint64_t;

// The rest of a word is for the other fields of Rounds.
inline constexpr std::uint32_t max_members = 56;
inline constexpr MemberSet any_member = MemberSet{1} << max_members;

[[nodiscard]] constexpr MemberSet bit_of_member(std::size_t member) {
    return MemberSet{1} << member;
}
[[nodiscard]] inline std::uint32_t count_of_members(MemberSet members) {
    return static_cast<std::uint32_t>(std::bitset<max_members>(members).count());
}

struct Permutation {
    MemberSet all = 0;
    MemberSet required = 0;
    MemberSet repeatable = 0;
    bool may_be_empty = false;

    // Whether any other has come makes no difference, so sets that differ only there are one.
    [[nodiscard]] MemberSet tracked() const { return all & (required | ~repeatable); }
    [[nodiscard]] MemberSet after(MemberSet seen, MemberSet more) const {
        return more == 0 ? seen : seen | any_member | (more & tracked());
    }
    [[nodiscard]] MemberSet allowed(MemberSet seen) const { return all & (repeatable | ~seen); }
    [[nodiscard]] bool allows(MemberSet seen, std::size_t member) const {
        return (allowed(seen) & bit_of_member(member)) != 0;
    }
    [[nodiscard]] bool may_stop(MemberSet seen) const {
        return seen == 0 ? may_be_empty : (required & ~seen) == 0;
    }
};

enum class PermutationId : std::uint32_t {};

// For packing.hpp, whose numbers have 32 bits.
template <class Archive>
void transfer_permutation(Archive& archive, Permutation& permutation) {
    for (MemberSet* const set :
         {&permutation.all, &permutation.required, &permutation.repeatable}) {
        auto high = static_cast<std::uint32_t>(*set >> 32U);
        auto low = static_cast<std::uint32_t>(*set);
        archive(high, low);
        *set = key_of(high, low);
    }
    archive(permutation.may_be_empty);
}

// Numbers the sets as they are met, so that one fits where a loop keeps its count of rounds, and
// other grammars pay for no wider field. The empty set is 0.
class MemberSetNumbers {
public:
    [[nodiscard]] std::uint32_t number_of(MemberSet set) const {
        return set == 0 ? 0 : numbers_.at(set);
    }
    [[nodiscard]] MemberSet operator[](std::uint32_t number) const {
        return number == 0 ? 0 : sets_[number - 1];
    }

    // `set` is not empty.
    std::uint32_t add(MemberSet set) {
        const auto [entry, is_new] = numbers_.try_emplace(set, size32(sets_) + 1);
        if (is_new) sets_.push_back(set);
        return entry->second;
    }

private:
    std::map<MemberSet, std::uint32_t> numbers_;
    std::vector<MemberSet> sets_;
};

}  // namespace grd

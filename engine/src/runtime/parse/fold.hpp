// How production mode runs a call that can end in more than one place. Such a call is *folded*: its
// rule counts as written out in the caller. Every other call is *determined*, and has one end at
// most. analysis/determinism/folding.hpp says which is which.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/parse/network.hpp"
#include "support/packing.hpp"

namespace grd {

enum class Fold : std::uint8_t {
    plain,  // no folded call leads back from it
    left,   // it begins its rule, as do all the folded calls that lead back from it
    right,  // it ends its rule, as do all those
};

struct FoldedCall {
    SlotId slot{};
    RoutineId owner{};
    Fold fold{};
};

// For packing.hpp.
template <class Archive>
void transfer(Archive& archive, std::vector<FoldedCall>& calls) {
    transfer_each(archive, calls, [&](FoldedCall& c) { archive(c.slot, c.owner, c.fold); });
}

}  // namespace grd

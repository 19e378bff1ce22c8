#include "runtime/tree/preference_order.hpp"

#include "runtime/tree/first_found.hpp"
#include "runtime/tree/shift_reduce_order.hpp"

namespace grd {

std::unique_ptr<PreferenceOrder> make_order(Tables& tables, const ParseRecord& record,
                                            Slice<TokenId> tokens, const Limit& forest_steps) {
    const Network& network = tables.network();
    if (network.order == Order::first_found)
        return std::make_unique<FirstFoundOrder>(tables, record, tokens, forest_steps);
    if (network.order == Order::shift_reduce)
        return std::make_unique<ShiftReduceOrder>(network, tokens);
    return nullptr;
}

}  // namespace grd

// The fields of a network, for packing.hpp.
#pragma once

#include "runtime/parse/network.hpp"
#include "support/packing.hpp"

namespace grd {

template <class Archive>
void transfer(Archive& archive, Network& network) {
    transfer_sets(archive, network);
    archive(network.start, network.order, network.shift_reduce.first_token_label);
    transfer_sets(archive, network.shift_reduce);
    transfer_each(archive, network.shift_reduce.rows, [&](ShiftReduceTable::Row& row) {
        transfer_each(archive, row.transitions, [&](auto& t) { archive(t.label, t.target); });
        transfer_each(archive, row.reductions,
                      [&](auto& r) { archive(r.on, r.symbol, r.length, r.rank); });
    });
    transfer_each(archive, network.routines, [&](Routine& r) {
        archive(r.start, r.owner, r.is_rule, r.nullable, r.rounds_can_be_empty, r.endless,
                r.is_left_recursive, r.has_corners, r.is_labelled_late, r.spells, r.cycle, r.min,
                r.max, r.first, r.follow, r.barred_if_empty, r.permutation);
    });
    transfer_each(archive, network.permutations,
                  [&](Permutation& p) { transfer_permutation(archive, p); });
    transfer_each(archive, network.slots, [&](Slot& p) {
        archive(p.kind, p.joins, p.is_corner, p.member, p.next, p.routine, p.terminal, p.tokens,
                p.first_arc, p.arc_count, p.chain, p.naming.field, p.naming.label);
    });
    transfer_each(archive, network.arcs, [&](Arc& arc) {
        archive(arc.to, arc.next_tokens, arc.decision, arc.rank, arc.label);
    });
    transfer_numbers(archive, network.guards);
}

}  // namespace grd

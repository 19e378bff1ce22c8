// The fields of a lexicon, for packing.hpp.
#pragma once

#include <cstdint>

#include "runtime/scan/lexicon.hpp"
#include "support/packing.hpp"

namespace grd {

template <class Archive>
void transfer(Archive& archive, Lexicon& lexicon) {
    Layout& layout = lexicon.layout;
    archive(lexicon.end_cell, lexicon.no_token, layout.newline, layout.indent, layout.dedent);
    transfer_numbers(archive, lexicon.table, lexicon.wide_starts, lexicon.wide_cells, layout.roles,
                     layout.block_openers);
    archive(lexicon.spacing.adjacent, lexicon.spacing.after_line_break);
    for (std::uint32_t& cell : lexicon.byte_cells) archive(cell);
    transfer_each(archive, lexicon.rules, [&](Lexicon::Rule& rule) {
        archive(rule.yields, rule.delimiters.form);
        transfer_numbers(archive, rule.opener, rule.delimiters.closer, rule.delimiters.escape);
        transfer_each(archive, rule.changes,
                      [&](ModeChange& change) { archive(change.kind, change.mode); });
    });
    transfer_each(archive, lexicon.modes, [&](Lexicon::Mode& mode) {
        archive(mode.start, mode.blanks);
        for (Lexicon::Lead& lead : mode.leads) archive(lead);
        transfer_each(archive, mode.nested,
                      [&](Lexicon::NestedRule& nested) { archive(nested.rule, nested.start); });
        transfer_each(archive, mode.soft, [&](Lexicon::SoftRule& soft) {
            archive(soft.rule, soft.own_mode, soft.wins_ties);
            for (bool& leads : soft.leads) archive(leads);
        });
        if (!mode.soft.empty()) {
            for (bool& leads : mode.soft_leads) archive(leads);
        }
        if (mode.nested.empty()) return;
        for (bool& can_be_second : mode.nested_seconds) archive(can_be_second);
    });
    transfer_each(archive, lexicon.runs, [&](ByteRanges& ranges) {
        for (auto* all : {&ranges.bias, &ranges.bound}) {
            for (ByteRanges::Lanes& lanes : *all) {
                std::uint8_t lane = lanes[0];
                archive(lane);
                lanes.fill(lane);
            }
        }
    });
    transfer_each(archive, lexicon.nested_states, [&](NestedState& state) {
        archive(state.kind, state.group);
        transfer_numbers(archive, state.cells, state.next);
    });
}

}  // namespace grd

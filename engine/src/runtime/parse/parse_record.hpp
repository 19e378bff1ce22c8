// What a recognising pass left for the tree: a log, a memo of suffixes, or a whole chart.
#pragma once

#include "runtime/parse/call_chart.hpp"
#include "runtime/parse/suffix_memo.hpp"

namespace grd {

struct RecordedCall {
    Match match;
    CallRecord record{};
};

// Exactly one of the three is set.
struct ParseRecord {
    const Log* log = nullptr;
    SuffixMemo* memo = nullptr;
    const WholeChart* chart = nullptr;

    // The whole chart, or else `part`, which `read` fills for one call at a time.
    [[nodiscard]] const Chart& chart_or(const CallChart& part) const {
        return chart != nullptr ? static_cast<const Chart&>(*chart) : part;
    }
    void read(const RecordedCall& call, Slice<TokenId> tokens, CallChart& part) const {
        const Match& whole = call.match;
        if (log != nullptr)
            part.read(*log, tokens, whole.from, whole.to, static_cast<LogIndex>(call.record));
        if (memo != nullptr) memo->chart(call.record, whole.routine, whole.from, whole.to, part);
    }
};

}  // namespace grd

// The shortest string of tokens that finishes a sentence from a configuration: after `( a +`, a
// name and `)`. Recovery uses it to close what is open, as in Röhrich, "Methods for the Automatic
// Construction of Error Correcting Parsers".
//
// Each slot knows the fewest tokens to the end of its routine, and each frame the fewest from there
// to the end of the sentence. Their sum guides a best-first search. It is exact but for guards, so
// the search seldom backs up, and costs a step of the parser for each kind of token at each place.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "runtime/parse/gss_parser.hpp"

namespace grd {

class ShortestCompletion {
public:
    explicit ShortestCompletion(GssParser& gss);

    // The first `most` tokens of it, or fewer if it is shorter or the parser's work passes
    // `work_limit`.
    [[nodiscard]] std::vector<TokenId> find(const Configuration& from, std::size_t most,
                                            std::size_t work_limit);

private:
    using Cost = std::uint64_t;  // in tokens
    static constexpr Cost endless = Cost{1} << 40U;
    using Exits = std::map<RoutineId, Cost>;

    void measure_slots();
    [[nodiscard]] Cost measure(const Slot& slot) const;
    [[nodiscard]] Cost cost_of_rounds(const Routine& routine, std::uint32_t begun) const;
    [[nodiscard]] Cost cost_of(RoutineId id) const;
    [[nodiscard]] Cost cost_of(const Item& item, const Exits& exits) const;
    const Exits& exits_of(FrameId frame, State state);
    void find_exits(FrameId frame, State state);
    Cost distance(const Configuration& configuration);

    GssParser& gss_;
    Tables& tables_;
    const Network& network_;
    IdVector<SlotId, Cost> slots_;  // to the end of the routine, or of a counted round
    // By frame: what is left to do once a routine that it runs has ended.
    std::map<FrameId, Exits> exits_;
};

}  // namespace grd

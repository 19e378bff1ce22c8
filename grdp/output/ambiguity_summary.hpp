// The ambiguities of many inputs, grouped by their place in the grammar. A fault of the grammar
// shows in thousands of places of a corpus, and one example of each is what its author needs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>
#include <tuple>
#include <utility>

#include "api/parse.hpp"

namespace grdp {

class AmbiguitySummary {
public:
    // For an input that was accepted. Any thread may call it, and their order does not matter.
    void add(grd::Parse& parse, std::size_t input_number);

    // One for each place, the most frequent first.
    [[nodiscard]] grd::Diagnostics warnings() const;

private:
    using Place = std::pair<grd::FileId, std::uint32_t>;
    // The shortest stretch is the example; of those, the first.
    using Rank = std::tuple<grd::Position, std::size_t, grd::Position>;

    struct Group {
        grd::Location where;
        std::size_t count = 0;
        std::size_t inputs = 0;
        Rank example_rank{};
        grd::Diagnostic example{};
    };

    std::mutex mutex_;
    std::map<Place, Group> groups_;
};

}  // namespace grdp

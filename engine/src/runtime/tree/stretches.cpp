#include "runtime/tree/stretches.hpp"

#include <algorithm>
#include <cstddef>
#include <unordered_map>
#include <vector>

namespace grd {
namespace {

class StretchCutter {
public:
    StretchCutter(DerivationSelector& selector, const Match& match)
        : selector_(selector), forest_(selector.forest()), path_(selector.path()), match_(match) {}

    std::vector<std::vector<Reading>> cut(std::size_t most) {
        std::vector<std::vector<Reading>> parts;
        for (std::size_t first = 0; first < path_.size();) {
            const bool forks = selector_.live_edges(forest_[path_[first]].from).size() > 1;
            if (forks) {
                const std::size_t last = end_of_stretch(first);
                parts.push_back(readings_of({path_.data() + first, last - first}, most));
                first = last;
                continue;
            }
            if (parts.empty() || parts.back().size() > 1) parts.emplace_back(1);
            selector_.add_pieces(forest_[path_[first++]], match_, parts.back()[0]);
        }
        return parts;
    }

private:
    // The number of the preferred path's edges before the next vertex that no path goes round.
    std::size_t end_of_stretch(std::size_t first) {
        if (steps_to_.empty()) {
            for (std::size_t i = 0; i < path_.size(); ++i) steps_to_[forest_[path_[i]].to] = i + 1;
        }
        std::size_t last = first + 1;
        std::vector<VertexId> pending;
        for (std::size_t step = first; step < last; ++step) {
            for (pending = {forest_[path_[step]].from}; !pending.empty();) {
                const std::vector<EdgeId>& edges = selector_.live_edges(pending.back());
                pending.pop_back();
                for (const EdgeId edge : edges) {
                    // A vertex off the path is searched from once, and then counts for nothing.
                    const auto [entry, is_new] = steps_to_.try_emplace(forest_[edge].to, 0);
                    if (is_new) pending.push_back(entry->first);
                    last = std::max(last, entry->second);
                }
                forest_.spend_on(match_.routine, edges.size());
            }
        }
        return last;
    }

    [[nodiscard]] Reading pieces_of(Slice<EdgeId> edges) const {
        Reading pieces;
        for (const EdgeId edge : edges) selector_.add_pieces(forest_[edge], match_, pieces);
        forest_.spend_on(match_.routine, edges.size());
        return pieces;
    }

    std::vector<Reading> readings_of(Slice<EdgeId> preferred, std::size_t most) {
        std::vector<Reading> readings{pieces_of(preferred)};
        const VertexId end = forest_[preferred.back()].to;
        Choices choices;
        do {
            std::vector<EdgeId> edges;
            for (VertexId at = forest_[preferred[0]].from; at != end;
                 at = forest_[edges.back()].to) {
                const std::vector<EdgeId>& options = selector_.live_edges(at);
                edges.push_back(options[choices.choose(options.size())]);
            }
            if (!std::equal(edges.begin(), edges.end(), preferred.begin(), preferred.end()))
                readings.push_back(pieces_of(edges));
        } while (readings.size() < std::max<std::size_t>(most, 2) && choices.advance());
        return readings;
    }

    DerivationSelector& selector_;
    const PackedForest& forest_;
    const std::vector<EdgeId>& path_;
    Match match_;
    std::unordered_map<VertexId, std::size_t> steps_to_;
};

}  // namespace

std::vector<std::vector<Reading>> cut_into_stretches(DerivationSelector& selector,
                                                     const Match& match, std::size_t most) {
    return StretchCutter(selector, match).cut(most);
}

}  // namespace grd

#include "output/ambiguity_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>
#include <vector>

#include "text/wording.hpp"

namespace grdp {

void AmbiguitySummary::add(grd::Parse& parse, std::size_t input_number) {
    const grd::GrammarGraph& graph = parse.language().graph();
    const std::vector<grd::Ambiguity> found = parse.ambiguous_places();
    std::set<Place> met;
    const std::scoped_lock lock(mutex_);
    for (const grd::Ambiguity& ambiguity : found) {
        // The copies of a rule that precedence makes share their place.
        const auto where = graph.nodes[ambiguity.chosen].where;
        const Place place{where.file, where.span.begin};
        const Rank rank{ambiguity.to - ambiguity.from, input_number, ambiguity.from};
        const auto known = groups_.find(place);
        if (known == groups_.end() || rank < known->second.example_rank) {
            grd::Diagnostic example = parse.forest().describe_one(ambiguity);
            Group& group = groups_[place];
            group.where = graph.locate(where);
            group.example = std::move(example);
            group.example_rank = rank;
        }
        ++groups_[place].count;
        if (met.insert(place).second) ++groups_[place].inputs;
    }
}

grd::Diagnostics AmbiguitySummary::warnings() const {
    std::vector<const Group*> sorted;
    sorted.reserve(groups_.size());
    for (const auto& [place, group] : groups_) sorted.push_back(&group);
    std::ranges::stable_sort(sorted, std::greater(), &Group::count);
    grd::Diagnostics all;
    for (const Group* group : sorted) {
        all.push_back(group->example);
        all.back().notes.push_back(
            {fmt::format("the choice here is ambiguous in {} of {}",
                         grd::counted(group->count, "place"), grd::counted(group->inputs, "input")),
             group->where});
    }
    return all;
}

}  // namespace grdp

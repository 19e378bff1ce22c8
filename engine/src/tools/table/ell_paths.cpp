#include "tools/table/ell_paths.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <utility>
#include <vector>

namespace grd {

EllPaths::EllPaths(const std::vector<EllNode>& nodes, const GrammarGraph& graph,
                   const FlatGrammar& flat, TokenId next)
    : nodes_(nodes), graph_(graph), flat_(flat), next_(next), paths_(2 * nodes.size()) {
    const Place start = next == end_of_input ? 1 : 0;
    paths_[start] = {0, start};
    for (std::set<std::pair<Length, Place>> pending{{0, start}}; !pending.empty();) {
        const Place place = pending.extract(pending.begin()).value().second;
        spread_from(place, [&](Place target, Length passed) {
            const Length length = plus(paths_[place].length, passed);
            if (length >= paths_[target].length) return;
            pending.erase({paths_[target].length, target});
            paths_[target] = {length, place};
            pending.emplace(length, target);
        });
    }
}

void EllPaths::spread_from(Place place, const std::function<void(Place, Length)>& reach) const {
    const EllNode& node = nodes_[place / 2];
    bool follows =
        place % 2 == 1 || (node.kind == EllNode::Kind::star && node.first.contains(next_));
    if (node.kind != EllNode::Kind::product) {
        for (const Place successor : node.successors) reach((2 * successor) + (follows ? 1 : 0), 0);
        return;
    }
    std::vector<Length> before{0};
    for (const std::uint32_t factor : node.successors)
        before.push_back(plus(before.back(), nodes_[factor].shortest));
    for (std::size_t i = node.successors.size(); i-- > 0;) {
        const Place factor = node.successors[i];
        reach((2 * factor) + (follows ? 1 : 0), before[i]);
        follows = nodes_[factor].first.contains(next_) || (follows && nodes_[factor].shortest == 0);
    }
}

std::optional<Sentence> EllPaths::to(std::size_t node, bool must_follow) const {
    Place place = (2 * node) + 1;
    if (!must_follow && paths_[place - 1].length < paths_[place].length) --place;
    if (paths_[place].length == too_long) return std::nullopt;
    std::vector<std::size_t> passed;
    for (; paths_[place].from != place; place = paths_[place].from) {
        const std::size_t above = paths_[place].from / 2;
        if (nodes_[above].kind != EllNode::Kind::product) continue;
        for (std::size_t factor = (place / 2) - 1; factor > above; --factor)
            passed.push_back(factor);
    }
    Sentence sentence;
    for (auto factor = passed.rbegin(); factor != passed.rend(); ++factor)
        append_shortest(*factor, sentence);
    return sentence;
}

void EllPaths::append_shortest(std::size_t node, Sentence& sentence) const {
    for (std::vector pending{node}; !pending.empty();) {
        const EllNode& next = nodes_[pending.back()];
        pending.pop_back();
        if (next.shortest == 0) continue;
        if (next.kind == EllNode::Kind::terminal) {
            sentence.push_back(next.first.lowest());
        } else if (next.kind == EllNode::Kind::nonterminal) {
            flat_.append_shortest(
                FlatGrammar::symbol_of(phrase_of(graph_.nodes[next.origin].callee)), sentence);
        } else if (next.kind == EllNode::Kind::product) {
            pending.insert(pending.end(), next.successors.rbegin(), next.successors.rend());
        } else {
            pending.push_back(*std::ranges::min_element(
                next.successors, {},
                [&](std::uint32_t option) { return nodes_[option].shortest; }));
        }
    }
}

}  // namespace grd

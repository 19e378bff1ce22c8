// Strongly connected components: the one use of Boost.Graph, which is slow to compile.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace grd {

using Edges = std::vector<std::pair<std::size_t, std::size_t>>;

// Invariant: no edge leads to a component with a higher number, so counting up visits what a
// vertex depends on before the vertex. Cost: linear in vertices and edges.
class Components {
public:
    Components(std::size_t vertices, const Edges& edges);

    [[nodiscard]] std::size_t count() const { return has_cycle_.size(); }
    [[nodiscard]] std::size_t of(std::size_t vertex) const { return component_[vertex]; }
    [[nodiscard]] bool on_cycle(std::size_t vertex) const { return has_cycle_[of(vertex)]; }

private:
    std::vector<std::size_t> component_;
    std::vector<bool> has_cycle_;
};

}  // namespace grd

#include "grammar/components.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

namespace grd {

Components::Components(std::size_t vertices, const Edges& edges) : component_(vertices) {
    if (vertices == 0) return;
    const boost::compressed_sparse_row_graph<> graph(boost::edges_are_unsorted_multi_pass,
                                                     edges.begin(), edges.end(), vertices);
    // Tarjan's algorithm finishes components in the order that the invariant asks for, and Boost's
    // depth-first search keeps its stack on the heap.
    has_cycle_.resize(boost::strong_components(
        graph,
        boost::make_iterator_property_map(component_.begin(), get(boost::vertex_index, graph))));
    for (const auto& [from, to] : edges) {
        if (of(from) == of(to)) has_cycle_[of(from)] = true;
    }
}

}  // namespace grd

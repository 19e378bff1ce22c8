// What the nodes of a trace are called, and where they stand in the grammar.
#pragma once

#include <map>
#include <string>
#include <utility>

#include "traces/trace.hpp"

namespace grd {

class TraceLabels {
public:
    TraceLabels(const GrammarGraph& graph, bool as_written)
        : graph_(graph), as_written_(as_written) {}

    // With all that is known when the event begins, but for its depth.
    [[nodiscard]] Trace::Node node_for(const Event& event);

private:
    [[nodiscard]] Extent extent_of(const Event& event) const;
    [[nodiscard]] const std::string& label_for(const Event& event);
    [[nodiscard]] std::string item_text(NodeId item) const;
    [[nodiscard]] std::string items_text(NodeId sequence, std::size_t first) const;

    const GrammarGraph& graph_;
    bool as_written_;
    std::map<std::pair<Event::Kind, NodeId>, std::string> labels_;
};

}  // namespace grd

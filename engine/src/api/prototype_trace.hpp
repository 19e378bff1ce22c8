// Tells a prototype-mode parse in the grammar as written: alternates in order, and a continuation
// for each position that a call returned. Those are the trace trees of Johnstone and Scott's paper.
//
// The interpreter runs all of a rule's alternates at once, so it has no such order to observe. This
// walk supplies the order, and asks the interpreter for the return set of every rule. So a trace
// shows the real parse's answers, and the parts that nobody wants to see cost nothing.
#pragma once

#include <span>

#include "analysis/sets/sets.hpp"
#include "runtime/parse/observer.hpp"
#include "runtime/parse/tables.hpp"

namespace grd {

// `tables` must be unfiltered.
void trace_prototype(const GrammarGraph& graph, const GrammarSets& sets, Tables& tables,
                     std::span<const TokenId> tokens, Observer& observer,
                     const Observation& wanted);

}  // namespace grd

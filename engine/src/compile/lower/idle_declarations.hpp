// Collects the warnings about declarations that have no effect. The instances of a template share
// its text, and a declaration there is idle only if it is so in all of them.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <tuple>
#include <utility>

#include "grammar/graph.hpp"
#include "text/diagnostics.hpp"

namespace grd {

class IdleDeclarations {
public:
    IdleDeclarations(const GrammarGraph& graph, const char* name) : graph_(graph), name_(name) {}

    void judge(Extent where, bool is_idle, std::string message) {
        bool& is_always_idle =
            verdicts_
                .try_emplace({where.file, where.span.begin, where.span.end, std::move(message)},
                             true)
                .first->second;
        is_always_idle &= is_idle;
    }

    void add_to(Diagnostics& warnings) const {
        for (const auto& [declaration, is_idle] : verdicts_) {
            const auto& [file, begin, end, message] = declaration;
            if (is_idle)
                warnings.push_back(
                    {Severity::warning, name_, message, graph_.locate({file, {begin, end}})});
        }
    }

private:
    const GrammarGraph& graph_;
    const char* name_;
    std::map<std::tuple<FileId, std::uint32_t, std::uint32_t, std::string>, bool> verdicts_;
};

}  // namespace grd

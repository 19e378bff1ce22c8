#include "api/forest/lexical_ambiguity.hpp"

#include <fmt/core.h>
#include <boost/multiprecision/cpp_int.hpp>

#include <algorithm>
#include <string>
#include <vector>

#include "api/forest/count.hpp"
#include "runtime/parse/interpreter.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

std::string token_row(const std::vector<Lexicalisations::Step>& steps, const GrammarGraph& graph) {
    constexpr std::size_t longest = 70;
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(steps.size(), longest); ++i)
        names.push_back(graph.token_names[steps[i].kind]);
    return names.empty() ? "no token" : clipped(joined(names, " "), longest);
}

}  // namespace

Diagnostics describe_lexicalisations(const Lexicalisations& all, const GrammarGraph& graph,
                                     const Source& source) {
    constexpr std::size_t most_shown = 3;
    Diagnostics warnings;
    for (const auto& [own, rival] : all.differences(most_shown)) {
        const std::vector<Lexicalisations::Step>& shown = own.empty() ? rival : own;
        if (shown.empty()) continue;
        warnings.push_back({Severity::warning,
                            "ambiguous-input",
                            "ambiguous: this can be read as tokens in more than one way",
                            source.locate({shown.front().span.begin, shown.back().span.end}),
                            {{fmt::format("two of its readings:\nchosen  {}\nor      {}",
                                          token_row(own, graph), token_row(rival, graph))}}});
    }
    return warnings;
}

std::optional<std::string> count_in_lexicalisations(const Lexicalisations& all, Tables& tables,
                                                    const Limits& limits) {
    constexpr std::size_t steps_for_a_list = 4000;
    constexpr std::size_t steps_for_a_token = 200;
    const Network& network = tables.network();
    boost::multiprecision::cpp_int sum;
    const auto add = [&](Slice<TokenId> kinds, const TokenGraph* graph, Position first) {
        WholeChart chart(tables);
        static_cast<void>(Interpreter(tables, kinds, {.chart = &chart, .graph = graph})
                              .match(network.start, first));
        const auto count =
            count_derivations({network, chart, kinds, limits.forest_steps, nullptr, graph},
                              {network.start, first, size32(kinds) - 1});
        if (count) sum += boost::multiprecision::cpp_int(*count);
        return count.has_value();
    };
    // On the graph, `|>` would set one list's alternates against another's.
    if (std::ranges::any_of(network.slots, [](const Slot& slot) { return slot.chain != 0; })) {
        Choices choices;
        do {
            const Tokens list = all.tokens(choices);
            spend_on_scanning(tables.meter(),
                              steps_for_a_list + (steps_for_a_token * list.count()));
            if (!add(list.kinds, nullptr, 0)) return std::nullopt;
        } while (choices.advance());
    } else {
        const TokenGraph graph = all.graph(network.no_token);
        for (const Position first : graph.firsts) {
            if (!add(graph.kinds, &graph, first)) return std::nullopt;
        }
    }
    return sum.str();
}

}  // namespace grd

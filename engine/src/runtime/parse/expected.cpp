#include "runtime/parse/expected.hpp"

#include <algorithm>
#include <vector>

#include "runtime/parse/interpreter.hpp"

namespace grd {

Continuations continuations_after(Tables& tables, std::vector<TokenId> prefix) {
    const Network& network = tables.network();
    const Position at = size32(prefix);
    prefix.resize(prefix.size() + 2, network.no_token);

    Interpreter probe(tables, prefix, {});
    const std::vector<Position> ends = probe.match(network.start, 0);
    Continuations found{probe.expected(), probe.stopped()};
    if (!ends.empty() && ends.back() == at) found.tokens.insert(found.tokens.begin(), end_of_input);

    const auto is_barred = [&](TokenId token) {
        if (std::none_of(network.guards.begin(), network.guards.end(),
                         [&](SetId set) { return network.contains(set, token); }))
            return false;
        prefix[at] = token;
        Interpreter trial(tables, prefix, {});
        const std::vector<Position> trial_ends = trial.match(network.start, 0);
        return token == end_of_input ? trial_ends.empty() || trial_ends.back() != at
                                     : trial.furthest() <= at;
    };
    found.tokens.erase(std::remove_if(found.tokens.begin(), found.tokens.end(), is_barred),
                       found.tokens.end());
    return found;
}

}  // namespace grd

#include "tools/check/blockers.hpp"

#include <algorithm>
#include <map>

namespace grd {
namespace {

// An edge leads from each symbol to those that it can end with.
Edges ending_edges(const FlatGrammar& flat) {
    Edges edges;
    for (const SymbolId symbol : flat.symbols()) {
        for (const Dot use : flat[symbol].uses) {
            if (flat[after(use)].rest.nullable())
                edges.emplace_back(index_of(flat[use].owner), index_of(symbol));
        }
    }
    return edges;
}

void add_origin(std::vector<Blockers::Origin>& origins, PhraseId phrase, const TokenSet& tokens) {
    const auto known = std::ranges::find(origins, phrase, &Blockers::Origin::phrase);
    if (known == origins.end()) {
        origins.push_back({phrase, tokens});
    } else {
        known->tokens |= tokens;
    }
}

class BlockerFinder {
public:
    explicit BlockerFinder(const Analysis& analysis)
        : analysis_(analysis),
          graph_(analysis.graph),
          extenders_(analysis.proofs().extenders),
          flat_(analysis.flattened(FlatGrammar::Loops::for_left_recursion,
                                   FlatGrammar::Orders::as_repeat)),
          endings_(ending_edges(flat_)),
          components_(flat_.symbol_count(), endings_),
          origins_(components_.count()) {
        for (const PhraseId id : analysis.phrases.ids()) phrase_at_[analysis.phrases[id].node] = id;
        trace_origins();
    }

    Blockers without_folding() {
        Causes causes;
        for (const PhraseId id : analysis_.phrases.ids())
            blame(id, extenders_[FlatGrammar::symbol_of(id)], std::nullopt, causes);
        Blockers blockers;
        blockers.left_recursive.insert(analysis_.beyond_production.begin(),
                                       analysis_.beyond_production.end());
        for (auto& [key, cause] : causes) blockers.causes.push_back(std::move(cause));
        return blockers;
    }

    Blockers with_folding() {
        Blockers blockers;
        for (const Folding::Obstacle& obstacle : analysis_.folding().obstacles) {
            if (obstacle.kind == Folding::Obstacle::Kind::too_large) {
                blockers.too_large.push_back(obstacle.rules.front());
            } else {
                explain(obstacle, blockers);
            }
        }
        return blockers;
    }

private:
    using Cause = Blockers::Cause;
    using Causes = std::map<std::size_t, Cause>;  // by component, so the innermost come first

    [[nodiscard]] std::size_t component_of(SymbolId symbol) const {
        return components_.of(index_of(symbol));
    }

    // A component inherits a token from one below it if it can. If not, the token arises in the
    // member for which the prover first found it.
    void trace_origins() {
        std::vector<std::vector<const Extended*>> own(components_.count());
        for (const Extended& found : analysis_.proofs().history)
            own[component_of(found.symbol)].push_back(&found);
        std::vector<std::set<std::size_t>> below(components_.count());
        for (const auto& [from, to] : endings_) {
            if (components_.of(from) != components_.of(to))
                below[components_.of(from)].insert(components_.of(to));
        }
        for (std::size_t component = 0; component < components_.count(); ++component) {
            TokenSet left = flat_.no_tokens();
            for (const Extended* found : own[component]) left |= found->tokens;
            const auto claim = [&](const Extended& origin) {
                if (!origin.tokens.intersects(left)) return;
                origins_[component].push_back({origin.symbol, origin.tokens & left});
                left -= origin.tokens;
            };
            for (const std::size_t lower : below[component]) {
                for (const Extended& origin : origins_[lower]) claim(origin);
            }
            for (const Extended* found : own[component]) claim(*found);
        }
    }

    // A bracket blocks nothing once it is folded, so with a call the blame goes to its rule.
    void blame(PhraseId effect, const TokenSet& tokens, std::optional<NodeId> call,
               Causes& causes) {
        for (const Extended& origin : origins_[component_of(FlatGrammar::symbol_of(effect))]) {
            const TokenSet shared = origin.tokens & tokens;
            if (shared.empty()) continue;
            const NodeId node = flat_[origin.symbol].node;
            PhraseId phrase = call ? phrase_of(graph_.nodes[node].owner) : phrase_at_.at(node);
            if (!shared.is_within(extenders_[FlatGrammar::symbol_of(phrase)])) phrase = effect;
            const std::optional<RuleId> rule = analysis_.phrases[phrase].rule;
            const PhraseId written = rule ? phrase_of(graph_.unvaried(*rule)) : phrase;
            Cause& cause = causes[component_of(FlatGrammar::symbol_of(written))];
            add_origin(cause.origins, phrase, shared);
            if (cause.effects.empty() || cause.effects.back().phrase != effect)
                cause.effects.push_back({effect, shared});
            cause.effects.back().tokens |= shared;
            if (call) cause.calls.push_back(*call);
        }
    }

    // The rules of the obstacle that would still be in one, were those the extenders.
    std::vector<RuleId> still_blocked(const Folding::Obstacle& obstacle,
                                      const Extenders& extenders) {
        budget_.spend(graph_.nodes.size());
        const std::set<RuleId> members(obstacle.rules.begin(), obstacle.rules.end());
        std::vector<RuleId> rules;
        for (const Folding::Obstacle& left :
             fold_calls(graph_, analysis_.sets, analysis_.recursion, extenders).obstacles) {
            if (left.kind != Folding::Obstacle::Kind::too_large &&
                members.contains(left.rules.front()))
                rules.insert(rules.end(), left.rules.begin(), left.rules.end());
        }
        return rules;
    }

    static void take_away(const Cause& cause, Extenders& extenders) {
        for (const auto& [phrase, tokens] : cause.effects)
            extenders[FlatGrammar::symbol_of(phrase)] -= tokens;
    }
    static void put_back(const Cause& cause, Extenders& extenders) {
        for (const auto& [phrase, tokens] : cause.effects)
            extenders[FlatGrammar::symbol_of(phrase)] |= tokens;
    }

    void explain(const Folding::Obstacle& obstacle, Blockers& blockers) {
        Causes causes;
        for (const NodeId call : obstacle.calls) {
            const PhraseId callee = phrase_of(graph_.nodes[call].callee);
            blame(callee, analysis_.sets.follow(call) & extenders_[FlatGrammar::symbol_of(callee)],
                  call, causes);
        }
        if (!budget_.is_spent() && !narrow(obstacle, causes, blockers)) return;
        if (causes.empty())
            blockers.left_recursive.insert(obstacle.rules.begin(), obstacle.rules.end());
        for (auto& [key, cause] : causes) blockers.causes.push_back(std::move(cause));
    }

    // Drops the causes that can stay. False if the obstacle would stand without any of them: then
    // it is left recursion, which has to go first.
    bool narrow(const Folding::Obstacle& obstacle, Causes& causes, Blockers& blockers) {
        Extenders supposed = extenders_;
        for (const auto& [key, cause] : causes) take_away(cause, supposed);
        const std::vector<RuleId> left_recursive = still_blocked(obstacle, supposed);
        blockers.left_recursive.insert(left_recursive.begin(), left_recursive.end());
        if (!left_recursive.empty()) return false;
        std::erase_if(causes, [&](const auto& entry) {
            if (causes.size() == 1 || budget_.is_spent()) return false;
            put_back(entry.second, supposed);
            if (still_blocked(obstacle, supposed).empty()) return true;
            take_away(entry.second, supposed);
            return false;
        });
        return true;
    }

    static constexpr std::size_t nodes_folded_again = 2'000'000;

    const Analysis& analysis_;
    const GrammarGraph& graph_;
    const Extenders& extenders_;
    const FlatGrammar flat_;  // the one that the proofs are about
    const Edges endings_;
    const Components components_;
    std::vector<std::vector<Extended>> origins_;  // by component
    std::map<NodeId, PhraseId> phrase_at_;
    Budget budget_{nodes_folded_again};
};

}  // namespace

Blockers find_blockers(const Analysis& analysis) {
    if (analysis.selects_production()) return {};
    BlockerFinder finder(analysis);
    return analysis.selection == Selection::with_folding ? finder.with_folding()
                                                         : finder.without_folding();
}

}  // namespace grd

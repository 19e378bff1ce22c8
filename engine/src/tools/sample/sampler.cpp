#include "tools/sample/sampler.hpp"

#include "grammar/permutations.hpp"
#include "text/diagnostics.hpp"

namespace grd {
namespace {

// A sentence fails only if no text scans as its tokens.
constexpr std::size_t sentence_attempts = 50;

}  // namespace

Sampler::Sampler(const Language& sampled, std::uint64_t seed)
    : language(sampled),
      grammar(sampled.analysis().flattened(FlatGrammar::Loops::as_written,
                                           FlatGrammar::Orders::all_or_fewer)),
      random(seed),
      text_generator(sampled, random),
      sentence_generator(grammar, text_generator.possible(), random) {}

std::optional<Length> Sampler::shortest() const {
    const FlatSymbol& start = grammar[grammar.start()];
    return start.reachable ? std::optional(start.outlook.shortest) : std::nullopt;
}

// Only a match of three members or more can be in an order that is left out.
Length Sampler::complete_below() const {
    Length length = too_long;
    for (const SymbolId symbol : grammar.inexact())
        length = std::min(length, plus(sentence_generator.around(symbol),
                                       std::max(grammar[symbol].outlook.shortest, 3U)));
    return length;
}

std::vector<Dot> Sampler::productions() const {
    std::vector<Dot> all;
    for (const SymbolId id : grammar.symbols()) {
        const FlatSymbol& symbol = grammar[id];
        if (symbol.reachable)
            all.insert(all.end(), symbol.productions.begin(), symbol.productions.end());
    }
    return all;
}

std::size_t Sampler::at_random(std::size_t count, Length most, const Take& take) {
    const Length least = shortest().value_or(too_long);
    std::size_t given = 0;
    for (std::size_t failures = 0;
         least <= most && given < count && failures < 4 * sentence_attempts;) {
        // After failures, shorter sentences are likelier to have a text.
        const std::size_t slack =
            random.below(most - least + 1) >> std::min<std::size_t>(failures / 8, 20);
        if (const auto text =
                text_generator.spell(sentence_generator.any(static_cast<Length>(slack)),
                                     TextGenerator::Style::made_up)) {
            take(*text);
            ++given;
            failures = 0;
        } else {
            ++failures;
        }
    }
    return given;
}

std::size_t Sampler::shortest_first(std::size_t count, Length most, const Take& take) {
    if (!shortest()) return 0;
    const Limit& steps = language.limits().search_steps;
    Budget budget(steps.most);
    // Some of a length's sentences may have no text.
    SentencesByLength sentences(grammar, sentence_generator, text_generator.possible(),
                                std::min(count, steps.most) + sentence_attempts, budget);
    std::size_t given = 0;
    most = std::min(most, sentence_generator.longest(grammar.start()));
    for (Length length = 0; length <= most && given < count; ++length) {
        for (const Sentence& sentence : sentences.next()) {
            const auto text = text_generator.spell(sentence, TextGenerator::Style::made_up);
            if (text) take(*text);
            if (text && ++given == count) return given;
        }
        if (budget.is_spent()) steps.exceeded();
        if (length >= complete_below())
            require_small_permutations(language.graph(),
                                       "a list of all the sentences of this length");
    }
    return given;
}

std::set<RuleId> Sampler::covering(std::size_t count, Length most, const Take& take) {
    const GrammarGraph& graph = language.graph();
    std::set<RuleId> missed;
    std::set<Sentence> given;
    // For each written alternate, its rule until a sentence has it. It has a production for a first
    // round and one for a later, and more in each variant of its rule, for which one sentence will
    // do.
    std::map<std::pair<NodeId, NodeId>, std::optional<RuleId>> wanted;
    const auto as_written = [&](NodeId id) {
        return graph.nodes[id].origin == no_id<NodeId> ? id : graph.nodes[id].origin;
    };
    for (const Dot production : productions()) {
        const Node& bracket = graph.nodes[grammar[grammar[production].owner].node];
        const RuleId rule = graph.original(bracket.owner);
        if (graph.rules[rule].spells || bracket.guard() != nullptr) continue;
        auto& lack = wanted
                         .try_emplace({as_written(grammar[grammar[production].owner].node),
                                       as_written(grammar[production].node)},
                                      rule)
                         .first->second;
        if (!lack && (graph.rules[rule].is_lowered || bracket.is_permutation)) continue;
        const Length least = sentence_generator.shortest_through({production});
        bool is_covered = false;
        for (Length attempt = 0; least <= most && !is_covered && attempt < sentence_attempts;
             ++attempt) {
            const Sentence sentence =
                sentence_generator.through({production}, std::min(attempt / 4, most - least));
            is_covered = given.contains(sentence);
            if (is_covered || given.size() == count) break;
            if (const auto text = text_generator.spell(sentence, TextGenerator::Style::made_up)) {
                take(*text);
                is_covered = given.insert(sentence).second;
            }
        }
        if (is_covered) lack.reset();
    }
    for (const auto& [written, rule] : wanted) {
        if (rule) missed.insert(*rule);
    }
    return missed;
}

}  // namespace grd

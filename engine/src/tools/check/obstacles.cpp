// What stops production mode: the phrases that are not follow-determined, and how to mend them.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "notation/bnf/printer.hpp"
#include "support/sorted.hpp"
#include "text/wording.hpp"
#include "tools/check/findings.hpp"

namespace grd {
namespace {

// A phrase with a witness, and the place where its token follows.
struct Obstacle {
    const Phrase& phrase;
    const Example& witness;
    TokenId token;
    Dot use;       // of the phrase, or of something that ends with it
    Dot follower;  // later in the same production: what begins with the token
};

std::optional<Obstacle> locate_obstacle(CheckContext& context, PhraseId id,
                                        const Example& witness) {
    const FlatGrammar& flat = context.flat;
    const TokenId token = witness.tokens[witness.shared];
    const auto use = context.followed_by(token).use_before_token(FlatGrammar::symbol_of(id));
    if (!use) return std::nullopt;
    Dot follower = after(*use);
    while (!flat[flat[follower].symbol].outlook.first.contains(token)) follower = after(follower);
    return Obstacle{context.analysis.phrases[id], witness, token, *use, follower};
}

// Whether what follows is an operator of a left-recursive rule, after that operator's first
// operand.
bool is_before_operator(const CheckContext& context, const Obstacle& obstacle) {
    const GrammarGraph& graph = context.graph;
    const DottedRule& follower = context.flat[obstacle.follower];
    if (context.flat[follower.symbol].is_later_rounds)
        return graph.nodes[follower.node].kind != NodeKind::repeat;
    const NodeId use = context.flat[obstacle.use].node;
    const Node& call = graph.nodes[use];
    return call.kind == NodeKind::call &&
           graph.unvaried(call.callee) == graph.unvaried(call.owner) &&
           graph.nodes[call.parent].children[0] == use &&
           graph.nodes[call.parent].parent == graph.rules[call.owner].body;
}

bool ends_with_call_of(const GrammarGraph& graph, RuleId rule, RuleId callee) {
    for (const NodeId id : graph.nodes.ids()) {
        const Node& node = graph.nodes[id];
        if (node.callee == callee && node.owner == rule && graph.ends_its_rule(id)) return true;
    }
    return false;
}

// For a token that is an operator of `rule`, and can also continue a phrase of `owner`.
std::string remedy_among_operators(const GrammarGraph& graph, RuleId rule, RuleId owner) {
    const std::string& name = graph.rules[rule].name;
    if (!ends_with_call_of(graph, rule, rule) && !ends_with_call_of(graph, owner, rule))
        return owner == rule
                   ? ""
                   : fmt::format(
                         "put a separator or a terminator between the parts that {} repeats", name);
    return fmt::format(
        "give each level of precedence a rule of its own, so that no alternate of {0} ends with "
        "{0}",
        name);
}

std::string remedy_for(const CheckContext& context, const Obstacle& obstacle) {
    const GrammarGraph& graph = context.graph;
    const Phrase& phrase = obstacle.phrase;
    const std::string& token = graph.token_names[obstacle.token];
    const Node& follower = graph.nodes[context.flat[obstacle.follower].node];
    const RuleId owner = graph.nodes[phrase.node].owner;
    const bool follows_in_own_rule = graph.unvaried(follower.owner) == graph.unvaried(owner);
    const bool is_next_round = context.flat[context.flat[obstacle.follower].symbol].is_later_rounds;
    const bool is_operator = is_before_operator(context, obstacle);
    if (graph.rules[owner].spells)
        return "make sure that something else comes after it, such as a space";
    // The author has declared levels, and other findings say where those fall short.
    if (is_operator &&
        (graph.rules[follower.owner].variant_of || graph.rules[follower.owner].is_lowered))
        return "";
    if (context.analysis.recursion.beyond_direct(owner))
        return graph.rules[graph.unvaried(owner)].is_lowered
                   ? ""
                   : "run grdp transform --remove-left-recursion";
    if (is_operator && is_next_round) return remedy_among_operators(graph, follower.owner, owner);
    if (const auto separator = graph.nodes[phrase.node].separator();
        separator && !is_next_round &&
        sorted_contains(graph.terminals[graph.nodes[*separator].terminal].tokens, obstacle.token))
        return fmt::format(
            "to allow a {0} after the last item, write  list ::= item [ {0} [ list ] ] .", token);
    if (follows_in_own_rule &&
        graph.nodes[context.flat[obstacle.use].node].kind == NodeKind::call && !is_next_round) {
        return fmt::format(
            "close the construct with a token of its own, such as 'end', so that {} can belong to "
            "only one",
            token);
    }
    if (is_next_round) return "put a separator or a terminator between the items of the list";
    if (follows_in_own_rule && !phrase.rule) {
        return fmt::format(
            "bring what follows into the bracket, or put the {} that must be there before it",
            token);
    }
    if (follows_in_own_rule) return "";
    return fmt::format(
        "give {} its own copy of {} that ends with what follows it, so that the choice comes after "
        "{}",
        graph.rules[follower.owner].name, briefly(graph, context.flat[obstacle.use].node), token);
}

Diagnostic describe_obstacle(const CheckContext& context, const Phrase& phrase,
                             const Example& witness, const std::optional<Obstacle>& obstacle) {
    const GrammarGraph& graph = context.graph;
    const std::string& token = graph.token_names[witness.tokens[witness.shared]];
    const Sentence shorter(witness.tokens.data(), witness.tokens.data() + witness.shared);
    Diagnostic note{
        Severity::note,
        "not-follow-determined",
        fmt::format("{} cannot tell where it ends: {} can continue it, and can also follow it",
                    describe(graph, phrase), token),
        place_of(graph, phrase),
        {{fmt::format("it matches  {}\n    and also  {}", context.shown(shorter),
                      context.shown(witness.tokens))}}};
    if (!obstacle) return note;
    const DottedRule& use = context.flat[obstacle->use];
    const DottedRule& follower = context.flat[obstacle->follower];
    const std::string through =
        use.node == phrase.node || graph.nodes[use.node].callee == phrase.rule
            ? ""
            : fmt::format(" at the end of {}", briefly(graph, use.node));
    const bool is_next_round = context.flat[follower.symbol].is_later_rounds;
    note.notes.push_back({fmt::format("{} follows it{} here{}", token, through,
                                      is_next_round ? ", when the next round begins" : ""),
                          context.place_of(is_next_round ? use.node : follower.node)});
    if (const std::string remedy = remedy_for(context, *obstacle); !remedy.empty()) {
        note.notes.push_back({"one way to fix it: " + remedy});
    }
    return note;
}

}  // namespace

// One fault shows in every phrase that can end with the faulty one. So the innermost phrase for
// each place comes first, and its echoes last.
void report_determinism(CheckContext& context, const IdVector<PhraseId, Determinism>& verdicts,
                        Diagnostics& found) {
    const Phrases& phrases = context.analysis.phrases;
    std::map<std::tuple<std::size_t, std::size_t, PhraseId>, const Example*> refuted;
    for (const PhraseId id : phrases.ids()) {
        const Determinism& determinism = verdicts[id];
        if (const auto& witness = determinism.witness) {
            refuted[{witness->tokens.size(), context.flat[FlatGrammar::symbol_of(id)].rank, id}] =
                &*witness;
        } else if (determinism.verdict() == Verdict::unknown) {
            found.push_back(
                {Severity::note, "follow-determinism-unknown",
                 fmt::format(
                     "{} is not proved follow-determined, but it has no counterexample of up to {}",
                     describe(context.graph, phrases[id]),
                     counted(std::max(determinism.none_below, 1U) - 1, "token")),
                 place_of(context.graph, phrases[id])});
        }
    }
    std::set<Dot> places;
    Diagnostics echoes;
    for (const auto& [order, witness] : refuted) {
        const PhraseId id = std::get<PhraseId>(order);
        const auto obstacle = locate_obstacle(context, id, *witness);
        const bool is_echo = obstacle && !places.insert(obstacle->follower).second;
        (is_echo ? echoes : found)
            .push_back(describe_obstacle(context, phrases[id], *witness, obstacle));
    }
    found.insert(found.end(), echoes.begin(), echoes.end());
}

}  // namespace grd

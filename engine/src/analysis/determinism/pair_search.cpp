#include "analysis/determinism/pair_search.hpp"

#include <queue>

#include "analysis/key_map.hpp"
#include "analysis/sets/contexts.hpp"

namespace grd {
namespace {

constexpr std::size_t steps_for_a_judgement = 500;

class Search {
public:
    Search(const FlatGrammar& grammar, const Extenders& extenders, Budget& budget,
           const Pairs::Question& question, Length below)
        : grammar_(grammar),
          wanted_(question.extended_by),
          budget_(budget),
          stacks_(grammar, unbounded),
          pairs_(grammar, extenders, stacks_, budget, question),
          best_length_(below) {}

    // `outside` is the length of the text around the symbol.
    void start_at(SymbolId symbol, Length outside) {
        pairs_.open(symbol, StackId::empty,
                    [&](const Pair& pair, Read) { reach({pair, outside, no_parent, {symbol}}); });
    }

    // Returns a length below which there is no example.
    Length run(const std::function<void(Length)>& on_progress) {
        constexpr std::size_t steps_between_reports = 50'000;
        std::uint32_t parent = 0;
        const Pairs::Take take = [&](const Pair& pair, Read read) {
            Length more = read.token == end_of_input ? 0 : 1;
            if (read.symbol != no_id<SymbolId>) more = grammar_[read.symbol].outlook.shortest;
            reach({pair, plus(visits_[parent].length, more), parent, read});
        };
        Length reached = 0;
        for (std::size_t steps = 1; !budget_.is_spent(); ++steps) {
            if (queue_.empty() || queue_.top().bound >= best_length_) return best_length_;
            const Queued next = queue_.top();
            queue_.pop();
            parent = next.visit;
            reached = next.bound;
            if (next.length == visits_[parent].length)
                pairs_.moves(Pair(visits_[parent].pair), take);
            if (on_progress && steps % steps_between_reports == 0) on_progress(reached);
        }
        return reached;
    }

    // The best example, without the text around the symbol that it started at.
    [[nodiscard]] std::optional<std::pair<SymbolId, Example>> best() const {
        return best_ ? std::optional(example_at(*best_)) : std::nullopt;
    }

    using Judge = std::function<bool(const std::pair<SymbolId, Example>&)>;
    void judge_by(Judge judge) { judge_ = std::move(judge); }
    // One example stands for many, so past one that was refused nothing is ruled out.
    [[nodiscard]] Length shortest_refused() const { return shortest_refused_; }

private:
    struct Visit;

    [[nodiscard]] std::pair<SymbolId, Example> example_at(const Visit& last) const {
        std::vector<Read> reads;
        const Visit* visit = &last;
        for (; visit->parent != no_parent; visit = &visits_[visit->parent])
            reads.push_back(visit->read);
        Example example;
        for (auto read = reads.rbegin(); read != reads.rend(); ++read) {
            if (read->symbol != no_id<SymbolId>)
                grammar_.append_shortest(read->symbol, example.tokens);
            if (read->token != end_of_input) example.tokens.push_back(read->token);
        }
        example.shared = example.tokens.size();
        stacks_.append_shortest(last.pair.right, example.tokens);
        if (wanted_ != nullptr)
            example.tokens[example.shared] =
                stacks_[last.pair.right].first->lowest_shared(*wanted_);
        return {visit->read.symbol, example};
    }

    static constexpr std::uint32_t no_parent = std::numeric_limits<std::uint32_t>::max();

    struct Visit {
        Pair pair;
        Length length;  // read so far
        std::uint32_t parent;
        Read read;  // on the move from the parent; without one, the symbol started at
    };
    struct Queued {
        Length bound;
        std::uint32_t
            depth;  // breaks ties, so that stacks that grow for free do not starve the rest
        Length length;
        std::uint32_t visit;

        friend bool operator<(const Queued& a, const Queued& b) {
            return std::tie(a.bound, a.depth, b.length, a.visit) >
                   std::tie(b.bound, b.depth, a.length, b.visit);
        }
    };

    [[nodiscard]] bool is_answer(const Pair& pair) const {
        const Stack& left = stacks_[pair.left];
        const Stack& right = stacks_[pair.right];
        if (wanted_ == nullptr)
            return pair.differed &&
                   (pair.left == pair.right || (left.nullable() && right.nullable()));
        const SymbolId head = stacks_.head(pair.right);
        return left.nullable() && head != no_id<SymbolId> && grammar_[head].is_terminal &&
               right.first->intersects(*wanted_);
    }

    void reach(const Visit& visit) {
        const Stack& left = stacks_[visit.pair.left];
        const Stack& right = stacks_[visit.pair.right];
        const Length bound = plus(
            visit.length, std::max(left.shortest + (wanted_ == nullptr ? 0 : 1), right.shortest));
        // What is too long to follow up is not ruled out.
        if (bound == too_long) best_length_ = std::min(best_length_, too_long - 1);
        if (bound >= best_length_) return;
        if (is_answer(visit.pair)) {
            if (judge_ && !judge_(example_at(visit))) {
                shortest_refused_ = std::min(shortest_refused_, bound);
                return;
            }
            best_ = visit;
            best_length_ = bound;
            return;
        }
        auto [number, is_new] = numbers_.entry(visit.pair.key());
        if (is_new) {
            number = size32(visits_);
            visits_.push_back(visit);
        } else if (visit.length < visits_[number].length) {
            visits_[number] = visit;
        } else {
            return;
        }
        queue_.push({bound, left.depth + right.depth, visit.length, number});
    }

    const FlatGrammar& grammar_;
    const TokenSet* wanted_;
    Budget& budget_;
    Stacks stacks_;
    Pairs pairs_;
    KeyMap<std::uint32_t> numbers_;
    std::vector<Visit> visits_;
    std::priority_queue<Queued> queue_;
    std::optional<Visit> best_;
    Length best_length_;
    Judge judge_;
    Length shortest_refused_ = too_long;
};

// `attempt(hasty, budget, below)` looks for an example shorter than `below`.
template <class Attempt>
SearchResult hasty_then_full(Budget& budget, const Attempt& attempt) {
    Budget half(budget, budget.left() / 2);
    const SearchResult hasty = attempt(true, half, too_long);
    SearchResult full =
        attempt(false, budget, hasty.example ? size32(hasty.example->tokens) : too_long);
    if (!full.example) full.example = hasty.example;
    return full;
}

}  // namespace

SearchResult find_extension(const FlatGrammar& grammar, const Extenders& extenders, SymbolId symbol,
                            const TokenSet& wanted, Budget& budget,
                            const std::function<bool(const Example&)>& is_real) {
    return hasty_then_full(budget, [&](bool hasty, Budget& part, Length below) {
        Search search(grammar, extenders, part, {.extended_by = &wanted, .hasty = hasty}, below);
        if (is_real) {
            search.judge_by([&](const auto& found) {
                part.spend(steps_for_a_judgement);
                return is_real(found.second);
            });
        }
        search.start_at(symbol, 0);
        SearchResult result{.none_below = search.run({})};
        result.none_below = std::min(result.none_below, search.shortest_refused());
        if (const auto best = search.best()) result.example = best->second;
        return result;
    });
}

SearchResult find_ambiguous_sentence(const FlatGrammar& grammar, const Extenders& extenders,
                                     Budget& budget, const std::function<void(Length)>& on_progress,
                                     const std::function<bool(const Sentence&)>& is_real) {
    const Contexts contexts(grammar, Contexts::Measure::before_and_after);
    const auto in_context = [&](const std::pair<SymbolId, Example>& found) {
        Sentence sentence = contexts.before(found.first);
        sentence.insert(sentence.end(), found.second.tokens.begin(), found.second.tokens.end());
        contexts.append_after(found.first, sentence);
        return sentence;
    };
    return hasty_then_full(budget, [&](bool hasty, Budget& part, Length below) {
        Search search(grammar, extenders, part, {.hasty = hasty}, below);
        if (is_real) {
            search.judge_by([&](const auto& found) {
                part.spend(steps_for_a_judgement);
                return is_real(in_context(found));
            });
        }
        for (const SymbolId symbol : grammar.symbols()) {
            if (grammar[symbol].reachable) search.start_at(symbol, contexts.length(symbol));
        }
        SearchResult result{.none_below = search.run(on_progress)};
        result.none_below = std::min(result.none_below, search.shortest_refused());
        if (const auto best = search.best()) result.example = {in_context(*best)};
        return result;
    });
}

}  // namespace grd

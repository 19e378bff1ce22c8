#include "tools/sample/compare.hpp"

#include <unordered_set>

#include "api/parse_meter.hpp"

namespace grd {
namespace {

using Style = TextGenerator::Style;

// Searches the sentences of one grammar for the shortest that the other rejects.
class OneWay {
public:
    OneWay(const Language& own, const Language& other, Length most, Comparison& totals)
        : sampler_(own, 0), other_(other), most_(most), totals_(totals) {}

    // Returns the length below which all were tried.
    Length try_all_short_ones() {
        const std::size_t steps = sampler_.language.limits().search_steps.most;
        const std::size_t most_of_a_length = (steps / 500) + 1;
        const Length longest =
            std::min(most_, sampler_.sentence_generator.longest(sampler_.grammar.start()));
        Budget budget(steps / 5);
        SentencesByLength by_length(sampler_.grammar, sampler_.sentence_generator,
                                    sampler_.text_generator.possible(), most_of_a_length, budget);
        for (Length length = 0; sampler_.shortest() && length <= longest; ++length) {
            const std::set<Sentence>& sentences = by_length.next();
            for (const Sentence& sentence : sentences) {
                if (!has_large_tables_) test(sentence, Style::plainest);
            }
            if (found_ || budget.is_spent() || !has_work_left(steps) ||
                sentences.size() >= most_of_a_length || length >= sampler_.complete_below())
                return length;
        }
        return most_ + 1;
    }

    // An ambiguous grammar may derive an alternate's shortest use in another way, so each is also
    // tried under every parent, and then with ever more text under ever more ancestors.
    void try_each_alternate() {
        constexpr std::size_t steps_per_sentence = 200;
        const std::vector<Dot> productions = sampler_.productions();
        const std::size_t steps = sampler_.language.limits().search_steps.most;
        const std::size_t sentences = steps / steps_per_sentence;

        for (std::size_t i = 0; i < productions.size() && has_work_left(steps); ++i)
            test({productions[i]}, 0, Style::made_up);
        Budget pairs(sentences);
        for (const Dot production : productions) {
            for (const Dot use : uses_of(production)) {
                if (pairs.is_spent() || !has_work_left(2 * steps)) break;
                test({use, production}, 0, Style::made_up);
                pairs.spend();
            }
        }
        for (std::size_t i = 0; i < sentences && !productions.empty() && has_work_left(3 * steps);
             ++i) {
            RandomSource& random = sampler_.random;
            SentenceGenerator::Path path{productions[i % productions.size()]};
            for (std::size_t more = random.below(6); more > 0 && !uses_of(path[0]).empty(); --more)
                path.insert(path.begin(), random.one_of(uses_of(path[0])));
            test(path, static_cast<Length>(random.below(std::size_t{1} << random.below(6))),
                 i % 3 == 0 ? Style::made_up : Style::extreme);
        }
    }

    // Takes out runs of tokens for as long as the difference stays.
    void shrink() {
        constexpr std::size_t longest_shrunk = 200;
        for (std::size_t run = std::min(tokens_.size(), longest_shrunk); run > 0; --run) {
            for (std::size_t at = 0; at + run <= tokens_.size() && at < longest_shrunk; ++at) {
                Sentence shorter = tokens_;
                const auto first = shorter.begin() + static_cast<std::ptrdiff_t>(at);
                shorter.erase(first, first + static_cast<std::ptrdiff_t>(run));
                test(shorter, Style::made_up);
            }
        }
        if (found_) test(Sentence(tokens_), Style::made_up, true);
    }

    [[nodiscard]] const std::optional<std::string>& found() const { return found_; }
    [[nodiscard]] std::size_t length() const { return found_ ? tokens_.size() : too_long; }

private:
    [[nodiscard]] bool has_work_left(std::size_t until) const {
        constexpr std::size_t parse_steps_for_a_step = 16;
        return !has_large_tables_ &&
               sampler_.sentence_generator.work() + (parse_steps_ / parse_steps_for_a_step) < until;
    }

    [[nodiscard]] const std::vector<Dot>& uses_of(Dot dot) const {
        return sampler_.grammar[sampler_.grammar[dot].owner].uses;
    }

    bool accepts_text(const Language& language, const std::string& text) {
        ParseMeter meter(language.graph(), language.limits(), text.size());
        const bool is_sentence = language.accepts_text(text, meter);
        parse_steps_ += meter.spent();
        has_large_tables_ |=
            ParserPool::Loan(language.tables(Returns::filtered), nullptr).tables().megabytes() >
            language.limits().table_megabytes.most / 4;
        return is_sentence;
    }

    void test(const SentenceGenerator::Path& path, Length slack, Style style) {
        const Length least = sampler_.sentence_generator.shortest_through(path);
        if (least > most_ || least >= length()) return;
        test(sampler_.sentence_generator.through(path, std::min(slack, most_ - least)), style);
    }

    void test(const Sentence& tokens, Style style, bool may_be_as_long = false) {
        if (tokens.size() >= length() && !may_be_as_long) return;
        const auto text = sampler_.text_generator.spell(tokens, style);
        if (!text || !tried_.insert(*text).second) return;
        ++totals_.tried;
        totals_.longest_tried = std::max(totals_.longest_tried, size32(tokens));
        if (accepts_text(other_, *text) || !accepts_text(sampler_.language, *text)) return;
        found_ = text;
        tokens_ = tokens;
    }

    Sampler sampler_;
    const Language& other_;
    Length most_;
    Comparison& totals_;
    std::optional<std::string> found_;
    Sentence tokens_;
    std::size_t parse_steps_ = 0;
    // Building tables costs no steps, yet with thousands of rules and tokens it is most of the
    // work.
    bool has_large_tables_ = false;
    std::unordered_set<std::string> tried_;
};

}  // namespace

Comparison compare_languages(const Language& first, const Language& second, Length most) {
    Comparison comparison;
    OneWay forwards(first, second, most, comparison);
    OneWay backwards(second, first, most, comparison);
    comparison.all_below = forwards.try_all_short_ones();
    comparison.all_below = std::min(comparison.all_below, backwards.try_all_short_ones());
    if (std::min(forwards.length(), backwards.length()) > comparison.all_below) {
        forwards.try_each_alternate();
        backwards.try_each_alternate();
    }
    forwards.shrink();
    backwards.shrink();
    const bool first_accepts = forwards.length() <= backwards.length();
    if (const auto& text = (first_accepts ? forwards : backwards).found())
        comparison.difference = {*text, first_accepts};
    return comparison;
}

}  // namespace grd

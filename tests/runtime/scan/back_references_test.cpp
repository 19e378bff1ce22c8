#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "api/parse_meter.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/random_grammar.hpp"
#include "tools/sample/sampler.hpp"

namespace grd::test {
namespace {

// A regex as text, and as a backtracking matcher that tries its ways in order of preference.
class ReferringRegex {
public:
    using Groups = std::map<std::size_t, std::string>;
    using Next = std::function<void(std::size_t, const Groups&)>;
    using Part = std::function<void(const std::string&, std::size_t, const Groups&, const Next&)>;

    ReferringRegex(RandomSource& random, bool is_lazy) : random_(random), is_lazy_(is_lazy) {
        const Part head = group(2);
        const Part middle = any_part(2);
        whole_ = in_turn(in_turn(head, middle), reference());
    }

    // A lazy token ends at the first match through a lazy repeat. With no other choice in the
    // regex, that is the first one found.
    [[nodiscard]] std::size_t length_in(const std::string& input) const {
        std::optional<std::size_t> best;
        whole_(input, 0, {}, [&](std::size_t end, const Groups&) {
            if (!best || (!is_lazy_ && end > *best)) best = end;
        });
        return best.value_or(0);
    }

    std::string text;

private:
    static Part in_turn(const Part& first, const Part& second) {
        return [=](const std::string& in, std::size_t at, const Groups& groups, const Next& next) {
            first(in, at, groups,
                  [&](std::size_t end, const Groups& later) { second(in, end, later, next); });
        };
    }

    // The body is never empty.
    static void repeat(const Part& body, const std::string& in, std::size_t at,
                       const Groups& groups, const Next& next) {
        next(at, groups);
        body(in, at, groups,
             [&](std::size_t end, const Groups& later) { repeat(body, in, end, later, next); });
    }

    Part letter() {
        const std::string set = Strings{"a", "b", "ab"}[random_.below(3)];
        text += "[" + set + "]";
        return [=](const std::string& in, std::size_t at, const Groups& groups, const Next& next) {
            if (at < in.size() && set.find(in[at]) != std::string::npos) next(at + 1, groups);
        };
    }

    Part group(std::size_t depth) {
        const std::size_t number = ++opened_;
        text += "(";
        const Part inside = any_part(depth);
        text += ")";
        if (number <= 9) closed_.push_back(number);
        return [=](const std::string& in, std::size_t at, const Groups& groups, const Next& next) {
            inside(in, at, groups, [&](std::size_t end, Groups later) {
                later[number] = in.substr(at, end - at);
                next(end, later);
            });
        };
    }

    Part reference() {
        const std::size_t number = closed_[random_.below(closed_.size())];
        text += fmt::format("\\{}", number);
        return [=](const std::string& in, std::size_t at, const Groups& groups, const Next& next) {
            const auto same = groups.find(number);
            if (same != groups.end() && in.substr(at).starts_with(same->second))
                next(at + same->second.size(), groups);
        };
    }

    Part any_part(std::size_t depth) {
        const std::size_t kind = depth == 0 ? random_.below(2) : random_.below(7);
        if (kind == 0 || (kind == 1 && closed_.empty())) return letter();
        if (kind == 1) return reference();
        if (kind == 2) return group(depth - 1);
        text += "(?:";
        const Part first = kind > 4 ? letter() : any_part(depth - 1);
        const bool is_choice = kind == 3 && !is_lazy_;
        if (is_choice) text += "|";
        const Part second = any_part(depth - 1);
        text += ")";
        if (kind > 4) text += is_lazy_ ? "*?" : "*";
        return [=](const std::string& in, std::size_t at, const Groups& groups, const Next& next) {
            if (kind > 4) {
                repeat(in_turn(first, second), in, at, groups, next);
            } else if (is_choice) {
                first(in, at, groups, next);
                second(in, at, groups, next);
            } else {
                in_turn(first, second)(in, at, groups, next);
            }
        };
    }

    RandomSource& random_;
    bool is_lazy_;
    std::size_t opened_ = 0;
    std::vector<std::size_t> closed_;
    Part whole_;
};

TEST_CASE("back-references agree with a backtracking matcher on random regexes") {
    std::size_t matches = 0;
    for (unsigned seed = 0; seed < scaled(500); ++seed) {
        RandomSource random(seed);
        const ReferringRegex regex(random, seed % 3 == 0);
        const auto language = load("s ::= T . T = /" + regex.text + "/ .");
        for (int round = 0; round < 30; ++round) {
            std::string input;
            for (std::size_t count = 1 + random.below(10); count > 0; --count)
                input += "aab"[random.below(3)];
            INFO("seed " << seed << ": /" << regex.text << "/ on " << input);
            const Tokens tokens =
                language->scanner().scan(*source_of(input), Keep::kinds_and_spans);
            const std::size_t wanted = regex.length_in(input);
            REQUIRE((tokens.count() == 0 ? 0 : tokens.spans[0].end) == wanted);
            matches += wanted > 0 ? 1U : 0U;
        }
    }
    CHECK(matches > scaled(2000));
}

const std::string long_brackets =
    R"(s ::= { LONG | '[' | ']' | '=' | ID } . LONG = /\[(=*)\[.*?\]\1\]/s .)";

TEST_CASE("a back-reference ends a long bracket or a heredoc") {
    CHECK(tree_of(long_brackets, "[a] [=====[é]]]====]=====][[]] [=") ==
          R"((s "[" "a" "]" "[=====[é]]]====]=====]" "[[]]" "[" "="))");
    const std::string heredoc = R"(s ::= { /<<(\w+)\n.*?\n\1/si | '<<' | ID } .)";
    CHECK(tree_of(heredoc, "<<End\r\nen\r\neND x") == R"((s "<<End\r\nen\r\neND" "x"))");
    CHECK(accepts(R"(s ::= /(é+)x\1/ .)", "ééxéé"));
    CHECK(accepts(R"(FRAGMENT(p /<{p}*>/) s ::= /({p})-\1/ .)", "<<><>>-<<><>>"));
    CHECK_FALSE(accepts(R"(FRAGMENT(p /<{p}*>/) s ::= /({p})-\1/ .)", "<<>>-<>"));
    CHECK(accepts(R"(s ::= { ID | / (x+)-\1/ } .)", "a   xx-xx"));
    CHECK(Sampler(*load(R"(s ::= /([a-z]{9})-\1/ .)"), 1)
              .at_random(2, 1, [](const std::string& text) {
                  CHECK(text.substr(0, 9) == text.substr(10));
                  CHECK(text != "xxxxxxxxx-xxxxxxxxx");
              }) == 2);
}

TEST_CASE("back-references are metered, and cost little where the delimiter is plain") {
    Limits limits;
    limits.parse_steps.most = 100'000;
    const auto steps = [&](const std::string& grammar, const std::string& text) {
        const auto language = load(grammar);
        ParseMeter meter(language->graph(), limits, text.size());
        static_cast<void>(language->scanner().scan(*source_of(text), Keep::kinds, &meter));
        return meter.spent();
    };
    CHECK(steps(long_brackets, "[==[" + std::string(50'000, 'x') + "]==]") < 60'000);
    CHECK(steps(long_brackets, "a[b] [ c ]") == 0);
    CHECK_THROWS_AS(steps(R"(s ::= /(a*)(a*)(a*)\1\2\3b/ .)", std::string(300, 'a')), LimitError);
}

TEST_CASE("a back-reference is refused where it cannot work") {
    for (const std::string regex :
         {R"(/\1(a)/)", R"(/(a\1)/)", R"(/(?:a)\1/)", R"(/(a)[\1]/)", R"(/(a)\10/)"})
        CHECK(faults_of("s ::= " + regex + " .").at(0).ends_with("bad-regex"));
    CHECK(faults_of(R"(FRAGMENT(f /(a)\1/) s ::= /{f}/ .)").at(0) == "1:12 bad-regex");
    CHECK(faults_of(R"(SCANNERLESS s ::= /(a)\1/ .)") == Strings{"1:19 needs-scanner"});
    CHECK(faults_of(R"(s ::= T . T = /(a)\1/ - 'b' .)") == Strings{"1:15 not-regular"});
}

}  // namespace
}  // namespace grd::test

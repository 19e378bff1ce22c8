#include "support/random_grammar.hpp"

#include <fmt/core.h>

#include <array>
#include <set>
#include <utility>

namespace grd::test {
namespace {

constexpr std::string_view rule_names = "SABC";

class Maker {
public:
    Maker(RandomGrammar& grammar, Flavour flavour)
        : text_(grammar.text),
          plain_(grammar.plain),
          random_(grammar.random),
          flavour_(flavour),
          named_(1 + random_.below(rule_names.size())) {}

    void make() {
        plain_.resize(named_);
        for (std::size_t rule = 0; rule < named_; ++rule) {
            text_ += fmt::format("{} ::=", rule_names[rule]);
            std::vector<Alternate> body = alternates(0);
            plain_[rule] = {.name = {rule_names[rule]},
                            .alternates = std::move(body),
                            .preferred = std::exchange(preferred_, {})};
            text_ += " .\n";
        }
        if (flavour_.templates) {
            text_ +=
                "TEMPLATE P(x, y) ::= x y | y .\n"
                "TEMPLATE L(x) ::= L(x) x | x .\n"
                "TEMPLATE W(x, y) ::= x | 'a' W(y, x) .\n"
                "TEMPLATE N(y) ::= P(y 'b', L(y)) .\n";
        }
    }

private:
    Symbol token() {
        const char letter = letters[random_.below(letters.size())];
        text_ += fmt::format(" '{}'", letter);
        return {letter};
    }

    Symbol item(std::size_t depth, bool is_first) {
        if (flavour_.guards && random_.below(5) == 0) {
            text_ += " !";
            return {token().letter, 0, true};
        }
        if (flavour_.permutations && depth < 2 && random_.below(4 + (8 * depth)) == 0)
            return permutation(depth + 1);
        if (flavour_.templates && depth < 2 && random_.below(4) == 0)
            return template_call(depth + 1);
        const std::size_t roll = random_.below(10);
        if (roll < 4 || (is_first && flavour_.leads_with_tokens && random_.below(5) != 0))
            return token();
        if (roll >= 8 && flavour_.brackets && depth < 2) return bracket(depth + 1);
        const std::size_t rule = random_.below(named_);
        text_ += fmt::format(" {}", rule_names[rule]);
        return {0, rule};
    }

    std::vector<Alternate> alternates(std::size_t depth) {
        std::vector<Alternate> all(1 + random_.below(depth == 0 ? 3 : 2));
        for (Alternate& alternate : all) {
            if (&alternate != all.data()) text_ += " |";
            if (&alternate != all.data() && depth == 0 && flavour_.preferences &&
                random_.below(2) == 0) {
                text_ += ">";
                preferred_.push_back(static_cast<std::size_t>(&alternate - all.data()) - 1);
            }
            const std::size_t length =
                random_.below(8) == 0 ? 0 : 1 + random_.below(depth == 0 ? 3 : 2);
            for (std::size_t i = 0; i < length; ++i) {
                if (random_.below(20) == 0) text_ += " [* action *]";
                alternate.push_back(item(depth, i == 0));
            }
        }
        return all;
    }

    Symbol add_rule(std::string name, std::vector<Alternate> body) {
        plain_.push_back({std::move(name), std::move(body)});
        return {0, plain_.size() - 1};
    }

    Symbol argument(std::size_t depth) {
        const std::size_t before = text_.size();
        std::vector<Alternate> body = alternates(depth);
        if (text_.size() == before || text_.compare(before, 2, " |") == 0)
            text_.insert(before, " #");
        return add_rule("", std::move(body));
    }

    // Each call gets rules of its own, written out from the templates in `make`.
    Symbol template_call(std::size_t depth) {
        const char name = "PLWN"[random_.below(4)];
        text_ += fmt::format(" {}(", name);
        const Symbol x = argument(depth);
        Symbol y;
        if (name == 'P' || name == 'W') {
            text_ += ",";
            y = argument(depth);
        }
        text_ += " )";

        const Symbol next{0, plain_.size()};
        if (name == 'P') return add_rule("P", {{x, y}, {y}});
        if (name == 'W') {
            add_rule("W", {{x}, {{'a'}, {0, next.rule + 1}}});
            add_rule("W", {{y}, {{'a'}, next}});
            return next;
        }
        const Symbol list = add_rule("L", {{next, x}, {x}});
        if (name == 'L') return list;
        const Symbol first = add_rule("", {{x, {'b'}}});
        return add_rule("N", {{add_rule("P", {{first, list}, {list}})}});
    }

    Alternate member(std::size_t depth) {
        if (random_.below(2) == 0) return {token()};
        text_ += " (";
        Alternate items{random_.below(3) == 0 ? item(depth, true) : token()};
        if (random_.below(4) != 0) items.push_back(item(depth, false));
        text_ += " )";
        return {add_rule("", {items})};
    }

    // One rule for each set of members: another member and the next rule, or nothing.
    Symbol permutation(std::size_t depth) {
        text_ += " PERMUTE(";
        std::vector<Alternate> members(2 + random_.below(2));
        std::string marks;
        for (Alternate& made : members) {
            made = member(depth);
            marks += "  ??*+"[random_.below(6)];
            text_ += marks.back();
        }
        const char separator = random_.below(3) == 0 ? 'c' : '\0';
        text_ += separator == 0 ? " )" : " )@'c'";

        const std::size_t first = plain_.size();
        for (std::size_t seen = 0; seen < std::size_t{1} << members.size(); ++seen) {
            PlainRule rule{"", {}, seen > 0};
            bool may_stop = true;
            for (std::size_t i = 0; i < members.size(); ++i) {
                const bool has_come = (seen >> i & 1U) != 0;
                may_stop &= has_come || marks[i] == '?' || marks[i] == '*';
                if (has_come && marks[i] != '*' && marks[i] != '+') continue;
                Alternate& alternate = rule.alternates.emplace_back(members[i]);
                if (seen > 0 && separator != 0) alternate.insert(alternate.begin(), {separator});
                alternate.push_back({0, first + (seen | std::size_t{1} << i)});
            }
            if (may_stop) rule.alternates.emplace_back();
            plain_.push_back(std::move(rule));
        }
        return {0, first};
    }

    Symbol bracket(std::size_t depth) {
        struct Form {
            std::string_view open;
            std::string_view close;
            std::size_t min;
            std::size_t max;  // 0 for none
            char separator = 0;
        };
        constexpr auto forms = std::to_array<Form>({{"(", ")", 1, 1},
                                                    {"[", "]", 0, 1},
                                                    {"{", "}", 0, 0},
                                                    {"<", ">", 1, 0},
                                                    {"(", ")?", 0, 1},
                                                    {"(", ")*", 0, 0},
                                                    {"(", ")@'c'", 1, 0, 'c'},
                                                    {"(", ")0@0'b'", 0, 0, 'b'},
                                                    {"(", ")2@2#", 2, 2},
                                                    {"(", ")0@2#", 0, 2},
                                                    {"(", ")2@#", 2, 0},
                                                    {"(", ")2@3'a'", 2, 3, 'a'},
                                                    {"(", ")0@1'a'", 0, 1, 'a'}});
        const Form& form = forms[random_.below(random_.below(2) == 0 ? 4 : forms.size())];
        text_ += fmt::format(" {}", form.open);
        const std::vector<Alternate> body = alternates(depth);
        text_ += fmt::format(" {}", form.close);

        // One rule for each number of rounds done: another round and the next rule, or nothing.
        const std::size_t first = plain_.size();
        const std::size_t last = form.max == 0 ? std::max<std::size_t>(form.min, 1) : form.max - 1;
        for (std::size_t done = 0; done <= last; ++done) {
            PlainRule rule{"", body, done > 0};
            for (Alternate& alternate : rule.alternates) {
                if (done > 0 && form.separator != 0)
                    alternate.insert(alternate.begin(), {form.separator});
                if (done + 1 != form.max)
                    alternate.push_back({0, first + std::min(done + 1, last)});
            }
            if (done >= form.min && form.max == 0 && form.separator == 0)
                rule.open_rest = first + last;
            if (done >= form.min) rule.alternates.emplace_back();
            plain_.push_back(std::move(rule));
        }
        return {0, first};
    }

    std::string& text_;
    PlainGrammar& plain_;
    RandomSource& random_;
    Flavour flavour_;
    std::size_t named_;
    std::vector<std::size_t> preferred_;  // in the rule being made
};

// Stops early, with a prefix, if the derivation takes too long.
std::string random_sentence(const PlainGrammar& plain, RandomSource& random, std::size_t longest) {
    std::string sentence;
    Alternate pending{{}};
    for (std::size_t step = 0; step < 20 * longest && !pending.empty() && sentence.size() < longest;
         ++step) {
        const Symbol next = pending.back();
        pending.pop_back();
        if (next.letter != 0) {
            if (!next.is_guard) sentence += next.letter;
            continue;
        }
        const auto& alternates = plain[next.rule].alternates;
        const Alternate& chosen = alternates[random.below(alternates.size())];
        pending.insert(pending.end(), chosen.rbegin(), chosen.rend());
    }
    return sentence;
}

}  // namespace

RandomGrammar::RandomGrammar(const RandomSource& source, Flavour flavour) : random(source) {
    Maker(*this, flavour).make();
}

std::vector<std::string> RandomGrammar::inputs(std::size_t count, std::size_t longest) {
    std::set<std::string> made;
    for (std::size_t attempt = 0; attempt < 4 * count && made.size() < count; ++attempt) {
        std::string input = random_sentence(plain, random, longest);
        if (random.below(4) == 0) {
            const std::size_t place = random.below(input.size() + 1);
            const std::size_t removed = random.below(2);
            input.replace(place, removed, 1, letters[random.below(letters.size())]);
        }
        made.insert(input.substr(0, longest));
    }
    return {made.begin(), made.end()};
}

std::vector<std::string> all_strings(std::size_t longest) {
    std::vector<std::string> strings{""};
    for (std::size_t next = 0; strings[next].size() < longest; ++next) {
        for (const char letter : letters) strings.push_back(strings[next] + letter);
    }
    return strings;
}

}  // namespace grd::test

#include "tools/transform/translate/plain_patterns.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <numeric>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "compile/scan/dfa.hpp"
#include "text/utf8.hpp"

namespace grd {
namespace {

Pattern joined_as(Pattern::Kind kind, std::vector<Pattern> parts) {
    Pattern whole{.kind = kind};
    for (Pattern& part : parts) {
        if (part.kind == kind) {
            std::ranges::move(part.parts, std::back_inserter(whole.parts));
        } else {
            whole.parts.push_back(std::move(part));
        }
    }
    return whole.parts.size() == 1 ? Pattern(std::move(whole.parts[0])) : whole;
}

Pattern in_turn(std::vector<Pattern> parts) {
    return joined_as(Pattern::Kind::sequence, std::move(parts));
}
Pattern either(std::vector<Pattern> parts) {
    return joined_as(Pattern::Kind::choice, std::move(parts));
}
Pattern any_number(Pattern body) {
    return Pattern::repeated(std::move(body), 0, unbounded);
}

Pattern as_few_as_possible(Pattern body) {
    Pattern repeat = any_number(std::move(body));
    repeat.lazy = true;
    return repeat;
}

CodePointSet characters_in(std::string_view text) {
    CodePointSet set;
    for (const char32_t code : to_code_points(text)) set.add({code, code});
    return set;
}

// An automaton whose moves are patterns. Its states are removed one by one, as Brzozowski and
// McCluskey do, until one move is left.
class Eliminator {
public:
    Eliminator(const Dfa& dfa, const Alphabet& alphabet, const Limit& items)
        : limit_(items),
          entry_(dfa.size()),
          exit_(dfa.size() + 1),
          moves_(dfa.size() + 2),
          sources_(dfa.size() + 2) {
        add(entry_, dfa.starts[0], {});
        for (Dfa::State state = 0; state < dfa.size(); ++state) {
            if (dfa.accepts[state]) add(state, exit_, {});
            for (const auto& [target, classes] : dfa.moves_by_target(state)) {
                CodePointSet set;
                for (const CharacterClass member : classes) set.add(alphabet.members(member));
                add(state, target, Pattern::one_of(set));
            }
        }
    }

    // The state with the fewest paths through it goes first, which keeps the result short.
    Pattern run() {
        std::vector<Dfa::State> left(entry_);
        std::iota(left.begin(), left.end(), 0);
        while (!left.empty()) {
            const auto cheapest = std::ranges::min_element(left, {}, [&](Dfa::State state) {
                return moves_[state].size() * sources_[state].size();
            });
            remove(*cheapest);
            left.erase(cheapest);
        }
        return moves_[entry_].empty() ? Pattern::one_of({}) : moves_[entry_][exit_];
    }

private:
    void add(Dfa::State from, Dfa::State to, Pattern pattern) {
        const auto [move, is_new] = moves_[from].try_emplace(to, pattern);
        if (!is_new) move->second = either({std::move(move->second), std::move(pattern)});
        sources_[to].insert(from);
        check_pattern_size(move->second, 0, parts_written_);
        limit_.check(parts_written_);
    }

    void remove(Dfa::State state) {
        auto onward = std::exchange(moves_[state], {});
        const auto loop = onward.extract(state);
        const Pattern rounds = loop ? any_number(loop.mapped()) : Pattern{};
        for (const auto& [target, pattern] : onward) sources_[target].erase(state);
        for (const Dfa::State source : std::exchange(sources_[state], {})) {
            if (source == state) continue;
            const auto inward = moves_[source].extract(state);
            for (const auto& [target, pattern] : onward)
                add(source, target, in_turn({inward.mapped(), rounds, pattern}));
        }
    }

    const Limit& limit_;
    Dfa::State entry_;
    Dfa::State exit_;
    std::vector<std::map<Dfa::State, Pattern>> moves_;
    std::vector<std::set<Dfa::State>> sources_;
    std::size_t parts_written_ = 0;
};

Pattern after_character_escape() {
    const Pattern octal = Pattern::one_of({'0', '7'});
    return either({in_turn({Pattern::one_of(characters_in("xX")),
                            any_number(Pattern::one_of(characters_in("0123456789abcdefABCDEF")))}),
                   Pattern::repeated(octal, 1, unbounded), Pattern::one_of({0, max_code_point})});
}

}  // namespace

Pattern plain_pattern(const Pattern& pattern, const Limits& limits) {
    const std::array only{&pattern};
    const Alphabet alphabet(only);
    return Eliminator(build_dfa(only, alphabet, limits.scanner_states), alphabet,
                      limits.rewritten_items)
        .run();
}

Pattern delimited_pattern(const Terminal& terminal, std::uint32_t fragment) {
    using enum Delimiters::Form;
    const Delimiters delimiters = terminal.delimiters.value_or(Delimiters{});
    const Pattern any = Pattern::one_of({0, max_code_point});
    const Pattern closer = Pattern::literal(delimiters.closer, false);
    const Pattern escape = Pattern::literal(delimiters.escape, false);
    const Pattern ordinary =
        Pattern::one_of(characters_in(delimiters.closer + delimiters.escape).complement());
    const bool doubles = delimiters.escape.empty() || delimiters.escape == delimiters.closer;
    Pattern rest;
    switch (delimiters.form) {
        case string:
            rest = any_number(
                either({ordinary, doubles ? in_turn({closer, closer}) : in_turn({escape, any})}));
            break;
        case character:
            rest = doubles ? any : either({ordinary, in_turn({escape, after_character_escape()})});
            break;
        case comment: rest = as_few_as_possible(any); break;
        case nested_comment:
            rest = as_few_as_possible(
                either({{.kind = Pattern::Kind::reference, .fragment = fragment}, any}));
            break;
        case line_comment:
            rest = any_number(Pattern::one_of(characters_in("\r\n").complement()));
            break;
    }
    return in_turn({terminal.pattern, rest, closer});
}

bool has_lazy_repeat(const Pattern& pattern) {
    return pattern.lazy || std::ranges::any_of(pattern.parts, has_lazy_repeat);
}

}  // namespace grd

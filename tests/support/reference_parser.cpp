#include <fmt/core.h>

#include "support/reference.hpp"

namespace grd::test {
namespace {

constexpr std::size_t most_listing_work = 3000;

constexpr std::uint64_t only(std::size_t position) {
    return std::uint64_t{1} << position;
}

}  // namespace

ReferenceParser::ReferenceParser(const PlainGrammar& grammar, std::string input, bool open_ended)
    : grammar_(grammar),
      input_(std::move(input)),
      open_ended_(open_ended),
      ends_(grammar.size(), std::vector<Positions>(input_.size() + 1)) {
    for (std::size_t from = input_.size() + 1; from-- > 0;) {
        for (bool changed = true; changed;) {
            changed = false;
            for (std::size_t rule = 0; rule < grammar.size(); ++rule) {
                Positions found = 0;
                for (const Alternate& items : grammar[rule].alternates)
                    found |= after(items, 0, only(from));
                changed |= std::exchange(ends_[rule][from], found) != found;
            }
        }
    }
}

ReferenceParser::Positions ReferenceParser::after(Symbol symbol, Positions from) const {
    Positions reached = 0;
    for (std::size_t at = 0; at <= input_.size(); ++at) {
        if ((from & only(at)) == 0) continue;
        if (symbol.is_guard) {
            if (at == input_.size() || input_[at] != symbol.letter) reached |= only(at);
        } else if (symbol.letter == 0) {
            reached |= ends_[symbol.rule][at];
        } else if (at < input_.size() ? input_[at] == symbol.letter : open_ended_) {
            reached |= only(std::min(at + 1, input_.size()));
        }
    }
    return reached;
}

ReferenceParser::Positions ReferenceParser::after(const Alternate& items, std::size_t first,
                                                  Positions from) const {
    for (std::size_t i = first; i < items.size() && from != 0; ++i) from = after(items[i], from);
    return from;
}

std::vector<std::uint32_t> ReferenceParser::ends(std::size_t rule, std::size_t from) const {
    std::vector<std::uint32_t> found;
    for (std::uint32_t to = 0; to <= input_.size(); ++to) {
        if (derives(rule, from, to)) found.push_back(to);
    }
    return found;
}

std::vector<std::size_t> ReferenceParser::splits(const Alternate& items, std::size_t first,
                                                 std::size_t from, std::size_t to) const {
    std::vector<std::size_t> found;
    const Positions reached = after(items[first], only(from));
    for (std::size_t middle = to + 1; middle-- > from;) {
        if ((after(items, first + 1, reached & only(middle)) & only(to)) != 0)
            found.push_back(middle);
    }
    return found;
}

std::vector<Alternate> ReferenceParser::alternates_for(const Match& match) const {
    const auto [rule, from, to] = match;
    std::vector<Alternate> kept;
    bool is_outranked = false;
    for (std::size_t i = 0; i < grammar_[rule].alternates.size(); ++i) {
        const Alternate& items = grammar_[rule].alternates[i];
        if (!is_outranked) kept.push_back(items);
        is_outranked = std::ranges::count(grammar_[rule].preferred, i) > 0 &&
                       (is_outranked || (after(items, 0, only(from)) & only(to)) != 0);
    }
    return kept;
}

ReferenceParser::Count ReferenceParser::count_items(const Alternate& items, std::size_t first,
                                                    std::size_t from, std::size_t to) {
    if (first == items.size()) return from == to ? 1 : 0;
    Count sum = 0;
    for (const std::size_t middle : splits(items, first, from, to)) {
        Count ways = count_items(items, first + 1, middle, to);
        if (items[first].letter == 0) ways *= count_rule({items[first].rule, from, middle});
        sum += ways;
    }
    return sum;
}

ReferenceParser::Count ReferenceParser::count_rule(const Match& match) {
    const auto [entry, is_new] = counts_.try_emplace(match);
    std::optional<Count>& known = entry->second;
    if (!is_new) {
        infinite_ |= !known;  // it is needed to count itself
        return known.value_or(0);
    }
    const auto [rule, from, to] = match;
    Count sum = 0;
    for (const Alternate& items : alternates_for(match)) sum += count_items(items, 0, from, to);
    known = sum;
    return sum;
}

std::string ReferenceParser::count() {
    const Count total = count_rule({0, 0, input_.size()});
    return infinite_ ? "infinite" : total.str();
}

ReferenceParser::Trees ReferenceParser::list_items(const Alternate& items, std::size_t first,
                                                   std::size_t from, std::size_t to,
                                                   const std::set<Match>& above) {
    if (first == items.size()) return Trees(from == to ? 1 : 0);
    Trees all;
    for (const std::size_t middle : splits(items, first, from, to)) {
        const Symbol symbol = items[first];
        const Trees heads =
            symbol.letter != 0 ? Trees{symbol.is_guard ? "" : fmt::format(" \"{}\"", symbol.letter)}
                               : list_rule({symbol.rule, from, middle}, above);
        for (const std::string& tail : list_items(items, first + 1, middle, to, above)) {
            for (const std::string& head : heads) {
                if (++work_ > most_listing_work) return {};
                all.push_back(head + tail);
            }
        }
    }
    return all;
}

// A cycle is a named rule over the same span as one above it, or an empty round of a loop that has
// had its least number: the loop's rest then covers what the loop does.
ReferenceParser::Trees ReferenceParser::list_rule(const Match& match, std::set<Match> above) {
    const auto [rule, from, to] = match;
    const PlainRule& plain = grammar_[rule];
    if (++work_ > most_listing_work || above.contains(match)) return {};
    if (!plain.name.empty()) {
        std::erase_if(above, [&](const Match& m) { return grammar_[std::get<0>(m)].name.empty(); });
        above.insert(match);
    } else if (plain.open_rest) {
        above.insert({*plain.open_rest, from, to});
    }
    Trees all;
    for (const Alternate& items : alternates_for(match)) {
        for (const std::string& children : list_items(items, 0, from, to, above)) {
            all.push_back(plain.name.empty() ? children
                                             : fmt::format(" ({}{})", plain.name, children));
        }
    }
    return all;
}

std::optional<std::vector<std::string>> ReferenceParser::trees() {
    Trees all = list_rule({0, 0, input_.size()}, {});
    if (work_ > most_listing_work) return std::nullopt;
    for (std::string& tree : all) tree.erase(0, 1);
    return all;
}

ReferenceError reference_error(const PlainGrammar& grammar, const std::string& input) {
    const auto is_prefix = [&](const std::string& text) {
        return ReferenceParser(grammar, text, true).accepts();
    };
    ReferenceError error;
    while (error.at < input.size() && is_prefix(input.substr(0, error.at + 1))) ++error.at;
    const std::string read = input.substr(0, error.at);
    std::set<char> expected;
    for (const char letter : letters) {
        if (is_prefix(read + letter)) expected.insert(letter);
    }
    if (ReferenceParser(grammar, read).accepts()) expected.insert('$');
    error.expected = names_of(expected);
    return error;
}

std::set<std::string> names_of(const std::set<char>& tokens) {
    std::set<std::string> names;
    for (const char token : tokens) names.insert(token == '$' ? "$" : fmt::format("'{}'", token));
    return names;
}

}  // namespace grd::test

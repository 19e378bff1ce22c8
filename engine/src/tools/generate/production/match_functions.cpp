#include "tools/generate/production/match_functions.hpp"

#include <fmt/format.h>

#include "notation/bnf/printer.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

// Nothing in it can end the comment, begin another, or make a trigraph or a continued line.
void write_rule_comment(const GrammarGraph& graph, RuleId id, Code& code) {
    constexpr std::size_t longest_row = 94;
    const Rule& rule = graph.rules[id];
    std::vector<std::string> alternates;
    for (const NodeId alternate : graph.alternates(rule.body))
        alternates.push_back(bnf::write_node(graph, alternate));
    const std::string text = rule.spells ? "Part of the terminal " + rule.name
                                         : rule.full_name() + " ::= " + joined(alternates, " | ");
    std::string row = "/* ";
    for (const char next : text) {
        const std::string pair{row.back(), next};
        if (pair == "*/" || pair == "/*" || pair == "??") row += ' ';
        if (next == ' ' && row.size() > longest_row - 20 && row.back() != '\\')
            code.line(std::exchange(row, "  "));
        row += next >= ' ' && next <= '~' ? next : '_';
    }
    code.line(row + " */");
}

// A place with one way in is written where that way leads to it, and any other has a label.
class MatchFunctionWriter {
public:
    MatchFunctionWriter(const ProductionPlan& plan, const Names& names, TokenClasses& classes,
                        Code& code)
        : plan_(plan), places_(plan.places), names_(names), classes_(classes), code_(code) {}

    void write(RuleId rule) {
        const PlaceId start = plan_.rules[rule].first_place;
        survey(start);
        if (!retries_.empty()) code_.line("Attempt attempt;");
        code_.line("if (too_deep(m, depth)) return 0;");
        if (plan_.rules[rule].is_foot) code_.line("if (m->held) return let_go(m);");
        if (const auto& ladder = plan_.rules[rule].ladder) write_ladder(*ladder);
        if (!retries_.empty()) code_.line("begin(m, &attempt, at);");
        write_from(start, {}, 0);
        while (!unwritten_.empty()) {
            const PlaceId place = *unwritten_.begin();
            write_from(place, {}, 0);
        }
        if (retries_.empty()) return;
        code_.label("back:");
        code_.open("if ((at = back_up(m, &attempt)) != 0)");
        for (const PlaceId place : retries_) {
            code_.line(fmt::format("{}goto {};",
                                   place == *retries_.rbegin()
                                       ? ""
                                       : fmt::format("if (m->way == {}) ", number_of(place)),
                                   label_of(place)));
        }
        code_.close();
        code_.line(fmt::format("return outcome(m, &attempt, {}, depth);", index_of(rule)));
    }

private:
    using Kind = Place::Kind;
    static constexpr std::size_t most_levels = 5;
    // The next token is one of these, as far as the tests before have shown.
    using Known = std::optional<TokenSet>;

    [[nodiscard]] bool is_open(const Place& fork) const {
        return places_[fork.next].tokens.intersects(places_[fork.other].tokens);
    }

    void survey(PlaceId start) {
        start_ = start;
        ways_in_[start] = 1;
        for (std::vector pending{start}; !pending.empty();) {
            const Place& place = places_[pending.back()];
            pending.pop_back();
            if (place.kind == Kind::end) continue;
            if (ways_in_[place.next]++ == 0) pending.push_back(place.next);
            if (place.kind != Kind::fork) continue;
            if (ways_in_[place.other]++ == 0) pending.push_back(place.other);
            if (!is_open(place)) continue;
            retries_.insert(place.other);
            ++ways_in_[place.other];
        }
    }

    [[nodiscard]] std::size_t number_of(PlaceId place) const {
        return index_of(place) - index_of(start_);
    }
    [[nodiscard]] std::string label_of(PlaceId place) const {
        return fmt::format("p{}", number_of(place));
    }
    [[nodiscard]] std::string failure() const {
        return retries_.empty() ? "return 0;" : "goto back;";
    }
    std::string jump_to(PlaceId place) {
        if (places_[place].kind == Kind::end && retries_.empty()) return "return at;";
        ++ways_in_[place];
        if (!written_.contains(place)) unwritten_.insert(place);
        return "goto " + label_of(place) + ";";
    }

    std::string test_for(const TokenSet& tokens, std::string_view at = "at") {
        const std::vector<TokenId> members = tokens.members();
        return members.size() == 1 ? fmt::format("is({}, {})", at, names_.token(members[0]))
                                   : fmt::format("in({}, {})", at, classes_.number_of(tokens));
    }
    std::string acceptance_of(const Place& token) {
        const std::vector<TokenId> members = token.tokens.members();
        return members.size() == 1
                   ? fmt::format("take(m, &at, {}, {})", names_.token(members[0]),
                                 index_of(token.event))
                   : fmt::format("take_in(m, &at, {}, {})", classes_.number_of(token.tokens),
                                 index_of(token.event));
    }
    void require(const TokenSet& tokens, Known& known) {
        if (known && known->is_within(tokens)) return;
        code_.line(fmt::format("if (!{}) {}", test_for(tokens), failure()));
        known = tokens;
    }

    [[nodiscard]] std::string call_of(RuleId rule, std::uint32_t depth, bool is_memoised) const {
        const std::string arguments =
            depth == 0 ? "m, at, depth" : fmt::format("m, at, depth + {}", depth);
        return is_memoised ? fmt::format("once({}, match_{})", arguments, names_.stem(rule))
                           : fmt::format("match_{}({})", names_.stem(rule), arguments);
    }
    void write_call(const Place& place) {
        code_.line(fmt::format("if (!(at = {})) {}",
                               call_of(place.rule, place.depth, place.is_memoised), failure()));
    }

    void write_ladder(const Ladder& ladder) {
        std::vector<std::size_t> events;
        events.reserve(ladder.events.size());
        for (const EventId event : ladder.events) events.push_back(index_of(event));
        code_.open(fmt::format("if ({})", test_for(ladder.first)));
        code_.line(fmt::format("static const Word rungs[] = {{{}}};", fmt::join(events, ",")));
        code_.line("const Word first = first_word(m);");
        code_.line(fmt::format("if (!m->held && !hold(m, {}, first)) return 0;",
                               call_of(ladder.foot, ladder.depth, ladder.is_memoised)));
        code_.line(fmt::format("if ({}) return climb(m, rungs, {});",
                               test_for(ladder.after, "m->held"), events.size()));
        code_.close();
    }

    // A test of the token after the next, for a way that begins with one of `first`. It is empty if
    // the way can begin with a call or the end.
    std::string test_of_second(PlaceId way, const TokenSet& first) {
        Known second;
        std::set<PlaceId> seen;
        for (std::vector pending{way}; !pending.empty();) {
            const PlaceId id = pending.back();
            const Place& place = places_[id];
            pending.pop_back();
            if (!place.tokens.intersects(first) || !seen.insert(id).second) continue;
            if (place.kind == Kind::call || place.kind == Kind::end) return "";
            if (place.kind == Kind::fork) pending.push_back(place.other);
            if (place.kind != Kind::token) {
                pending.push_back(place.next);
            } else if (second) {
                *second |= places_[place.next].tokens;
            } else {
                second = places_[place.next].tokens;
            }
        }
        return second ? " && " + test_for(*second, "at + 1") : "";
    }

    [[nodiscard]] bool is_far(PlaceId place, std::size_t level) const {
        return ways_in_.at(place) > 1 || level == most_levels;
    }
    void write_if(const std::string& test, PlaceId place, Known known, std::size_t level) {
        if (is_far(place, level)) {
            code_.line(fmt::format("if ({}) {}", test, jump_to(place)));
            return;
        }
        code_.open(fmt::format("if ({})", test));
        write_from(place, std::move(known), level + 1);
        code_.close();
    }

    // Writes the preferred way. Recurses no deeper than `most_levels`.
    void write_fork(const Place& fork, std::size_t level) {
        const TokenSet& tokens = places_[fork.next].tokens;
        const TokenSet shared = tokens & places_[fork.other].tokens;
        const bool jumps = is_far(fork.next, level);
        if (!jumps && !is_open(fork) && places_[fork.next].kind == Kind::token) {
            write_if(acceptance_of(places_[fork.next]), places_[fork.next].next, {}, level);
            return;
        }
        if (!is_open(fork)) {
            write_if(test_for(tokens), fork.next, tokens, level);
            return;
        }
        code_.open(fmt::format("if ({}{})", test_for(tokens), test_of_second(fork.next, tokens)));
        static_cast<void>(jump_to(fork.other));
        const std::string second = test_of_second(fork.other, shared);
        const bool is_always = shared == tokens && second.empty();
        code_.line(fmt::format("{}postpone(m, at, {});",
                               is_always ? "" : "if (" + test_for(shared) + second + ") ",
                               number_of(fork.other)));
        jumps ? code_.line(jump_to(fork.next)) : write_from(fork.next, tokens, level + 1);
        code_.close();
    }

    void write_finish(const Place& place) {
        if (retries_.empty()) {
            code_.line("return at;");
            return;
        }
        code_.line("if (is_alone(m, &attempt)) return at;");
        code_.line(fmt::format("if ({}) succeed(m, &attempt, at);", test_for(place.tokens)));
        code_.line("goto back;");
    }

    void write_from(PlaceId id, Known known, std::size_t level) {
        for (;; id = places_[id].kind == Kind::fork ? places_[id].other : places_[id].next) {
            const Place& place = places_[id];
            if (ways_in_[id] > 1) {
                if (level > 0 || written_.contains(id) ||
                    (place.kind == Kind::end && retries_.empty())) {
                    code_.line(jump_to(id));
                    return;
                }
                code_.label(label_of(id) + ":");
                written_.insert(id);
                unwritten_.erase(id);
                known.reset();
            }
            if (place.kind == Kind::end) {
                write_finish(place);
                return;
            }
            write_place(place, known, level);
        }
    }

    void write_place(const Place& place, Known& known, std::size_t level) {
        if (place.kind == Kind::guard) require(place.tokens, known);
        if (place.kind == Kind::token)
            code_.line(known && known->is_within(place.tokens)
                           ? fmt::format("shift(m, &at, {});", index_of(place.event))
                           : fmt::format("if (!{}) {}", acceptance_of(place), failure()));
        if (place.kind == Kind::emit)
            code_.line(fmt::format("tell(m, {});", index_of(place.event)));
        if (place.kind == Kind::call) write_call(place);
        if (place.kind == Kind::token || place.kind == Kind::call) known.reset();
        if (place.kind != Kind::fork) return;
        write_fork(place, level);
        if (known && !is_open(place)) *known -= places_[place.next].tokens;
    }

    const ProductionPlan& plan_;
    const Places& places_;
    const Names& names_;
    TokenClasses& classes_;
    Code& code_;
    PlaceId start_{};
    std::map<PlaceId, std::size_t> ways_in_;
    std::set<PlaceId> retries_;  // the second ways of the choices that a token leaves open
    std::set<PlaceId> written_;
    std::set<PlaceId> unwritten_;
};

}  // namespace

void TokenClasses::write(const GrammarGraph& graph, Code& code) const {
    const std::size_t width = (numbers_.size() / 8) + 1;
    std::vector rows(graph.token_names.size() + 1, std::vector<unsigned>(width));
    for (const auto& [set, number] : numbers_) {
        for (const TokenId token : set.members())
            rows[index_of(token)][number / 8] |= 1U << (number % 8);
    }
    std::vector<std::string> values;
    values.reserve(rows.size());
    for (const std::vector<unsigned>& row : rows)
        values.push_back(fmt::format("{{{}}}", fmt::join(row, ",")));
    code.table(fmt::format("static const unsigned char token_classes[][{}] =", width), values);
}

void write_matcher(const ProductionPlan& plan, const GrammarGraph& graph,
                   const TokenClasses& classes, Code& code) {
    // A token can be an operand under a ladder of all the rules.
    constexpr std::size_t spare_words = 64;
    code.line(
        fmt::format("static const Word words_for_a_token = {};", spare_words + plan.rules.size()));
    classes.write(graph, code);
    code.embed("tools/generate/runtime/matcher.inc");
}

void write_match_functions(const ProductionPlan& plan, const GrammarGraph& graph,
                           const Names& names, TokenClasses& classes, Code& code) {
    constexpr std::size_t full_row = 76;
    std::string declared;
    std::vector<RuleId> functions;
    for (const RuleId rule : plan.rules.ids()) {
        if (plan.rules[rule].first_place == no_id<PlaceId>) continue;
        functions.push_back(rule);
        declared += fmt::format("{} match_{}", declared.empty() ? "static Function" : ",",
                                names.stem(rule));
        if (declared.size() > full_row) code.line(std::exchange(declared, "") + ";");
    }
    if (!declared.empty()) code.line(declared + ";");
    for (const RuleId rule : functions) {
        code.line();
        write_rule_comment(graph, rule, code);
        code.open(
            fmt::format("static At match_{}(Matcher* m, At at, Word depth)", names.stem(rule)));
        MatchFunctionWriter(plan, names, classes, code).write(rule);
        code.close();
    }
}

}  // namespace grd

#include "notation/names/loose_reader.hpp"

#include <algorithm>
#include <initializer_list>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "notation/antlr/syntax.hpp"
#include "notation/names/loose_lexer.hpp"
#include "notation/names/name_index.hpp"

namespace grd {
namespace {

class LooseReader {
public:
    LooseReader(GrammarBuilder& builder, FileId file)
        : text_(builder, file),
          names_(*builder.name_collector),
          notation_(builder.graph().notation),
          all_(builder.graph().files[file]->text()),
          unread_(names_.unread_from(file)) {}

    void read() {
        if (unread_ == unbounded && !has_actions()) return;
        pieces_ = loose_pieces(text_, end_of_grammar(), false);
        if (notation_ == Notation::yacc) drop_epilogue();
        std::vector<std::size_t> starts{0};
        for (std::size_t at = 1; at < pieces_.size(); ++at) {
            if (can_start(at) && (head_length(at) > 0 || is_declaration(at))) starts.push_back(at);
        }
        starts.push_back(pieces_.size());
        // ISO's names of several words can be told only once all the heads are known.
        for (std::size_t i = 0; i + 1 < starts.size(); ++i) add_head(starts[i], starts[i + 1]);
        for (const Extent name : names_.definitions())
            defined_.insert(canonical_name(notation_, text_.written(name)));
        for (std::size_t i = 0; i + 1 < starts.size(); ++i) add_body(starts[i], starts[i + 1]);
    }

private:
    using Role = NameCollector::Role;
    using Words = std::initializer_list<std::string_view>;

    // Of an ISO name.
    static constexpr std::size_t most_words = 16;

    [[nodiscard]] bool has_actions() const {
        return notation_ == Notation::antlr || notation_ == Notation::yacc;
    }
    // Yacc's epilogue is C. In a sound file it is not even split.
    [[nodiscard]] std::size_t end_of_grammar() const {
        const std::size_t first = all_.find("\n%%");
        const bool has_epilogue = notation_ == Notation::yacc && first != std::string_view::npos;
        const std::size_t second = all_.starts_with("%%") ? first : all_.find("\n%%", first + 1);
        return has_epilogue ? std::min(second, all_.size()) : all_.size();
    }
    void drop_epilogue() {
        bool is_in_rules = false;
        for (std::size_t at = 0; at < pieces_.size(); ++at) {
            if (begins(at, {"%%"}) && std::exchange(is_in_rules, true)) pieces_.resize(at);
        }
    }

    // An index past either end is no piece.
    [[nodiscard]] bool is_name(std::size_t at) const {
        return at < pieces_.size() && pieces_[at].sort == LoosePiece::Sort::name;
    }
    [[nodiscard]] bool is(std::size_t at, Words words) const {
        return at < pieces_.size() &&
               std::ranges::count(words, text_.written(pieces_[at].where)) > 0;
    }
    [[nodiscard]] bool begins(std::size_t at, Words words) const {
        return at < pieces_.size() &&
               std::ranges::any_of(
                   words,
                   [&](std::string_view word) {
                       return all_.substr(pieces_[at].where.span.begin).starts_with(word);
                   });
    }
    [[nodiscard]] bool is_unread(std::size_t at) const {
        return pieces_[at].where.span.begin >= unread_;
    }
    [[nodiscard]] Extent run(std::size_t at, std::size_t count) const {
        return pieces_[at].where.through(pieces_[at + count - 1].where);
    }

    [[nodiscard]] bool can_start(std::size_t at) const {
        if (notation_ == Notation::antlr && is(at - 1, {"fragment"})) return true;
        if (notation_ == Notation::w3c || notation_ == Notation::yacc) return true;
        if (notation_ == Notation::textbook && is(at - 1, {".", ")"})) return true;
        return pieces_[at].starts_line || is(at - 1, {";"}) ||
               (notation_ == Notation::iso && is(at - 1, {"."}));
    }

    [[nodiscard]] bool is_declaration(std::size_t at) const {
        if (notation_ == Notation::antlr) return is(at, {"mode"}) && is(at + 2, {";"});
        return notation_ == Notation::yacc && is(at, {"%"}) &&
               !is(at + 1, {"prec", "empty", "dprec", "merge", "expect", "expect-rr", "?"});
    }

    // The words that could be one ISO name; in the other notations, one.
    [[nodiscard]] std::size_t words_at(std::size_t at) const {
        if (!is_name(at)) return 0;
        std::size_t count = 1;
        while (notation_ == Notation::iso && count < most_words &&
               (is_name(at + count) ||
                (begins(at + count, {"0", "1", "2", "3", "4", "5", "6", "7", "8", "9"}) &&
                 !is(at + count + 1, {"*"}))) &&
               !pieces_[at + count].starts_line)
            ++count;
        return count;
    }

    // The pieces of the name that is defined here, or 0.
    [[nodiscard]] std::size_t head_length(std::size_t at) const {
        const std::size_t words = words_at(at);
        if (words == 0) return 0;
        std::size_t next = at + words;
        while (has_actions() && next < pieces_.size() &&
               (pieces_[next].sort == LoosePiece::Sort::code ||
                is(next, {"returns", "locals", "options", "throws", "@"}) ||
                is(next - 1, {"@", "throws"})))
            ++next;
        switch (notation_) {
            case Notation::abnf: return is(next, {"="}) ? words : 0;
            case Notation::w3c: return begins(next, {"::="}) ? words : 0;
            case Notation::iso: return begins(next, {"=", ":=", "::="}) ? words : 0;
            case Notation::textbook:
                return begins(next, {"::=", "->", "-->", "→", "⟶", "⇒", "=>"}) ? words : 0;
            default: return is(next, {":"}) && !begins(next, {"::"}) ? words : 0;
        }
    }

    void add_head(std::size_t at, std::size_t end) {
        const std::size_t words = head_length(at);
        if (words == 0 || !is_unread(at) || is(at - 1, {"@"})) return;
        const Extent name = run(at, words);
        const bool is_token =
            notation_ == Notation::antlr && antlr::is_token_name(text_.written(name));
        while (end - at > words && (is(end - 1, {"fragment"}) ||
                                    (pieces_[end - 1].starts_line && begins(end - 1, {"["}))))
            --end;
        names_.add(Role::definition, is_token ? NameSort::token : NameSort::rule, name,
                   run(at, end - at));
    }

    void add_body(std::size_t begin, std::size_t end) {
        if (has_actions()) add_names_in_actions(begin, end);
        for (std::size_t at = begin + head_length(begin); at < end; ++at) {
            if (!is_name(at) || !is_unread(at)) continue;
            if (notation_ == Notation::antlr) {
                add_antlr_name(at);
            } else if (notation_ == Notation::yacc) {
                add_yacc_name(begin, at);
            } else {
                at += add_plain_name(at) - 1;
            }
        }
    }

    // Returns its pieces.
    std::size_t add_plain_name(std::size_t at) {
        const auto is_defined = [&](std::size_t count) {
            return defined_.contains(canonical_name(notation_, text_.written(run(at, count))));
        };
        if (is(at - 1, {"@"})) return 1;
        std::size_t words = words_at(at);
        while (words > 1 && !is_defined(words)) --words;
        // A word such as `aSb` may be several symbols, and one of many may be part of a name.
        const bool could_hold_names = notation_ == Notation::textbook
                                          ? !begins(at, {"<", "⟨"}) && !is_defined(1)
                                          : words_at(at) > words && !is_defined(words);
        if (could_hold_names) names_.index().doubtful.push_back(run(at, words_at(at)));
        names_.add(Role::possible_use, NameSort::rule, run(at, words));
        return words;
    }

    [[nodiscard]] bool is_antlr_field(std::size_t at) const {
        return is_name(at) && (is(at + 1, {"="}) || begins(at + 1, {"+="}));
    }

    void add_antlr_name(std::size_t at) {
        const Extent name = pieces_[at].where;
        const bool is_argument = is(at - 1, {"("}) && (is(at - 3, {","}) || begins(at - 4, {"->"}));
        // What these declare, and the files that they name, have not been read.
        names_.index().is_partial |= is(at, {"import", "tokenVocab"}) ||
                                     (is(at, {"options", "tokens"}) && begins(at + 1, {"{"}) &&
                                      can_start(at) && !is(at + 2, {":"}));
        if (is(at - 1, {"mode"}) && is(at + 1, {";"})) {
            names_.add(Role::declaration, NameSort::mode, name);
        } else if (is_argument && !is(at - 2, {"type", "Type"})) {
            if (!is(at - 2, {"channel"})) names_.add(Role::possible_use, NameSort::mode, name);
        } else if (!is_antlr_field(at) && !is(at - 1, {"#", "@", ",", "grammar"}) &&
                   !begins(at - 2, {"->"})) {
            names_.add(Role::possible_use, NameSort::rule, name);
        }
    }

    void add_yacc_name(std::size_t begin, std::size_t at) {
        const bool is_in_declaration = is_declaration(begin);
        if (is(at - 1, {"%"})) return;
        if (is_in_declaration &&
            is(begin + 1, {"token", "term", "left", "right", "nonassoc", "binary", "precedence"})) {
            names_.add(Role::declaration, NameSort::token, pieces_[at].where);
        } else if (!is_in_declaration ||
                   is(begin + 1, {"start", "type", "nterm", "destructor", "printer"})) {
            names_.add(Role::possible_use, NameSort::rule, pieces_[at].where);
        }
    }

    // `$x` is the rule or one of its items, unless a field has that name.
    void add_names_in_actions(std::size_t begin, std::size_t end) {
        std::set<std::string_view> items;
        std::set<std::string_view> fields;
        for (std::size_t at = begin; at < end; ++at) {
            const std::string_view written = text_.written(pieces_[at].where);
            if (is_name(at) && !is(at - 1, {"#"}))
                (notation_ == Notation::antlr && is_antlr_field(at) ? fields : items)
                    .insert(written);
            if (notation_ == Notation::yacc && written.starts_with('[') && written.size() > 2)
                fields.insert(written.substr(1, written.size() - 2));
        }
        for (std::size_t at = begin; at < end; ++at) {
            const bool is_set = notation_ == Notation::antlr && is_name(begin) &&
                                begins(at, {"["}) &&
                                antlr::is_token_name(text_.written(pieces_[begin].where));
            if (pieces_[at].sort != LoosePiece::Sort::code || is_set) continue;
            for (const Extent name : references_in(pieces_[at].where)) {
                if (items.contains(text_.written(name)) && !fields.contains(text_.written(name)))
                    names_.add(Role::possible_use, NameSort::rule, name);
            }
        }
    }

    // Bison also has `@x`, `$<type>x`, and `$[x]` for a name with a point or a hyphen.
    std::vector<Extent> references_in(Extent code) {
        std::vector<Extent> found;
        const std::string_view signs = notation_ == Notation::yacc ? "$@" : "$";
        if (text_.written(code).find_first_of(signs) == std::string_view::npos) return found;
        text_.move_to(code.span.begin);
        for (const LoosePiece& piece : loose_pieces(text_, code.span.end, true)) {
            if (signs.find(text_.written(piece.where)) == std::string_view::npos) continue;
            text_.move_to(piece.where.span.end);
            if (text_.accept("<")) {
                text_.take_while([](char32_t next) { return is_name_part(next); });
                text_.accept(">");
            }
            const bool has_bracket = text_.accept("[");
            const std::size_t begin = text_.offset();
            text_.take_while([&](char32_t next) {
                return is_name_part(next) || (has_bracket && (next == '.' || next == '-'));
            });
            found.push_back(text_.since(begin));
        }
        return found;
    }

    TextCursor text_;
    NameCollector& names_;
    Notation notation_;
    std::string_view all_;
    std::uint32_t unread_;
    std::vector<LoosePiece> pieces_;
    std::set<std::string> defined_;
};

}  // namespace

void read_names_loosely(GrammarBuilder& builder) {
    for (const FileId file : builder.graph().files.ids()) LooseReader(builder, file).read();
}

}  // namespace grd

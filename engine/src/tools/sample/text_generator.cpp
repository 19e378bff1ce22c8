#include "tools/sample/text_generator.hpp"

#include <array>
#include <span>

#include "runtime/parse/gss_parser.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

constexpr std::size_t spelling_attempts = 8;
constexpr std::array<std::string_view, 16> made_up_words{
    "x",    "y",     "i",    "n",     "count", "total", "name", "size",
    "left", "right", "item", "width", "key",   "node",  "rate", "step"};
constexpr std::u32string_view everyday_characters = U"aeioulnrstbcdfghjkmpqvwxyz0123456789";

// A reader of files drops a byte-order mark, and makes no byte a character above 255.
bool can_be_input(const Language& language, std::string_view text) {
    if (language.graph().has_directive("BYTES"))
        return std::ranges::all_of(to_code_points(text),
                                   [](char32_t code) { return code <= 0xFF; });
    return !text.starts_with("\uFEFF") || language.keeps_byte_order_mark();
}

}  // namespace

TextGenerator::TextGenerator(const Language& language, RandomSource& random)
    : language_(language),
      graph_(language.graph()),
      random_(random),
      meter_(graph_, language.limits(), 0),
      survey_(graph_, language.limits()),
      spacing_(spacing_of(graph_.terminals)),
      possible_(graph_),
      terminals_(graph_.token_names.size()) {
    for (const TerminalId id : graph_.terminals.ids()) {
        if (!survey_.can_win(id)) continue;
        for (const TokenId token : graph_.terminals[id].tokens)
            possible_.insert(spacing_.plain(token));
        if (!graph_.scannerless && !graph_.terminals[id].skipped)
            terminals_[graph_.terminals[id].own_token] = &graph_.terminals[id];
    }
    const bool reads_bytes = graph_.has_directive("BYTES");
    for (const TokenId token : graph_.token_characters.ids()) {
        if (!reads_bytes || token == end_of_input ||
            graph_.token_characters[token].overlaps({0, 0xFF}))
            possible_.insert(token);
    }
}

char32_t TextGenerator::character(const CodePointSet& set, Style style) {
    if (graph_.has_directive("BYTES") && set.overlaps({0x100, max_code_point}))
        return character(set.without({0x100, max_code_point}), style);
    std::u32string choices;
    for (const char32_t code : everyday_characters) {
        if (style == Style::made_up && set.contains(code)) choices += code;
    }
    if (!choices.empty()) return random_.one_of(choices);
    if (set.ranges().empty()) return U'?';
    char32_t code = 0;
    for (std::size_t attempt = 0; attempt < spelling_attempts; ++attempt) {
        const auto [first, last] = random_.one_of(set.ranges());
        const auto inside = static_cast<char32_t>(random_.below(std::min(last - first, 0x7FU) + 1));
        code = random_.one_of(std::array<char32_t, 3>{first, last, first + inside});
        if (is_scalar_value(code) && (style == Style::extreme || !is_unprintable(code))) break;
    }
    return is_scalar_value(code) ? code : U'?';
}

// Recurses once for each level of the pattern's brackets, which are limited.
void TextGenerator::append_match(const Pattern& pattern, Style style, std::string& text) {
    const std::size_t begin = text.size();
    if (pattern.same_as != 0) {
        text += groups_[pattern.same_as];
    } else {
        append_by_kind(pattern, style, text);
    }
    if (pattern.group != 0) groups_[pattern.group] = text.substr(begin);
}

void TextGenerator::append_by_kind(const Pattern& pattern, Style style, std::string& text) {
    constexpr std::size_t long_enough = 16;
    if (pattern.kind == Pattern::Kind::reference || pattern.characters.contains(end_of_text))
        return;
    if (pattern.kind == Pattern::Kind::difference) {
        append_match(pattern.parts[0], style, text);
    } else if (pattern.kind == Pattern::Kind::character) {
        text += to_utf8(character(pattern.characters, style));
    } else if (pattern.kind == Pattern::Kind::choice) {
        // Authors put the usual form first, and escapes and the like after it.
        const bool is_usual = style == Style::made_up && random_.below(2) == 0;
        append_match(pattern.parts[is_usual ? 0 : random_.below(pattern.parts.size())], style,
                     text);
    } else if (pattern.kind == Pattern::Kind::sequence) {
        for (const Pattern& part : pattern.parts) append_match(part, style, text);
    } else {
        const std::size_t spare = text.size() < long_enough ? pattern.max - pattern.min : 0;
        const std::size_t rounds = pattern.min + random_.below(std::min<std::size_t>(spare, 4) + 1);
        for (std::size_t round = 0; round < rounds; ++round)
            append_match(pattern.parts[0], style, text);
    }
}

std::string TextGenerator::invent(TokenId token, Style style) {
    if (graph_.scannerless) return to_utf8(character(graph_.token_characters[token], style));
    if (terminals_[token] == nullptr) return "";
    const Terminal& terminal = *terminals_[token];
    const std::string name(random_.one_of(made_up_words));
    if (const auto& delimiters = terminal.delimiters) {
        if (delimiters->form == Delimiters::Form::character) return terminal.spelling + name[0];
        if (delimiters->form == Delimiters::Form::line_comment) return survey_.text_of({token});
        return terminal.spelling + name + delimiters->closer;
    }
    if (style == Style::made_up) {
        if (terminal.kind == TerminalKind::literal) return terminal.spelling;
        if (scans_alone("\n", token)) return "\n";
        const std::string whole = std::to_string(random_.below(1000));
        std::vector<std::string> fitting;
        for (const std::string& usual :
             {name, whole, whole + "." + std::to_string(random_.below(100)), '"' + name + '"',
              '\'' + name + '\''}) {
            if (scans_alone(usual, token)) fitting.push_back(usual);
        }
        if (!fitting.empty()) return random_.one_of(fitting);
    }
    std::string text;
    append_match(terminal.pattern, style, text);
    return text;
}

std::string TextGenerator::word(TokenId token, Style style) {
    for (std::size_t attempt = 0; style != Style::plainest && attempt < spelling_attempts;
         ++attempt) {
        std::string text = invent(token, style);
        if (scans_alone(text, token)) return text;
    }
    return "";
}

Tokens TextGenerator::scan(const std::string& text, Keep keep) {
    meter_.allow_for(text.size());
    return language_.scan(Source("", text), keep, &meter_);
}

// Indentation adds tokens after it.
bool TextGenerator::scans_alone(const std::string& text, TokenId token) {
    if (text.empty() || !can_be_input(language_, text)) return false;
    const Tokens scanned = scan(text, Keep::kinds_and_spans);
    return scanned.count() > 0 && spacing_.plain(scanned.kinds[0]) == token &&
           scanned.spans[0] == Span::between(0, text.size());
}

bool TextGenerator::scans_as(const std::string& text, const Sentence& tokens) {
    if (!can_be_input(language_, text)) return false;
    const Tokens scanned = scan(text, Keep::kinds);
    const auto plain = [&](TokenId token) { return spacing_.plain(token); };
    return !scanned.error &&
           std::ranges::equal(std::span(scanned.kinds).first(scanned.count()), tokens, {}, plain,
                              plain) &&
           (!language_.analysis().sets.has_guards() || language_.accepts(scanned));
}

// The parser follows a few ways to space the sentence side by side, the likeliest first.
std::optional<Sentence> TextGenerator::with_gaps(const Sentence& tokens, bool keeps_own) {
    constexpr std::size_t most_ways = 8;
    struct Way {
        Configuration parser;
        std::size_t from = 0;  // among the ways of the token before
        TokenId token{};
    };
    meter_.allow_for(most_ways * tokens.size());
    ParserPool::Loan loan(language_.tables(Returns::filtered), &meter_);
    GssParser gss(loan.tables());
    std::vector<std::vector<Way>> ways{{{GssParser::start()}}};
    for (const TokenId own : tokens) {
        const Gap usual = ways.size() == 1 ? Gap::none : Gap::space;
        const auto copy = [&](Gap gap) { return spacing_.copy_of(spacing_.plain(own), gap); };
        std::vector<Way> next;
        for (std::size_t from = 0; from < ways.back().size() && next.size() < most_ways; ++from) {
            const Configuration& before = ways.back()[from].parser;
            const bool is_kept =
                keeps_own && gss.step(before, own) != gss.step(before, copy(usual));
            for (const TokenId token : {is_kept ? own : copy(usual), copy(Gap::space),
                                        copy(Gap::line_break), copy(Gap::none)}) {
                Configuration after = gss.step(before, token);
                if (!after.empty() && std::ranges::find(next, after, &Way::parser) == next.end())
                    next.push_back({std::move(after), from, token});
            }
        }
        ways.push_back(std::move(next));
    }
    const auto last = std::ranges::find_if(
        ways.back(), [&](const Way& way) { return !gss.step(way.parser, end_of_input).empty(); });
    if (last == ways.back().end()) return std::nullopt;
    Sentence spaced(tokens.size());
    const Way* way = &*last;
    for (std::size_t at = tokens.size(); at > 0; --at) {
        spaced[at - 1] = way->token;
        way = &ways[at - 1][way->from];
    }
    return spaced;
}

std::optional<std::string> TextGenerator::spell(const Sentence& tokens, Style style) {
    if (!std::ranges::all_of(
            tokens, [&](TokenId token) { return possible_.contains(spacing_.plain(token)); }))
        return std::nullopt;
    if (!spacing_.matters()) return write_out(tokens, style);
    for (const bool keeps_own : {true, false}) {
        const auto spaced = with_gaps(tokens, keeps_own);
        if (auto text = spaced ? write_out(*spaced, style) : std::nullopt) return text;
    }
    return std::nullopt;
}

std::optional<std::string> TextGenerator::write_out(const Sentence& tokens, Style style) {
    for (const Style tried : {style, Style::plainest, Style::made_up, Style::extreme}) {
        std::vector<std::string> words;
        words.reserve(tokens.size());
        for (const TokenId token : tokens) words.push_back(word(spacing_.plain(token), tried));
        // A token that runs to the end of its line swallows a space.
        using Filler = std::optional<std::string>;
        for (const Filler& gap : {Filler(), Filler(""), Filler("\n")}) {
            std::string text = survey_.text_of(tokens, words, gap);
            if (scans_as(text, tokens)) return text;
            if (spacing_.adjacent != 0 && scans_as(' ' + text, tokens)) return ' ' + text;
        }
    }
    return std::nullopt;
}

}  // namespace grd

#include "notation/bnf/names.hpp"

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "notation/bnf/directives.hpp"
#include "notation/names/name_index.hpp"
#include "text/utf8.hpp"

namespace grd::bnf {
namespace {

class NameFinder {
public:
    NameFinder(const Cursor& cursor, const Declarations& declarations, GrammarBuilder& builder)
        : cursor_(cursor),
          declarations_(declarations),
          builder_(builder),
          names_(*builder.name_collector),
          builtins_(TerminalReader::builtin_names()) {}

    void find() {
        for (std::size_t at = 0; !is(at, Sort::end); ++at) look_at_text(cursor_.at(at));
        for (std::size_t at = 0; !is(at, Sort::end);) at = step(at);
        names_.index().predefined = builtins_;
        names_.index().is_partial |=
            std::ranges::any_of(builder_.diagnostics(), [](const Diagnostic& fault) {
                const std::string& opener = fault.location.marked;
                return fault.name == "unclosed" && opener.size() == 2 && opener.ends_with('*');
            });
    }

private:
    using Sort = Lexeme::Kind;
    using Role = NameCollector::Role;

    [[nodiscard]] bool is(std::size_t at, Sort sort) const { return cursor_.at(at).kind == sort; }
    [[nodiscard]] bool is_any(std::size_t at, std::initializer_list<std::string_view> texts) const {
        return (is(at, Sort::symbol) || is(at, Sort::name)) &&
               std::ranges::count(texts, cursor_.at(at).text) > 0;
    }
    [[nodiscard]] bool is_authors(const std::string& name) const {
        return parameters_.contains(name) || builder_.find_rule(name) ||
               declarations_.tokens.contains(name);
    }
    [[nodiscard]] bool starts_definition(std::size_t at) const {
        return declarations_.headers.contains(at) || declarations_.template_words.contains(at) ||
               (is(at, Sort::name) && is_any(at + 1, {"="}));
    }
    [[nodiscard]] bool starts_directive(std::size_t at) const {
        const std::string& name = cursor_.at(at).text;
        return is(at, Sort::name) && is_directive(name) &&
               (!is_authors(name) || at == 0 || is_any(at - 1, {".", ";"}));
    }

    void look_at_text(const Lexeme& lexeme) {
        if (lexeme.kind == Sort::broken || lexeme.is("/"))
            names_.doubt_line(builder_.graph().files[lexeme.where.file]->text(), lexeme.where);
        if (lexeme.kind != Sort::regex) return;
        const std::string& regex = lexeme.text;
        bool is_in_class = false;
        for (std::size_t i = 0; i < regex.size(); ++i) {
            if (regex[i] == '[' || regex[i] == ']') is_in_class = regex[i] == '[';
            if (regex[i] == '\\') {
                // The braces of `\p{L}` and `\u{41}` are part of the escape.
                const std::string_view escape = std::string_view(regex).substr(i + 1, 2);
                i += escape == "p{" || escape == "P{" || escape == "u{" ? 2U : 1U;
            } else if (regex[i] == '{' && !is_in_class) {
                const std::size_t begin = lexeme.where.span.begin;
                const std::size_t end =
                    std::min(regex.find_first_of("{}", i + 1), regex.size() - 1);
                if (regex[end] == '}')
                    names_.add(Role::possible_use, NameSort::fragment,
                               {lexeme.where.file, Span::between(begin + i + 1, begin + end)});
            }
        }
    }

    // Returns the index of the next lexeme to look at.
    std::size_t step(std::size_t at) {
        if (is_any(at, {".", ";"})) parameters_.clear();
        if (!is(at, Sort::name)) return at + 1;
        if (starts_definition(at)) return definition(at);
        if (is_field_or_label(at)) return at + 1;
        if (starts_directive(at)) return directive(at);
        const Lexeme& name = cursor_.at(at);
        if (!is_authors(name.text) && is_any(at, {"PERMUTE", "LINE_BREAK"})) return at + 1;
        if (!is_authors(name.text) && name.text == "PREC") {
            if (!is(at + 2, Sort::name)) return at + 1;
            use(cursor_.at(at + 2), NameSort::level);
            return at + 3;
        }
        use(name, NameSort::rule);
        return after_call(at);
    }

    void use(const Lexeme& name, NameSort sort) {
        if (parameters_.contains(name.text)) {
            names_.add(Role::use, NameSort::parameter, name.where, {}, templates_);
        } else {
            // A built-in is a token, so a level of its name is its level.
            const bool is_builtin =
                !is_authors(name.text) && std::ranges::count(builtins_, name.text) > 0;
            names_.add(Role::use, is_builtin ? NameSort::token : sort, name.where);
        }
    }

    // The arguments of a rule are C++, and those of a template are grammar.
    std::size_t after_call(std::size_t at) {
        const std::string& name = cursor_.at(at).text;
        const auto closer = cursor_.closer_of(at + 1);
        if (!closer || parameters_.contains(name)) return at + 1;
        const auto rule = builder_.find_rule(name);
        const bool has_arguments = rule && !builder_.graph().rules[*rule].parameters.empty();
        const bool is_delimited = !is_authors(name) && std::ranges::count(builtins_, name) > 0 &&
                                  (name.starts_with("STRING") || name.starts_with("C"));
        const bool is_template = std::ranges::any_of(
            declarations_.template_words,
            [&](std::size_t word) { return cursor_.at(word + 1).text == name; });
        if (has_arguments || is_delimited || is_template || *closer == at + 2)
            ends_of_calls_.insert(*closer);
        return has_arguments ? *closer + 1 : at + 1;
    }

    // After a bracket's colon, a name that could be an item is one.
    [[nodiscard]] bool is_field_or_label(std::size_t at) const {
        if (is_any(at - 1, {">"}) && is_any(at - 2, {"-"})) return true;
        if (!is_any(at - 1, {":"})) return false;
        const bool follows_iterator =
            is_any(at - 3, {"@"}) || (is(at - 3, Sort::number) && is_any(at - 4, {"@"}));
        const bool follows_bracket =
            follows_iterator || (is_any(at - 2, {")", "]", "}", ">", "?", "*", "+"}) &&
                                 !ends_of_calls_.contains(at - 2));
        const std::string& name = cursor_.at(at).text;
        return !follows_bracket ||
               !(is_authors(name) || std::ranges::count(builtins_, name) > 0 ||
                 is_directive(name) || (name == "PREC" && is_any(at + 1, {"("})));
    }

    // `body` is the index after its `::=` or `=`.
    [[nodiscard]] Extent whole_from(std::size_t first, std::size_t body) const {
        const FileId file = cursor_.at(first).where.file;
        std::size_t end = body;
        while (!is(end, Sort::end) && !is_any(end - 1, {".", ";"}) && !starts_definition(end) &&
               !starts_directive(end) && cursor_.at(end).where.file == file)
            ++end;
        return cursor_.at(first).where.through(cursor_.at(end - 1).where);
    }

    std::size_t definition(std::size_t first) {
        parameters_.clear();
        const bool is_template = declarations_.template_words.contains(first);
        const std::size_t at = first + (is_template ? 1 : 0);
        const auto header = declarations_.headers.find(at);
        const bool is_token = header == declarations_.headers.end();
        const std::size_t body = is_token ? at + 2 : header->second.body;
        const Extent whole = whole_from(first, body);
        const NameSort sort = is_template ? NameSort::rule_template : NameSort::rule;
        names_.add(Role::definition, is_token ? NameSort::token : sort, cursor_.at(at).where,
                   whole);
        if (!is_template) return body;
        ++templates_;
        for (std::size_t next = at + 2; next < cursor_.closer_of(at + 1).value_or(0); ++next) {
            if (!is(next, Sort::name)) continue;
            parameters_.insert(cursor_.at(next).text);
            names_.add(Role::definition, NameSort::parameter, cursor_.at(next).where, whole,
                       templates_);
        }
        return body;
    }

    std::size_t directive(std::size_t first) {
        parameters_.clear();
        const auto closer = cursor_.closer_of(first + 1);
        if (!closer) return first + 1;
        const Extent whole = cursor_.at(first).where.through(cursor_.at(*closer).where);
        for (std::size_t at = first + 2; at < *closer; ++at) {
            if (is(at, Sort::name)) argument(cursor_.at(first).text, at, at == first + 2, whole);
        }
        return *closer + 1;
    }

    void argument(const std::string& directive, std::size_t at, bool is_first, Extent whole) {
        const Extent where = cursor_.at(at).where;
        if (directive == "FRAGMENT") {
            names_.add(Role::definition, NameSort::fragment, where, whole);
        } else if (LevelReader::associativity_of(directive)) {
            names_.add(Role::declaration, NameSort::level, where, whole);
        } else if (directive == "MODE" && is_first) {
            names_.add(Role::declaration, NameSort::mode, where, whole);
        } else if (directive == "MODE" && is_any(at - 2, {"PUSH", "SWITCH"})) {
            names_.add(Role::use, NameSort::mode, where);
        } else if (directive == "MODE") {
            if (!is_any(at, {"PUSH", "SWITCH", "AS", "POP", "SKIP", "MORE", "WHITESPACE"}))
                names_.use(where);
        } else if (directive == "INDENTATION" ? !is_any(at + 1, {"("}) : names_symbols(directive)) {
            names_.use(where);
        }
    }

    const Cursor& cursor_;
    const Declarations& declarations_;
    GrammarBuilder& builder_;
    NameCollector& names_;
    std::vector<std::string> builtins_;
    std::set<std::string> parameters_;  // of the template that is being passed
    std::size_t templates_ = 0;
    std::set<std::size_t> ends_of_calls_;
};

}  // namespace

void collect_names(const Cursor& cursor, const Declarations& declarations,
                   GrammarBuilder& builder) {
    NameFinder(cursor, declarations, builder).find();
}

}  // namespace grd::bnf

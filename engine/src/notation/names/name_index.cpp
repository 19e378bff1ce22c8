#include "notation/names/name_index.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "grammar/expression.hpp"
#include "text/utf8.hpp"

namespace grd {
namespace {

Span without_angle_brackets(std::string_view written, Span span) {
    for (const auto& [opener, closer] :
         {std::pair<std::string_view, std::string_view>{"<", ">"}, {"⟨", "⟩"}}) {
        if (written.starts_with(opener) && written.ends_with(closer))
            return Span::between(span.begin + opener.size(), span.end - closer.size());
    }
    return span;
}

// Readers also make names of their own, such as ANTLR's `.`, which stand at other text.
bool is_written_as_name(std::string_view written) {
    std::size_t first = 0;
    return !written.empty() && (is_name_part(next_code_point(written, first)) ||
                                (written[0] == '.' && written.size() > 1));
}

std::string key_prefix(NameSort sort, std::size_t scope) {
    if (sort <= NameSort::rule_template) return "";
    return std::to_string(static_cast<int>(sort)) + ":" + std::to_string(scope) + ":";
}

auto start_of_mention(const Mention& mention) {
    return std::pair(mention.where.file, mention.where.span.begin);
}

}  // namespace

std::string canonical_name(Notation notation, std::string_view written) {
    if (notation == Notation::abnf) return fold_case(written);
    std::string name = with_plain_spaces(written);
    if (notation == Notation::textbook) std::ranges::replace(name, ' ', '_');
    std::erase_if(name, [](char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); });
    return name;
}

const Mention* NameIndex::at(FileId file, std::uint32_t offset) const {
    const auto after =
        std::ranges::upper_bound(mentions, std::pair(file, offset), {}, start_of_mention);
    if (after == mentions.begin()) return nullptr;
    const Mention& last = *std::prev(after);
    return last.where.file == file && offset <= last.where.span.end ? &last : nullptr;
}

void NameCollector::add(Role role, NameSort sort, Extent where, Extent whole, std::size_t scope) {
    entries_.push_back({role, scope, {where, sort, role == Role::definition, whole, ""}});
}

void NameCollector::add_production(const Production& production, NameSort sort) {
    add(Role::definition, sort, production.where, production.definition.whole);
    production.body.for_each([&](const Expression& part) {
        if (part.kind == Expression::Kind::name && !part.text.starts_with('\'')) use(part.where);
        // In ABNF, `<name>` is a rule, but not in the rule of that name.
        if (part.kind == Expression::Kind::prose && part.text.starts_with('<') &&
            fold_case(part.text) != fold_case("<" + production.name + ">"))
            add(Role::possible_use, NameSort::rule, part.where);
    });
    note_sound_until(production.definition.whole);
}

void NameCollector::note_sound_until(Extent end) {
    sound_until_[end.file] = std::max(sound_until_[end.file], end.span.end);
}

std::vector<Extent> NameCollector::definitions() const {
    std::vector<Extent> all;
    for (const Entry& entry : entries_) {
        if (entry.role == Role::definition) all.push_back(entry.mention.where);
    }
    return all;
}

void NameCollector::doubt_line(std::string_view text, Extent quote) {
    const std::vector<Extent>& earlier = index_.doubtful;
    if (!earlier.empty() && earlier.back().file == quote.file &&
        quote.span.begin < earlier.back().span.end)
        return;
    const std::size_t line = text.find_last_of("\r\n", quote.span.begin) + 1;
    const std::size_t first = text.substr(0, quote.span.begin).find_first_of("'\"/", line);
    index_.doubtful.push_back(
        {quote.file, Span::between(std::min<std::size_t>(first, quote.span.begin),
                                   std::min(text.find_first_of("\r\n", line), text.size()))});
}

void NameCollector::give_keys() {
    const auto is_core = [&](const Entry& entry) {
        return index_.notation == Notation::abnf && entry.mention.where.file != FileId{};
    };
    for (Entry& entry : entries_) {
        Extent& where = entry.mention.where;
        where.span = without_angle_brackets(index_.text(where), where.span);
        entry.mention.key = canonical_name(index_.notation, index_.text(where));
        if (is_core(entry) && entry.mention.defines)
            index_.predefined.emplace_back(index_.text(where));
    }
    std::erase_if(entries_, [&](const Entry& entry) {
        return is_core(entry) || !is_written_as_name(index_.text(entry.mention.where));
    });
    const auto start = [](const Entry& entry) { return start_of_mention(entry.mention); };
    std::ranges::stable_sort(entries_, {}, start);
    entries_.erase(
        std::unique(entries_.begin(), entries_.end(),
                    [&](const auto& one, const auto& other) { return start(one) == start(other); }),
        entries_.end());

    // A level's name stands for the token of that name, if there is one.
    std::set<std::string> tokens;
    for (const Entry& entry : entries_) {
        if (entry.mention.sort == NameSort::token) tokens.insert(entry.mention.key);
    }
    for (Entry& entry : entries_) {
        Mention& mention = entry.mention;
        if (mention.sort == NameSort::level && tokens.contains(mention.key)) {
            mention.sort = NameSort::token;
            entry.role = Role::use;
        }
        mention.key.insert(0, key_prefix(mention.sort, entry.scope));
    }
}

void NameCollector::resolve() {
    std::map<std::string, NameSort> defined;
    for (const Role role : {Role::definition, Role::declaration}) {
        for (Entry& entry : entries_) {
            Mention& mention = entry.mention;
            if (entry.role != role) continue;
            mention.defines |= defined.try_emplace(mention.key, mention.sort).second;
            if (mention.whole.span.end < mention.where.span.end ||
                mention.whole.span.begin > mention.where.span.begin)
                mention.whole = mention.where;
        }
    }
    for (Entry& entry : entries_) {
        const auto definition = defined.find(entry.mention.key);
        if (definition == defined.end() && entry.role == Role::possible_use) continue;
        if (definition != defined.end() && !entry.mention.defines)
            entry.mention.sort = definition->second;
        index_.mentions.push_back(std::move(entry.mention));
    }
}

NameIndex NameCollector::finish(const GrammarGraph& graph) {
    index_.notation = graph.notation;
    index_.files = graph.files;
    give_keys();
    resolve();
    return std::move(index_);
}

}  // namespace grd

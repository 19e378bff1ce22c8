#include "lsp/rename.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <initializer_list>
#include <tuple>

#include "notation/bnf/directives.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grdp::lsp {
namespace {

[[noreturn]] void refuse_rename(const std::string& reason) {
    throw Refusal(ErrorCode::request_failed, reason);
}

std::string file_name_of(const std::string& path) {
    return std::filesystem::path(path).filename();
}

// In a textbook grammar and in ISO's, a name can be part of a word, or several words.
bool could_hold_name(const grd::NameIndex& names, grd::Extent doubtful, std::string_view name) {
    const bool joins =
        names.notation == grd::Notation::textbook || names.notation == grd::Notation::iso;
    const std::string wanted =
        joins ? grd::canonical_name(names.notation, name) : grd::fold_case(name);
    const std::string text = joins ? grd::canonical_name(names.notation, names.text(doubtful))
                                   : grd::fold_case(names.text(doubtful));
    const auto is_in_word = [&](std::size_t at) {
        return at < text.size() && static_cast<unsigned char>(text[at]) < 0x80 &&
               grd::is_name_part(static_cast<char32_t>(text[at]));
    };
    for (std::size_t at = text.find(wanted); at != std::string::npos;
         at = text.find(wanted, at + 1)) {
        if (joins || (!is_in_word(at - 1) && !is_in_word(at + wanted.size()))) return true;
    }
    return false;
}

// The readers let some of these be names, but they would hide the word, or ANTLR or Bison would
// refuse them.
bool is_reserved(grd::Notation notation, const std::string& name) {
    const auto is_among = [&](std::initializer_list<std::string_view> words) {
        return std::ranges::count(words, name) > 0;
    };
    if (notation == grd::Notation::bnf)
        return grd::bnf::is_directive(name) ||
               is_among({"PREC", "PERMUTE", "TEMPLATE", "LINE_BREAK"});
    if (notation == grd::Notation::yacc) return is_among({"error", "YYerror", "YYEOF", "YYUNDEF"});
    return notation == grd::Notation::antlr &&
           is_among({"EOF", "catch", "finally", "fragment", "grammar", "import", "lexer", "locals",
                     "mode", "parser", "private", "protected", "public", "returns", "throws"});
}

bool have_same_shape(const grd::GrammarGraph& one, const grd::GrammarGraph& other) {
    const auto same_node = [](const grd::Node& a, const grd::Node& b) {
        const auto shape = [](const grd::Node& node) {
            const grd::Annotations& notes = grd::annotations_of(node);
            return std::tie(node.kind, node.children, node.terminal, node.callee, node.min,
                            node.max, notes.field, notes.label, notes.precedence);
        };
        return shape(a) == shape(b);
    };
    const auto same_terminal = [](const grd::Terminal& a, const grd::Terminal& b) {
        return std::tie(a.kind, a.skipped, a.is_supplied, a.softness, a.precedence) ==
               std::tie(b.kind, b.skipped, b.is_supplied, b.softness, b.precedence);
    };
    return one.start == other.start && one.scannerless == other.scannerless &&
           std::ranges::equal(one.rules, other.rules, {}, &grd::Rule::form, &grd::Rule::form) &&
           std::ranges::equal(one.nodes, other.nodes, same_node) &&
           std::ranges::equal(one.terminals, other.terminals, same_terminal);
}

bool has_same_names(const grd::NameIndex& before, const grd::NameIndex& after,
                    const std::string& key, const std::string& new_name) {
    return before.notation == after.notation && !after.is_partial &&
           before.doubtful.size() == after.doubtful.size() &&
           std::ranges::equal(
               before.mentions, after.mentions,
               [&](const grd::Mention& old, const grd::Mention& now) {
                   return old.sort == now.sort && old.defines == now.defines &&
                          (old.key == key ? after.text(now.where) == new_name : old.key == now.key);
               });
}

bool means_the_same(Draft& before, Draft& after) {
    if (before.language() && after.language())
        return have_same_shape(before.language()->written_graph(),
                               after.language()->written_graph());
    const auto errors = [](Draft& draft) {
        return std::ranges::count(draft.faults(), grd::Severity::error, &grd::Diagnostic::severity);
    };
    return !before.language() && errors(after) <= errors(before);
}

void require_free(const DraftName& name, const std::string& new_name) {
    const grd::NameIndex& names = name.draft->names();
    const auto own = std::ranges::find(names.mentions, name.key, &grd::Mention::key);
    const std::string old_name = grd::canonical_name(names.notation, names.text(own->where));
    const std::string new_key = name.key.substr(0, name.key.size() - old_name.size()) +
                                grd::canonical_name(names.notation, new_name);
    const auto rival = std::ranges::find(names.mentions, new_key, &grd::Mention::key);
    if (new_key != name.key && rival != names.mentions.end()) {
        const grd::Source& source = *names.files[rival->where.file];
        refuse_rename(fmt::format("{} is a name already, at {}:{}", grd::in_quotes(new_name),
                                  file_name_of(source.name()),
                                  source.place_of(rival->where.span.begin).line));
    }
    if (is_reserved(names.notation, new_name))
        refuse_rename(grd::in_quotes(new_name) + " is a word of the notation");
}

}  // namespace

std::map<std::string, FileMentions> mentions_of(const std::vector<DraftName>& names) {
    std::map<std::string, FileMentions> all;
    for (const auto& [draft, key] : names) {
        std::map<grd::FileId, FileMentions*> known;
        for (const grd::Mention& mention : draft->names().mentions) {
            if (mention.key != key) continue;
            const auto& source = draft->names().files[mention.where.file];
            FileMentions*& file = known[mention.where.file];
            if (file == nullptr) file = &all[identity_of(source->name())];
            file->source = source;
            file->mentions.push_back(&mention);
        }
    }
    const auto begin = [](const grd::Mention* mention) { return mention->where.span.begin; };
    for (auto& [identity, file] : all) {
        std::ranges::stable_sort(file.mentions, {}, begin);
        file.mentions.erase(std::unique(file.mentions.begin(), file.mentions.end(),
                                        [&](const auto& one, const auto& other) {
                                            return begin(one) == begin(other);
                                        }),
                            file.mentions.end());
    }
    return all;
}

void require_renamable(Drafts& drafts, const std::vector<DraftName>& names) {
    const auto refuse_for_fault_in = [](const std::string& place) {
        refuse_rename("an error in " + place + " may hide uses of this name; mend it first");
    };
    bool is_defined = false;
    std::string_view written;
    for (const auto& [identity, file] : mentions_of(names)) {
        is_defined |= std::ranges::any_of(file.mentions, &grd::Mention::defines);
        written = file.source->text(file.mentions.front()->where.span);
        if (const std::string other = drafts.doubtful_includer(file.source->name()); !other.empty())
            refuse_for_fault_in(file_name_of(other));
    }
    if (!is_defined) refuse_rename("the grammar does not define " + grd::in_quotes(written));
    for (const DraftName& name : names) {
        const grd::NameIndex& index = name.draft->names();
        if (name.draft->language()) continue;
        if (index.is_partial) refuse_for_fault_in(file_name_of(name.draft->path()));
        for (const grd::Extent doubtful : index.doubtful) {
            const grd::Source& source = *index.files[doubtful.file];
            if (could_hold_name(index, doubtful, written))
                refuse_for_fault_in(fmt::format("{}:{}", file_name_of(source.name()),
                                                source.place_of(doubtful.span.begin).line));
        }
    }
}

void require_harmless(const Workspace& workspace, const std::vector<DraftName>& names,
                      const std::string& new_name) {
    if (new_name.empty() || new_name.find_first_of("\r\n") != std::string::npos)
        refuse_rename("a name is one line, and is not empty");
    for (const DraftName& name : names) require_free(name, new_name);
    std::map<std::string, std::string> edited;
    for (const auto& [identity, file] : mentions_of(names)) {
        std::string& text = edited[identity];
        std::uint32_t copied = 0;
        for (const grd::Mention* mention : file.mentions) {
            text.append(file.source->text({copied, mention->where.span.begin})).append(new_name);
            copied = mention->where.span.end;
        }
        text += file.source->text().substr(copied);
    }
    for (const auto& [before, key] : names) {
        Draft after(workspace, before->path(), edited);
        if (!has_same_names(before->names(), after.names(), key, new_name) ||
            !means_the_same(*before, after))
            refuse_rename(fmt::format(
                "{} cannot be the name: in the notation of {} it is no name of this sort, or would "
                "change what other text means",
                grd::in_quotes(grd::clipped(new_name, 60)), file_name_of(before->path())));
    }
}

}  // namespace grdp::lsp

#include "lsp/drafts.hpp"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <limits>
#include <tuple>
#include <utility>

namespace grdp::lsp {
namespace {

bool seems_to_include(const std::filesystem::path& includer, std::string_view text,
                      const std::filesystem::path& part) {
    const auto has = [&](std::string_view word) {
        return text.find(word) != std::string_view::npos;
    };
    if (has("INCLUDE") && has(part.filename().string())) return true;
    if (part.extension() != ".g4") return false;
    // By custom, the lexer of XParser is XLexer.
    const std::string name = part.stem();
    return ((has("import") || has("tokenVocab")) && has(name)) ||
           (name.ends_with("Lexer") &&
            includer.stem() == name.substr(0, name.size() - 5) + "Parser");
}

}  // namespace

void Drafts::refresh() {
    std::erase_if(drafts_, [](const auto& entry) { return !entry.second->is_current(); });
}

void Drafts::drop_unused() {
    std::erase_if(drafts_, [&](const auto& entry) { return !used_.contains(entry.first); });
    used_.clear();
}

void Drafts::look_at_folders_again() {
    searched_.clear();
    on_disk_.clear();
}

Draft& Drafts::draft_at(const std::string& path) {
    std::unique_ptr<Draft>& draft = drafts_[*used_.insert(identity_of(path)).first];
    if (!draft) draft = std::make_unique<Draft>(workspace_, path);
    return *draft;
}

void Drafts::search(const std::string& folder, bool goes_down) {
    if (!searched_.emplace(folder, goes_down).second) return;
    std::size_t entries = 0;
    for (std::deque<std::filesystem::path> pending{folder}; !pending.empty(); pending.pop_front()) {
        std::error_code problem;
        for (std::filesystem::directory_iterator entry(pending.front(), problem), end;
             entry != end && entries < max_entries_searched; entry.increment(problem), ++entries) {
            const std::filesystem::path& path = entry->path();
            const std::string name = path.filename();
            if (goes_down && !entry->is_symlink(problem) && entry->is_directory(problem) &&
                !name.starts_with('.') && name != "node_modules")
                pending.push_back(path);
            if (!name.ends_with(".bnf") && !name.ends_with(".g4")) continue;
            const std::string identity = identity_of(path);
            if (on_disk_.contains(identity)) continue;
            grd::Diagnostics ignored;
            static_cast<void>(faults_of([&] {
                on_disk_.emplace(identity, workspace_.decode_grammar(
                                               path, workspace_.grammar_bytes(path), ignored));
            }));
        }
    }
}

std::vector<std::string> Drafts::files_naming(const std::string& path) {
    for (const std::string& folder : workspace_.folders) search(folder, true);
    const std::filesystem::path folder =
        std::filesystem::path(path).lexically_normal().parent_path();
    search(folder, false);
    search(folder.parent_path(), false);

    std::vector<std::string> found;
    const std::string own = identity_of(path);
    for (const auto& [identity, buffer] : workspace_.buffers) {
        if (identity != own && seems_to_include(buffer.path, buffer.text, path))
            found.push_back(buffer.path);
    }
    for (const auto& [identity, source] : on_disk_) {
        if (identity != own && !workspace_.buffers.contains(identity) &&
            seems_to_include(source->name(), source->text(), path))
            found.push_back(source->name());
    }
    return found;
}

std::vector<Draft*> Drafts::around(const std::string& path) {
    std::vector<Draft*> all{&draft_at(path)};
    for (std::size_t next = 0; next < all.size(); ++next) {
        for (const std::string& other : files_naming(all[next]->path())) {
            Draft* const draft = &draft_at(other);
            if (std::ranges::count(all, draft) == 0 && draft->file_at(path)) all.push_back(draft);
        }
    }
    // Of files that include each other, the first to be opened is the grammar.
    const auto rank = [&](const Draft* draft) {
        const OpenBuffer* buffer = workspace_.buffer_at(draft->path());
        return std::pair(
            buffer == nullptr ? std::numeric_limits<std::size_t>::max() : buffer->opened,
            draft->path());
    };
    std::ranges::sort(all, {}, rank);
    std::vector<Draft*> outermost;
    for (Draft* draft : all) {
        const auto takes_it_in = [&](Draft* other) {
            return other != draft && other->file_at(draft->path()) &&
                   (!draft->file_at(other->path()) || rank(other) < rank(draft));
        };
        if (std::ranges::none_of(all, takes_it_in)) outermost.push_back(draft);
    }
    return outermost.empty() ? std::vector{all.front()} : outermost;
}

std::vector<DraftName> Drafts::with_namesakes(const DraftName& name) {
    std::vector<DraftName> all{name};
    for (std::size_t next = 0; next < all.size(); ++next) {
        const DraftName known = all[next];
        const grd::NameIndex& names = known.draft->names();
        std::set<grd::FileId> seen;
        for (const grd::Mention& mention : names.mentions) {
            if (mention.key != known.key || !seen.insert(mention.where.file).second) continue;
            const std::string& path = names.files[mention.where.file]->name();
            for (Draft* other : around(path)) {
                const auto file = other->file_at(path);
                const grd::Mention* same =
                    file ? other->names().at(*file, mention.where.span.begin) : nullptr;
                if (same != nullptr && std::ranges::count(all, DraftName{other, same->key}) == 0)
                    all.push_back({other, same->key});
            }
        }
    }
    return all;
}

std::string Drafts::doubtful_includer(const std::string& path) {
    for (const std::string& other : files_naming(path)) {
        Draft& draft = draft_at(other);
        if (draft.names().is_partial && !draft.file_at(path)) return other;
    }
    return "";
}

}  // namespace grdp::lsp

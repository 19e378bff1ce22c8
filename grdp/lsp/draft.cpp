#include "lsp/draft.hpp"

#include <algorithm>
#include <utility>

#include "notation/notation.hpp"
#include "tools/check/remedies.hpp"

namespace grdp::lsp {

Draft::Draft(const Workspace& workspace, std::string path,
             std::map<std::string, std::string> edited)
    : workspace_(workspace), path_(std::move(path)), edited_(std::move(edited)) {}

Draft::Read Draft::read_now(const std::string& path) const {
    if (const auto text = edited_.find(identity_of(path)); text != edited_.end())
        return {std::string(byte_order_mark) + text->second, {}};
    Read read;
    read.faults = faults_of([&] { read.bytes = workspace_.grammar_bytes(path); });
    return read;
}

bool Draft::is_current() const {
    // Nothing was read for an import that was not found, so nothing tells whether it now is.
    return std::ranges::count(faults_, "missing-file", &grd::Diagnostic::name) == 0 &&
           std::ranges::all_of(reads_, [&](const auto& read) {
               return read_now(read.first).bytes == read.second.bytes;
           });
}

const std::string& Draft::bytes_of(const std::string& path) {
    if (!reads_.contains(path)) reads_[path] = read_now(path);
    const Read& read = reads_[path];
    if (!read.bytes) throw grd::Failure(read.faults);
    return *read.bytes;
}

grd::OpenPart Draft::opener() {
    return [this](const std::string& path, grd::Diagnostics& warnings) {
        return workspace_.decode_grammar(path, bytes_of(path), warnings);
    };
}

const grd::NameIndex& Draft::names() {
    if (names_) return *names_;
    grd::NameIndex found{.is_partial = true};
    const grd::LoadOptions& options = workspace_.settings.options;
    // Loading meets the same faults, and tells of them.
    static_cast<void>(faults_of([&] {
        grd::Diagnostics ignored;
        found =
            grd::index_names(opener()(path_, ignored), {options.notation, options.start, opener()});
    }));
    return names_.emplace(std::move(found));
}

std::optional<grd::FileId> Draft::file_at(const std::string& path) {
    const std::string identity = identity_of(path);
    for (const grd::FileId file : names().files.ids()) {
        if (identity_of(names().files[file]->name()) == identity) return file;
    }
    return std::nullopt;
}

std::shared_ptr<const grd::Language> Draft::load(grd::LoadSettings settings,
                                                 grd::Diagnostics& warnings) {
    settings.open_part = opener();
    return grd::Language::load(path_, bytes_of(path_), settings, warnings);
}

const std::shared_ptr<const grd::Language>& Draft::language() {
    if (language_) return *language_;
    std::shared_ptr<const grd::Language> loaded;
    const grd::Diagnostics errors = faults_of([&] { loaded = load(workspace_.settings, faults_); });
    faults_.insert(faults_.end(), errors.begin(), errors.end());
    return language_.emplace(std::move(loaded));
}

std::shared_ptr<const grd::Language> Draft::starting_at(const std::string& rule,
                                                        const grd::Limits& limits) {
    grd::LoadSettings settings = workspace_.settings;
    settings.options.start = rule;
    settings.limits = limits;
    grd::Diagnostics ignored;
    return load(std::move(settings), ignored);
}

const grd::Diagnostics& Draft::faults() {
    static_cast<void>(language());
    return faults_;
}

const grd::Report* Draft::report() {
    const grd::Language* const loaded = language().get();
    if (loaded != nullptr && !std::exchange(is_examined_, true)) {
        grd::Diagnostics loading = faults_;
        loading.insert(loading.end(), loaded->findings().begin(), loaded->findings().end());
        const grd::Diagnostics errors = faults_of([&] {
            report_ = grd::examine(loaded->analysis(), loaded->limits(), std::move(loading));
        });
        faults_.insert(faults_.end(), errors.begin(), errors.end());
    }
    return report_ ? &*report_ : nullptr;
}

const grd::Diagnostics& Draft::findings() {
    const grd::Report* const examined = report();
    return examined == nullptr ? faults_ : examined->diagnostics;
}

// The editor shows the findings about ELL(1) too, so they get their remedies.
std::vector<grd::Remedy> Draft::remedies_for(std::size_t finding) {
    if (!report_) return {};
    if (!std::exchange(has_remedies_, true))
        grd::add_remedies(*language(), *report_, grd::Aim::ell1);
    return report_->remedies[finding];
}

PlaceFinder Draft::place_finder() {
    return [this, shown = std::make_shared<std::map<std::string, ShownFile>>()](
               const grd::Location& location) {
        const bool is_ours = reads_.contains(location.file);
        const std::string& path = is_ours ? location.file : path_;
        if (!shown->contains(path)) {
            auto source = std::make_shared<const grd::Source>(path, "");
            grd::Diagnostics ignored;
            static_cast<void>(faults_of([&] { source = opener()(path, ignored); }));
            shown->emplace(path, workspace_.show(*source));
        }
        const ShownFile& file = shown->at(path);
        return std::pair(&file, is_ours ? file.lines.span_of(location) : grd::Span{});
    };
}

}  // namespace grdp::lsp

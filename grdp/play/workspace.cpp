#include "play/workspace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <list>
#include <memory>
#include <utility>

#include "system/destination.hpp"
#include "text/file.hpp"
#include "tools/examples/example_file.hpp"

namespace grdp::play {
namespace {

// A request carries the grammar and an input, with their escapes.
constexpr std::size_t max_played_megabytes = 4;

std::string version_of_bytes(const std::string& bytes) {
    return fmt::format("{}-{:x}", bytes.size(), std::hash<std::string>()(bytes));
}

std::string bytes_in(const std::string& path) {
    std::error_code missing;
    if (path == "-" || std::filesystem::is_other(path, missing))
        throw grd::Failure("unreadable-file",
                           fmt::format("the playground needs a file, and '{}' is none", path));
    const auto size = std::filesystem::file_size(path, missing);
    if (!missing && size > max_played_megabytes << 20U)
        throw grd::Failure("unreadable-file",
                           fmt::format("'{}' is larger than the playground's {} megabytes", path,
                                       max_played_megabytes));
    return grd::read_file(path);
}

std::shared_ptr<const grd::Source> decoded_file(const std::string& path, const std::string& bytes,
                                                const grd::Encoding& encoding) {
    grd::Diagnostics warnings;
    return grd::decode(path, bytes, encoding, warnings);
}

// Writing out a wrong guess would garble the text for good.
std::string encoded_like(const grd::Source& old, const std::string& text) {
    if (old.encoding().is_guessed)
        throw grd::Failure("failed-write",
                           fmt::format("the encoding of '{}' was guessed, so it is not written; "
                                       "name it with --encoding",
                                       old.name()));
    return grd::encode(text, old.encoding());
}

[[noreturn]] void refuse_changed(const std::string& path) {
    throw grd::Failure("changed-file",
                       fmt::format("'{}' has changed on disk, so nothing is written", path));
}

}  // namespace

Workspace::Workspace(std::vector<std::string> names, std::string encoding)
    : names_(std::move(names)), encoding_(std::move(encoding)) {
    std::error_code missing;
    if (!names_.empty())
        folder_ = canonical(std::filesystem::absolute(names_[0]).parent_path(), missing);
}

void Workspace::check_reach(const std::string& path) const {
    std::error_code unknown;
    // The system would read a path only up to a NUL.
    const std::filesystem::path real =
        path.find('\0') == std::string::npos
            ? weakly_canonical(std::filesystem::absolute(path, unknown), unknown)
            : "";
    // A link that is left leads to no file yet, and writing would follow it.
    if (!folder_.empty() && !real.empty() && !is_symlink(real, unknown)) {
        if (std::ranges::mismatch(folder_, real).in1 == folder_.end()) return;
        for (const std::string& name : names_) {
            if (std::filesystem::canonical(name, unknown) == real) return;
        }
    }
    throw grd::Failure("outside-folder",
                       names_.empty() ? "this playground was given no grammar, so it uses no file"
                                      : "the playground uses no file outside the grammar's folder");
}

grd::Encoding Workspace::encoding_for(std::size_t file) const {
    if (file == 0) return {encoding_, true};
    return inputs_are_bytes_ ? grd::Encoding{grd::bytes_encoding} : grd::Encoding{encoding_};
}

Workspace::File Workspace::read(std::size_t file) const {
    const std::string bytes = bytes_in(names_.at(file));
    return {std::string(decoded_file(names_[file], bytes, encoding_for(file))->text()),
            version_of_bytes(bytes)};
}

std::string Workspace::version_of(const std::string& path) const {
    try {
        if (std::ranges::count(names_, path) == 0) check_reach(path);
        return version_of_bytes(bytes_in(path));
    } catch (const grd::Failure&) {
        return "";
    }
}

std::vector<std::string> Workspace::save(const std::vector<Change>& changes) const {
    std::list<Destination> destinations;
    std::vector<std::string> versions;
    for (const auto& [file, wanted] : changes) {
        if (file >= names_.size()) throw grd::Failure("usage", "no such file was named");
        const std::string& path = names_[file];
        std::error_code missing;
        const std::string old = std::filesystem::exists(path, missing) ? bytes_in(path) : "";
        const std::string bytes =
            encoded_like(*decoded_file(path, old, encoding_for(file)), wanted.text);
        Destination& destination = destinations.emplace_back(path);
        destination.open();
        destination.write(bytes);
        versions.push_back(version_of_bytes(bytes));
    }
    // As late as can be, since no lock keeps other programs out.
    for (const auto& [file, wanted] : changes) {
        if (version_of(names_[file]) != wanted.version) refuse_changed(names_[file]);
    }
    for (Destination& destination : destinations) destination.commit();
    return versions;
}

std::string Workspace::add_example(const std::string& example) const {
    const std::string path =
        names_.empty() ? "" : std::filesystem::path(names_[0]).replace_extension(".test").string();
    check_reach(path);
    if (path == names_[0])
        throw grd::Failure("failed-write", "the grammar has the name that its tests would have");
    std::error_code missing;
    const bool exists = std::filesystem::exists(path, missing);
    const std::string old = exists ? bytes_in(path) : "";
    const auto file = decoded_file(path, old, encoding_for(1));
    std::string text(file->text());
    const std::string_view line_end = text.find("\r\n") == std::string::npos ? "\n" : "\r\n";
    if (!text.empty()) text.append(text.ends_with('\n') ? "" : line_end).append(line_end);
    for (const char& byte : example) text += byte == '\n' ? line_end : std::string_view(&byte, 1);
    // An earlier example that has no expectation yet could swallow the new one.
    const std::size_t before = grd::read_examples(*file).size();
    if (grd::read_examples(grd::Source(path, text)).size() != before + 1)
        throw grd::Failure("failed-write",
                           fmt::format("the last example of '{}' has no expectation", path));
    Destination destination(path);
    destination.write(encoded_like(*file, text));
    if (version_of(path) != (exists ? version_of_bytes(old) : "")) refuse_changed(path);
    destination.commit();
    return path;
}

}  // namespace grdp::play

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <string>
#include <string_view>
#include <utility>

#include "notation/writing/export.hpp"

namespace grd {
namespace {

void warn_once(const Translation& translation, std::string message) {
    Diagnostics& notes = translation.notes;
    if (std::ranges::find(notes, message, &Diagnostic::message) == notes.end())
        notes.push_back({Severity::warning,
                         "not-expressible",
                         std::move(message),
                         {.file = translation.graph.files[FileId{}]->name()}});
}

}  // namespace

std::string NameStock::take(std::string_view wanted, bool is_token) {
    std::string plain;
    for (const char byte : wanted) {
        if (std::isalnum(static_cast<unsigned char>(byte)) != 0) {
            plain += byte;
        } else if (byte == '\'' && !plain.empty()) {
            plain += "_prime";
        } else if (!plain.empty() && plain.back() != '_') {
            plain += '_';
        }
    }
    if (plain.ends_with('_') && !wanted.ends_with('_')) plain.pop_back();
    if (plain.empty() || std::isdigit(static_cast<unsigned char>(plain[0])) != 0)
        plain = fmt::format("{}{}{}", is_token ? "TOKEN" : "rule", plain.empty() ? "" : "_", plain);
    while (true) {
        const std::size_t suffix = ++last_suffixes_[plain];
        std::string name = suffix == 1 ? plain : fmt::format("{}_{}", plain, suffix);
        if (target_.respell != nullptr) name = target_.respell(std::move(name), is_token);
        if (target_.reserved.find(" " + name + " ") == std::string_view::npos &&
            taken_.insert(target_.ignores_case_of_names ? fold_case(name) : name).second)
            return name;
    }
}

void Translation::lacks(std::string_view what, std::string_view outcome) const {
    warn_once(*this, fmt::format("{} has no {}; {}", target.title, what, outcome));
}

void Translation::renames(std::string_view what, std::string_view name, std::string_view given,
                          std::string_view reason) const {
    warn_once(*this, fmt::format("the {} {} is written as {}, since {} {}", what, name, given,
                                 target.title, reason));
}

}  // namespace grd

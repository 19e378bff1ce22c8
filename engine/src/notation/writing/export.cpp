#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <string>
#include <string_view>
#include <utility>

#include "notation/writing/export.hpp"

namespace grd {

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
    std::string message = fmt::format("{} has no {}; {}", target.title, what, outcome);
    if (std::ranges::find(notes, message, &Diagnostic::message) == notes.end())
        notes.push_back({Severity::warning,
                         "not-expressible",
                         std::move(message),
                         {.file = graph.files[FileId{}]->name()}});
}

}  // namespace grd

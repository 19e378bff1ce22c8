#include "lsp/quick_fixes.hpp"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <utility>
#include <vector>

namespace grdp::lsp {
namespace {

Value action_for(const grd::Remedy& remedy, const PlaceFinder& find, const Abilities& abilities) {
    std::map<std::string, std::vector<Replacement>> by_file;
    for (const grd::TextEdit& edit : remedy.edits)
        by_file[edit.file].emplace_back(edit.span, edit.replacement);
    Value edit = Value::object();
    for (const auto& [file, replacements] : by_file)
        add_to_edit(*find({.file = file}).first, replacements, abilities, edit);
    // A menu has only the title, and the user must see there what the fix costs.
    std::string title = remedy.title + ". " + grd::consequences_of(remedy);
    std::ranges::replace(title, '\n', ' ');
    return {{"title", title},
            {"kind", "quickfix"},
            {"isPreferred", remedy.sentences == grd::Remedy::Sentences::kept &&
                                remedy.trees == grd::Remedy::Trees::kept},
            {"edit", edit}};
}

}  // namespace

void add_quick_fixes(Draft& draft, const ShownFile& file, grd::Span range,
                     const Abilities& abilities, Value& actions) {
    const grd::Report* const report = draft.report();
    const PlaceFinder find = draft.place_finder();
    for (std::size_t i = 0; report != nullptr && i < report->diagnostics.size(); ++i) {
        const auto [place, span] = find(report->diagnostics[i].location);
        const std::size_t line = place->lines.line_of(span.begin);
        if (place->uri != file.uri || line < file.lines.line_of(range.begin) ||
            line > file.lines.line_of(range.end))
            continue;
        for (const grd::Remedy& remedy : draft.remedies_for(i)) {
            Value action = action_for(remedy, find, abilities);
            const auto same = std::find_if(actions.begin(), actions.end(), [&](const Value& other) {
                return member(other, "edit") == member(action, "edit");
            });
            Value& kept = same == actions.end() ? actions.emplace_back(std::move(action)) : *same;
            kept["diagnostics"].push_back(
                diagnostic_as_value(report->diagnostics[i], find, abilities));
        }
    }
}

}  // namespace grdp::lsp

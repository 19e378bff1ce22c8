#include "lsp/service.hpp"

#include <new>
#include <nlohmann/json.hpp>
#include <set>
#include <utility>

namespace grdp::lsp {

Value diagnostic_as_value(const grd::Diagnostic& diagnostic, const PlaceFinder& find,
                          const Abilities& abilities) {
    std::string message = diagnostic.message;
    Value related = Value::array();
    for (const grd::Note& note : diagnostic.notes) {
        if (!note.location || !abilities.related_information) {
            message += "\n" + note.message;
            continue;
        }
        const auto [file, span] = find(*note.location);
        related.push_back(
            {{"location", {{"uri", file->uri}, {"range", range_of(span, file->lines)}}},
             {"message", note.message}});
    }
    const auto [file, span] = find(diagnostic.location);
    // The protocol's Error, Warning and Information are in the order of ours.
    Value made{{"range", range_of(span, file->lines)},
               {"severity", static_cast<int>(diagnostic.severity) + 1},
               {"source", "grdp"},
               {"message", message}};
    if (!diagnostic.name.empty()) made["code"] = diagnostic.name;
    if (!related.empty()) made["relatedInformation"] = std::move(related);
    return made;
}

void add_findings(const grd::Diagnostics& diagnostics, const PlaceFinder& find,
                  const Abilities& abilities, Findings& findings) {
    std::map<std::string, std::set<Value>> earlier;
    for (const grd::Diagnostic& diagnostic : diagnostics) {
        const std::string& uri = find(diagnostic.location).first->uri;
        Value& all = findings[uri];
        const std::set<Value>& known =
            earlier.try_emplace(uri, all.begin(), all.end()).first->second;
        Value made = diagnostic_as_value(diagnostic, find, abilities);
        if (!known.contains(made)) all.push_back(std::move(made));
    }
}

void add_to_edit(const ShownFile& file, const std::vector<Replacement>& replacements,
                 const Abilities& abilities, Value& edit) {
    Value edits = Value::array();
    for (const auto& [span, text] : replacements)
        edits.push_back({{"range", range_of(span, file.lines)}, {"newText", text}});
    if (!abilities.versioned_edits) {
        edit["changes"][file.uri] = std::move(edits);
        return;
    }
    const Value version = file.version ? Value(*file.version) : Value();
    edit["documentChanges"].push_back(
        {{"textDocument", {{"uri", file.uri}, {"version", version}}}, {"edits", edits}});
}

grd::Diagnostics faults_of(const std::function<void()>& work) {
    try {
        work();
        return {};
    } catch (const grd::Failure& failure) {
        return failure.diagnostics();
    } catch (const grd::LimitError& limit) {
        return {{grd::Severity::error, "limit", limit.what()}};
    } catch (const std::bad_alloc&) {
        return {{grd::Severity::error, "limit",
                 "ran out of memory; --limit memory-megabytes=N may allow more"}};
    }
}

}  // namespace grdp::lsp

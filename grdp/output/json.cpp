#include "output/json.hpp"

#include <nlohmann/json.hpp>

#include "output/terminal.hpp"
#include "text/shown_offsets.hpp"
#include "text/wording.hpp"

namespace grdp {
namespace {

void add_place(Json& object, const grd::Location& location) {
    object["file"] = location.file;
    object["line"] = location.line;
    object["column"] = location.column;
}

}  // namespace

std::string dump(const Json& value) {
    return grd::with_controls_escaped(value.dump(-1, ' ', false, Json::error_handler_t::replace));
}

std::string string_as_json(const std::string& text) {
    return dump(text);
}

std::string errors_as_json(const std::optional<grd::SyntaxError>& error) {
    return errors_as_json(error ? std::vector{*error} : std::vector<grd::SyntaxError>());
}

std::string errors_as_json(const std::vector<grd::SyntaxError>& errors) {
    if (errors.empty()) return "[]";
    Json all = Json::array();
    for (const grd::SyntaxError& error : errors) {
        all.push_back({{"line", error.diagnostic.location.line},
                       {"column", error.diagnostic.location.column},
                       {"found", error.found},
                       {"expected", error.expected},
                       {"message", error.diagnostic.message}});
    }
    return dump(all);
}

void write_spans_as_json(const grd::Source& source, const std::vector<grd::Span>& spans,
                         grd::Output& output) {
    const grd::ShownOffsets offsets(source);
    output << "[";
    for (const grd::Span& span : spans) {
        const grd::Span shown = offsets.of(span);
        const grd::Location place = source.locate(span);
        (output << (&span == spans.data() ? "" : ",") << "{\"text\":").json(source.text(span))
            << ",\"span\":[" << shown.begin << "," << shown.end << "],\"line\":" << place.line
            << ",\"column\":" << place.column << "}";
    }
    output << "]";
}

Json diagnostics_as_json(const std::vector<grd::Diagnostic>& diagnostics) {
    Json all = Json::array();
    for (const grd::Diagnostic& diagnostic : diagnostics) {
        Json entry{{"severity", name_of(diagnostic.severity)},
                   {"name", diagnostic.name},
                   {"message", diagnostic.message}};
        add_place(entry, diagnostic.location);
        entry["notes"] = Json::array();
        for (const grd::Note& note : diagnostic.notes) {
            entry["notes"].push_back({{"message", note.message}});
            if (note.location) add_place(entry["notes"].back(), *note.location);
        }
        all.push_back(std::move(entry));
    }
    return all;
}

}  // namespace grdp

#include "pages/trace_page.hpp"

#include <utility>

#include "pages/page.hpp"
#include "pages/page_data.hpp"

namespace grd {

void write_trace_as_page(const Trace& trace, Parse& parse, const std::string& explanation,
                         Output& output) {
    const std::string json = captured([&](Output& data) {
        write_json_list(parse.language().graph().files, data << "{\"grammar\":",
                        [&](const auto& file) { write_source_data(*file, data); });
        write_source_data(*parse.source(), data << ",\"input\":");
        write_trace_data(trace, parse, data << ",\"trace\":");
        write_finding_keys(parse, data << ",");
        data << ",\"explanation\":" << explanation << "}";
    });
    // JSON has < only in strings. Without </ and <! no text can end the script element that holds
    // the data, or hide its end.
    std::string data;
    for (std::size_t i = 0; i < json.size(); ++i) {
        if (json[i] == '<' && (json[i + 1] == '/' || json[i + 1] == '!')) {
            data += "\\u003c";
        } else {
            data += json[i];
        }
    }
    write_page("trace.html",
               {{"title", as_markup(parse.source()->name())}, {"data", std::move(data)}}, output);
}

}  // namespace grd

#include "play/assets.hpp"

#include <nlohmann/json.hpp>

#include <filesystem>
#include <initializer_list>
#include <sstream>
#include <vector>

#include "pages/page.hpp"
#include "tools/examples/example_file.hpp"

namespace grdp::play {
namespace {

// The trace page's own files are found by the same names.
std::string joined_files(std::initializer_list<std::string_view> names) {
    std::string text;
    for (const std::string_view name : names)
        text.append(grd::playground_file(name)).append(grd::page_file(name)).append("\n");
    return text;
}

// Its example file if it has one, and then the inputs of its first tests.
Json inputs_of_sample(const std::filesystem::path& grammar, const std::vector<std::string>& paths) {
    constexpr std::size_t most = 8;
    Json inputs = Json::array();
    for (const std::filesystem::path path : paths) {
        if (path.parent_path() == grammar.parent_path() && path.stem() == "example" &&
            path.extension() != ".bnf" && path.extension() != ".test")
            inputs.push_back({{"name", path.filename().string()},
                              {"text", grd::playground_file(path.string())}});
    }
    const std::string tests = std::filesystem::path(grammar).replace_extension(".test");
    for (const grd::NamedExample& example :
         grd::read_examples(grd::Source(tests, std::string(grd::playground_file(tests))))) {
        if (inputs.size() < most)
            inputs.push_back({{"name", example.name}, {"text", example.input}});
    }
    return inputs;
}

}  // namespace

std::optional<WebReply> asset_at(const std::string& path, const std::string& token) {
    if (path == "/") {
        return WebReply{"text/html", grd::captured([&](grd::Output& output) {
                            grd::fill_page(grd::playground_file("play.html"), {{"token", token}},
                                           output);
                        })};
    }
    if (path == "/play.css") {
        return WebReply{"text/css", joined_files({"codemirror.css", "colors.css", "panes.css",
                                                  "railroad.css", "play.css"})};
    }
    if (path == "/play.js") {
        return WebReply{
            "application/javascript",
            "'use strict';\n" +
                joined_files({"basics.js", "tree-pane.js", "trace-model.js", "trace-view.js",
                              "ambiguities.js", "explanation.js", "requests.js", "highlighting.js",
                              "editor.js", "documents.js", "syntax-tree.js", "check-panel.js",
                              "trace-panel.js", "diagram-panel.js", "pointing.js", "play.js"})};
    }
    if (path == "/codemirror.js")
        return WebReply{"application/javascript", joined_files({"codemirror.js"})};
    if (path == "/icon.svg") return WebReply{"image/svg+xml", joined_files({"icon.svg"})};
    return std::nullopt;
}

Json samples_as_json() {
    std::vector<std::string> paths;
    std::istringstream list{std::string(grd::playground_file("samples.txt"))};
    for (std::string path; std::getline(list, path);) paths.push_back(path);
    Json samples = Json::array();
    for (const std::string& path : paths) {
        if (!path.ends_with(".bnf")) continue;
        samples.push_back({{"name", path},
                           {"text", grd::playground_file(path)},
                           {"inputs", inputs_of_sample(path, paths)}});
    }
    return samples;
}

}  // namespace grdp::play

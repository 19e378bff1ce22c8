// What a server knows of one kind of document: grammars, or the language of one grammar.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "lsp/protocol.hpp"
#include "lsp/workspace.hpp"

namespace grdp::lsp {

// By URI, an array of diagnostics.
using Findings = std::map<std::string, Value>;

class Service {
public:
    Service() = default;
    Service(const Service&) = delete;
    Service& operator=(const Service&) = delete;
    virtual ~Service() = default;

    [[nodiscard]] virtual Value capabilities() const = 0;
    // Nothing if it has no such method. Throws Refusal.
    [[nodiscard]] virtual std::optional<Value> answer(const std::string& method,
                                                      const Value& params) = 0;
    // For all the open buffers, and the files that they draw in.
    [[nodiscard]] virtual Findings findings() = 0;
    // Files may have been made or deleted.
    virtual void look_at_folders_again() {}
    // Whether the highlighting of unchanged buffers has changed since this was last asked.
    [[nodiscard]] virtual bool has_new_tokens() { return false; }
};

// The workspace must outlive them.
[[nodiscard]] std::unique_ptr<Service> make_grammar_service(Workspace& workspace);
[[nodiscard]] std::unique_ptr<Service> make_language_service(Workspace& workspace,
                                                             const std::string& grammar);

// Gives the file of a location, and its span there.
using PlaceFinder = std::function<std::pair<const ShownFile*, grd::Span>(const grd::Location&)>;

[[nodiscard]] Value diagnostic_as_value(const grd::Diagnostic& diagnostic, const PlaceFinder& find,
                                        const Abilities& abilities);
// Leaves out those that are there already, as two grammars can say the same of a file that they
// share.
void add_findings(const grd::Diagnostics& diagnostics, const PlaceFinder& find,
                  const Abilities& abilities, Findings& findings);

using Replacement = std::pair<grd::Span, std::string>;

// Adds to a WorkspaceEdit. With a version, the editor refuses edits to a buffer that has moved on.
void add_to_edit(const ShownFile& file, const std::vector<Replacement>& replacements,
                 const Abilities& abilities, Value& edit);

// Runs the work, and returns what ended it early: a grd::Failure, a limit or a lack of memory.
[[nodiscard]] grd::Diagnostics faults_of(const std::function<void()>& work);

}  // namespace grdp::lsp

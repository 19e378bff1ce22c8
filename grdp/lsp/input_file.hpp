// One text in the author's language. It is parsed whole, and recognised at once; its tree is built
// when something asks for it. All offsets here are those of the editor's text without its
// byte-order mark.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "api/forest/syntax_tree.hpp"
#include "api/language.hpp"
#include "lsp/workspace.hpp"
#include "text/shown_offsets.hpp"

namespace grdp::lsp {

// A token, or a comment.
struct Leaf {
    grd::Span span;
    std::optional<grd::TerminalId> terminal;
};

class InputFile {
public:
    InputFile(std::shared_ptr<const grd::Language> language, const OpenBuffer& buffer,
              CodeUnits units);

    [[nodiscard]] const grd::Language& language() const { return *language_; }
    [[nodiscard]] const ShownFile& shown() const { return shown_; }
    [[nodiscard]] grd::Span span_of(const grd::Location& location) const;
    [[nodiscard]] grd::Span span_of(const grd::TreeCell& node) const {
        return offsets_.of(node.span);
    }

    // All its syntax errors, or the limit that was reached.
    [[nodiscard]] const grd::Diagnostics& errors();
    // The preferred or the repaired one. Null if there is none.
    [[nodiscard]] const grd::SyntaxTree* tree();
    // In order. None is empty, and none overlaps another.
    [[nodiscard]] std::vector<Leaf> leaves();

private:
    void parse(bool builds_tree);
    void add_scanned(std::vector<Leaf>& found) const;

    std::shared_ptr<const grd::Language> language_;
    ShownFile shown_;
    std::shared_ptr<const grd::Source> source_;
    grd::ShownOffsets offsets_;
    std::optional<grd::Diagnostics> errors_;
    bool has_tried_tree_ = false;
    std::shared_ptr<const grd::SyntaxTree> tree_;
};

// An editor's text as the grammar reads it, which with BYTES is a character for each byte.
[[nodiscard]] std::shared_ptr<const grd::Source> source_for(const grd::Language& language,
                                                            std::string_view text);

}  // namespace grdp::lsp

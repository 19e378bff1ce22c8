// The notations that grammars are read in, and how a file's is told.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "grammar/graph.hpp"
#include "text/encoding.hpp"

namespace grd {

struct NameIndex;

struct ReadOptions {
    std::string notation;  // one of `notation_names`; empty to tell it from the file
    std::string start;     // empty for the grammar's own
    OpenPart open_part;
};

[[nodiscard]] std::vector<std::string> notation_names();

// The grammar's text decides which `ebnf` means. Throws Failure for an unknown name.
[[nodiscard]] Notation notation_named(const std::string& name, std::string_view text);

// Returns a graph only if no diagnostic is an error. Its start is the grammar's own.
[[nodiscard]] std::optional<GrammarGraph> read_any_grammar(
    const std::shared_ptr<const Source>& source, const ReadOptions& options,
    Diagnostics& diagnostics);

// In the notation that `read_any_grammar` takes it for. No fault of the grammar stops it.
[[nodiscard]] NameIndex index_names(const std::shared_ptr<const Source>& source,
                                    const ReadOptions& options);

}  // namespace grd

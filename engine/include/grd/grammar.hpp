// Loading a grammar and parsing with it. docs/library.md has an example.
//
// A faulty grammar or a rejected input is a value. Only LimitError and std::bad_alloc are thrown.
#pragma once

#include <grd/diagnostic.hpp>
#include <grd/tree.hpp>

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

namespace grd {

class Language;
struct LoadResult;

enum class Mode { automatic, prototype, production };

struct LoadOptions {
    std::string start;  // the start rule; empty for the grammar's own
    // For files that are not Unicode; empty for Windows-1252 and a warning. "bytes" also does what
    // the directive BYTES does.
    std::string encoding;
    std::string notation{};  // as for --notation; empty to tell it from the name and the text
    // By the names that --limit takes. They hold for the grammar and for every parse with it.
    std::map<std::string, std::size_t> limits{};
};

struct ParseOptions {
    Mode mode = Mode::automatic;
    bool build_tree = true;  // and warn if there are others; without it, parsing is much faster
    bool count_derivations = false;
    std::string input_name = "<input>";
    std::string encoding;  // empty to detect it
    // Go on after an error. A rejected input then has all its errors, and a tree with `<error>`
    // nodes.
    bool recover = false;
    // A stop that is requested, from any thread, ends the parse with `cancelled` set.
    std::stop_token stop{};
};

struct SyntaxError {
    Diagnostic diagnostic;
    // Tokens by name: a literal has its quotes, and the end of the input is "$".
    std::string found;
    std::vector<std::string> expected;
};

struct ParseResult {
    bool accepted = false;
    Mode mode = Mode::prototype;  // the one used
    std::optional<Tree> tree;     // the preferred one
    std::string derivations;      // if asked for: a decimal number or "infinite"
    std::vector<SyntaxError> errors;
    std::vector<Diagnostic> warnings;
    bool cancelled = false;  // then it is not accepted, and its one error says so
};

struct Token {
    std::uint32_t kind = 0;        // as Grammar::kind_of gives it
    std::size_t begin_offset = 0;  // as those of a TreeNode
    std::size_t end_offset = 0;
};

struct ScanResult {
    std::vector<Token> tokens;  // as far as the input scans
    std::vector<Diagnostic> errors;
    std::vector<Diagnostic> warnings;
};

// Immutable and cheap to copy. Any number of threads may parse with one grammar at once.
class Grammar {
public:
    [[nodiscard]] static LoadResult from_file(const std::string& path,
                                              const LoadOptions& options = {});
    [[nodiscard]] static LoadResult from_text(std::string_view text,
                                              const LoadOptions& options = {});

    [[nodiscard]] ParseResult parse(std::string_view input, const ParseOptions& options = {}) const;

    // The two halves of `parse`, so that a filter can stand between them. The tokens that are
    // parsed
    // must be in order and lie within the input; the text between them counts as skipped.
    [[nodiscard]] ScanResult scan(std::string_view input, const ParseOptions& options = {}) const;
    [[nodiscard]] ParseResult parse_tokens(std::string_view input, std::span<const Token> tokens,
                                           const ParseOptions& options = {}) const;

    // The TreeNode::kind of the nodes with this TreeNode::name, if there can be any.
    [[nodiscard]] std::optional<std::uint32_t> kind_of(std::string_view name) const;

private:
    explicit Grammar(std::shared_ptr<const Language> language) : language_(std::move(language)) {}
    static LoadResult load(const std::string& name, std::optional<std::string_view> text,
                           const LoadOptions& options);

    std::shared_ptr<const Language> language_;
};

struct LoadResult {
    std::optional<Grammar> grammar;  // empty if any diagnostic is an error
    std::vector<Diagnostic> diagnostics;
};

}  // namespace grd

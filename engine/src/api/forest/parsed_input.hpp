// What all the public trees of one input share. A parse keeps nothing for these but the text: the
// input is scanned or parsed again when a program first asks for what the tree does not hold.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "api/parse.hpp"
#include "runtime/tree/readings.hpp"
#include "support/skipped_text.hpp"
#include "text/shown_offsets.hpp"

namespace grd {

class ParsedInput {
public:
    // `tree` is the preferred or the repaired one. `given` is the input before it was decoded.
    ParsedInput(std::shared_ptr<const Language> language, std::shared_ptr<const SyntaxTree> tree,
                bool is_sentence, std::string_view given, std::optional<Tokens> client_tokens);

    // A client's offsets and text. For an input that was read as bytes they are of those bytes, and
    // not of the UTF-8 that was scanned.
    [[nodiscard]] Span shown(Span span) const { return offsets_.of(span); }
    [[nodiscard]] std::string_view text(Span span) const;

    [[nodiscard]] const std::vector<SkippedPiece>& skipped() const;

    // These two are for a sentence. Each call has a step limit of its own, and `work` may call
    // again.
    [[nodiscard]] Slice<Span> token_spans() const;
    void with_readings(
        const std::function<void(const ReadingBuilder&, const Match& whole)>& work) const;

private:
    std::shared_ptr<const Language> language_;
    std::shared_ptr<const SyntaxTree> tree_;
    bool is_sentence_;
    ShownOffsets offsets_;
    std::string bytes_;  // if it was read as bytes
    std::optional<Tokens> client_tokens_;

    mutable std::once_flag scanned_;
    mutable Buffer<Span> token_spans_;
    mutable std::once_flag found_skipped_;
    mutable std::vector<SkippedPiece> skipped_;
    mutable std::mutex lending_;
    mutable std::unique_ptr<Parse> idle_;
};

// The text between the tokens, which must be in order.
[[nodiscard]] std::vector<SkippedPiece> skipped_text_of(const Scanner& scanner,
                                                        const Source& source, Slice<Span> tokens);
// In order. A tree that RDP's operators have shaped may have lost some.
[[nodiscard]] std::vector<Span> token_spans_in(const CellTree& tree);

}  // namespace grd

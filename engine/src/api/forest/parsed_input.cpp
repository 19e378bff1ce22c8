#include "api/forest/parsed_input.hpp"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "api/parse_meter.hpp"
#include "runtime/scan/skipped.hpp"
#include "text/encoding.hpp"

namespace grd {

std::vector<SkippedPiece> skipped_text_of(const Scanner& scanner, const Source& source,
                                          Slice<Span> tokens) {
    if (scanner.lexicon() == nullptr) return {};
    const std::unique_ptr<Source> converted = scanner.converted(source);
    return skipped_between(*scanner.lexicon(), (converted ? *converted : source).text(), tokens);
}

std::vector<Span> token_spans_in(const CellTree& tree) {
    std::vector<Span> spans;
    tree.walk(
        [&](const CellTree::Node& node, std::uint32_t /*index*/, bool /*is_last*/) {
            if (node.is_token()) spans.push_back(node.span);
        },
        [](const CellTree::Node& /*node*/) {});
    if (!std::ranges::is_sorted(spans, {}, &Span::begin))
        std::ranges::stable_sort(spans, {}, &Span::begin);
    return spans;
}

ParsedInput::ParsedInput(std::shared_ptr<const Language> language,
                         std::shared_ptr<const SyntaxTree> tree, bool is_sentence,
                         std::string_view given, std::optional<Tokens> client_tokens)
    : language_(std::move(language)),
      tree_(std::move(tree)),
      is_sentence_(is_sentence),
      offsets_(*tree_->source),
      bytes_(is_bytes(tree_->source->encoding().name) ? given : ""),
      client_tokens_(std::move(client_tokens)) {}

std::string_view ParsedInput::text(Span span) const {
    if (bytes_.empty()) return tree_->source->text(span);
    const Span own = shown(span);
    return std::string_view(bytes_).substr(own.begin, own.end - own.begin);
}

Slice<Span> ParsedInput::token_spans() const {
    if (client_tokens_) return client_tokens_->spans;
    std::call_once(scanned_, [this] {
        token_spans_ = language_->scan(*tree_->source, Keep::kinds_and_spans).spans;
    });
    return token_spans_;
}

const std::vector<SkippedPiece>& ParsedInput::skipped() const {
    std::call_once(found_skipped_, [this] {
        const Scanner& scanner = language_->scanner();
        skipped_ = is_sentence_ ? skipped_text_of(scanner, *tree_->source, token_spans())
                                : skipped_text_of(scanner, *tree_->source, token_spans_in(*tree_));
    });
    return skipped_;
}

// The parse is out of `idle_` while it is in use, and one that an exception interrupts is dropped.
void ParsedInput::with_readings(
    const std::function<void(const ReadingBuilder&, const Match& whole)>& work) const {
    std::unique_ptr<Parse> held;
    {
        const std::scoped_lock lock(lending_);
        held = std::move(idle_);
    }
    if (!held && client_tokens_)
        held = std::make_unique<Parse>(*language_, tree_->source, Mode::prototype,
                                       Keep::kinds_and_spans, *client_tokens_, nullptr);
    if (!held)
        held = std::make_unique<Parse>(*language_, tree_->source, Mode::prototype,
                                       Keep::kinds_and_spans);
    ParseMeter meter(language_->graph(), language_->limits(), tree_->source->text().size());
    TableParser& parser = held->table_parser();
    parser.tables().begin_input(&meter);
    work(ReadingBuilder(parser.forest(), held->tokens().spans, language_->limits().tree_nodes,
                        Decisions::kept),
         parser.whole());
    parser.tables().begin_input(nullptr);
    const std::scoped_lock lock(lending_);
    idle_ = std::move(held);
}

}  // namespace grd

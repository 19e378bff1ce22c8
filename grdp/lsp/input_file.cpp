#include "lsp/input_file.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "api/errors/recovery.hpp"
#include "api/forest/parsed_input.hpp"
#include "api/input_encoding.hpp"
#include "api/parse_meter.hpp"
#include "lsp/service.hpp"

namespace grdp::lsp {
namespace {

bool reads_bytes(const grd::Language& language) {
    return grd::is_bytes(grd::input_encoding(language, "").name);
}

ShownFile shown_input(const grd::Language& language, const OpenBuffer& buffer, CodeUnits units) {
    const std::string_view text = language.keeps_byte_order_mark() || reads_bytes(language)
                                      ? buffer.text
                                      : without_mark(buffer.text);
    return {buffer.uri, buffer.version, {text, units, text.size() < buffer.text.size()}};
}

// Of those that begin together, the first in the list stays.
void put_leaves_in_order(std::vector<Leaf>& leaves) {
    const auto begin = [](const Leaf& leaf) { return leaf.span.begin; };
    if (!std::ranges::is_sorted(leaves, {}, begin)) std::ranges::stable_sort(leaves, {}, begin);
    std::vector<Leaf> kept;
    for (const Leaf& leaf : leaves) {
        if (leaf.span.begin < leaf.span.end &&
            (kept.empty() || kept.back().span.end <= leaf.span.begin))
            kept.push_back(leaf);
    }
    leaves = std::move(kept);
}

}  // namespace

std::shared_ptr<const grd::Source> source_for(const grd::Language& language,
                                              std::string_view text) {
    if (!reads_bytes(language)) return std::make_shared<grd::Source>("", std::string(text));
    grd::Diagnostics ignored;
    return grd::decode("", std::string(text), {grd::bytes_encoding}, ignored);
}

InputFile::InputFile(std::shared_ptr<const grd::Language> language, const OpenBuffer& buffer,
                     CodeUnits units)
    : language_(std::move(language)),
      shown_(shown_input(*language_, buffer, units)),
      source_(source_for(*language_, shown_.lines.text())),
      offsets_(*source_) {}

grd::Span InputFile::span_of(const grd::Location& location) const {
    return shown_.lines.span_of(location, grd::is_bytes(source_->encoding().name));
}

// Recovery costs far more than the tree, so it is done once, with the tree.
void InputFile::parse(bool builds_tree) {
    grd::Diagnostics found;
    const grd::Diagnostics faults = faults_of([&] {
        grd::check_file_size(source_->text().size(), language_->limits().input_megabytes);
        grd::ParseMeter meter(language_->graph(), language_->limits(), source_->text().size());
        grd::Diagnostics ignored;
        grd::Parse parsed(*language_, source_,
                          language_->choose_mode(grd::Mode::automatic, ignored),
                          builds_tree ? grd::Keep::kinds_and_spans : grd::Keep::kinds, &meter);
        if (const auto& first = parsed.error()) {
            builds_tree = true;
            found = {first->diagnostic};
            const grd::Recovery recovery = grd::recover(parsed, true);
            found.clear();
            for (const grd::SyntaxError& error : recovery.errors) found.push_back(error.diagnostic);
            tree_ = recovery.tree;
        } else if (builds_tree) {
            tree_ = parsed.preferred_tree();
        }
    });
    found.insert(found.end(), faults.begin(), faults.end());
    has_tried_tree_ = builds_tree || !faults.empty();
    if (!errors_) errors_ = std::move(found);
}

const grd::Diagnostics& InputFile::errors() {
    if (!errors_) parse(false);
    return errors_ ? *errors_ : errors_.emplace();
}

const grd::SyntaxTree* InputFile::tree() {
    if (!has_tried_tree_) parse(true);
    return tree_.get();
}

// As far as the text scans.
void InputFile::add_scanned(std::vector<Leaf>& found) const {
    const grd::GrammarGraph& graph = language_->graph();
    std::map<grd::TokenId, grd::TerminalId> terminals;
    for (const grd::TerminalId id : graph.terminals.ids()) {
        for (const grd::TokenId token : graph.terminals[id].tokens) terminals.emplace(token, id);
    }
    grd::ParseMeter meter(graph, language_->limits(), source_->text().size());
    const grd::Tokens tokens =
        language_->scanner().scan(*source_, grd::Keep::kinds_and_spans, &meter);
    for (grd::Position at = 0; at < tokens.count(); ++at) {
        if (const auto known = terminals.find(tokens.kinds[at]); known != terminals.end())
            found.push_back({tokens.spans[at], known->second});
    }
}

// The tree comes first, since only the parser knows where a soft keyword is a name.
std::vector<Leaf> InputFile::leaves() {
    std::vector<Leaf> found;
    std::vector<grd::Span> taken;
    if (tree() != nullptr) {
        tree_->walk(
            [&](const grd::CellTree::Node& node, std::uint32_t /*index*/, bool /*is_last*/) {
                if (node.sort() == grd::TreeCell::Sort::token)
                    found.push_back({node.span, static_cast<grd::TerminalId>(node.number())});
            },
            [](const grd::CellTree::Node& /*node*/) {});
    }
    // A shaped tree may have lost some tokens, and a repaired one has skipped some.
    const grd::GrammarGraph& graph = language_->graph();
    if (!graph.scannerless &&
        (!tree_ || graph.tree_form != grd::TreeForm::derivation || !errors().empty())) {
        put_leaves_in_order(found);
        std::vector<Leaf> scanned;
        add_scanned(scanned);
        std::erase_if(scanned, [&](const Leaf& leaf) {
            const auto next = std::ranges::upper_bound(
                found, leaf.span.begin, {}, [](const Leaf& kept) { return kept.span.end; });
            return next != found.end() && next->span.begin < leaf.span.end;
        });
        found.insert(found.end(), scanned.begin(), scanned.end());
    }
    put_leaves_in_order(found);
    taken.reserve(found.size());
    for (const Leaf& leaf : found) taken.push_back(leaf.span);
    // Text that no token has need not be a comment, if it holds an error.
    std::vector<grd::Span> faulty;
    for (const grd::Diagnostic& error : errors()) faulty.push_back(span_of(error.location));
    for (const grd::SkippedPiece& piece :
         grd::skipped_text_of(language_->scanner(), *source_, taken)) {
        const grd::Span span = offsets_.of(piece.span);
        const auto is_inside = [&](grd::Span error) {
            return error.begin < error.end && error.begin < span.end && span.begin < error.end;
        };
        if (piece.is_comment && std::ranges::none_of(faulty, is_inside))
            found.push_back({piece.span, std::nullopt});
    }
    put_leaves_in_order(found);
    for (Leaf& leaf : found) leaf.span = offsets_.of(leaf.span);
    return found;
}

}  // namespace grdp::lsp

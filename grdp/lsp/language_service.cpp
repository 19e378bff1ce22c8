// Serves the language of one grammar. The grammar is loaded again when it changes, and while it has
// an error the last sound one goes on serving.
#include <nlohmann/json.hpp>
#include <utility>

#include "lsp/draft.hpp"
#include "lsp/highlighting.hpp"
#include "lsp/input_file.hpp"
#include "lsp/keywords.hpp"
#include "lsp/nesting.hpp"
#include "lsp/service.hpp"

namespace grdp::lsp {
namespace {

class LanguageService final : public Service {
public:
    LanguageService(Workspace& workspace, std::string grammar)
        : workspace_(workspace), grammar_(std::move(grammar)) {}

    [[nodiscard]] Value capabilities() const override {
        const Value legend{{"tokenTypes", token_types}, {"tokenModifiers", Value::array()}};
        return {{"completionProvider", Value::object()},
                {"foldingRangeProvider", true},
                {"selectionRangeProvider", true},
                {"semanticTokensProvider", {{"legend", legend}, {"full", true}}}};
    }

    std::optional<Value> answer(const std::string& method, const Value& params) override {
        const std::map<std::string_view, Value (*)(InputFile&, const Value&)> handlers{
            {"textDocument/completion", complete_keyword},
            {"textDocument/foldingRange", folding},
            {"textDocument/selectionRange", selection},
            {"textDocument/semanticTokens/full", highlighting}};
        const auto handler = handlers.find(method);
        if (handler == handlers.end()) return std::nullopt;
        const OpenBuffer* buffer =
            workspace_.buffer_at(path_of_uri(string_at(params, "textDocument/uri")));
        load_grammar();
        InputFile* const input = buffer == nullptr ? nullptr : input_for(*buffer);
        return input == nullptr ? Value() : handler->second(*input, params);
    }

    Findings findings() override {
        load_grammar();
        Findings all;
        if (!draft_->language())
            add_findings(draft_->faults(), draft_->place_finder(), workspace_.abilities, all);
        // Those that are still open, and unchanged, are kept.
        auto earlier = std::exchange(inputs_, {});
        for (const auto& [identity, buffer] : workspace_.buffers) {
            inputs_.insert(earlier.extract(buffer.revision));
            InputFile* const input = input_for(buffer);
            if (input == nullptr) continue;
            const auto find = [&](const grd::Location& location) {
                return std::pair(&input->shown(), input->span_of(location));
            };
            add_findings(input->errors(), find, workspace_.abilities, all);
        }
        return all;
    }

    bool has_new_tokens() override { return std::exchange(has_new_tokens_, false); }

private:
    void load_grammar() {
        if (draft_ && draft_->is_current()) return;
        const bool was_sound = !draft_ || draft_->language();
        draft_ = std::make_unique<Draft>(workspace_, grammar_);
        if (draft_->language()) {
            has_new_tokens_ = language_ || !was_sound;
            language_ = draft_->language();
            inputs_.clear();
        } else if (was_sound) {
            const auto error = std::ranges::find(draft_->faults(), grd::Severity::error,
                                                 &grd::Diagnostic::severity);
            const std::string told = grd::format_error(*error);
            workspace_.complaints.push_back("the grammar does not load: " +
                                            told.substr(0, told.find('\n')));
        }
    }

    // Null if there is no language yet, and for the grammar's own files.
    InputFile* input_for(const OpenBuffer& buffer) {
        if (!language_ || draft_->file_at(buffer.path)) return nullptr;
        return &inputs_.try_emplace(buffer.revision, language_, buffer, workspace_.abilities.units)
                    .first->second;
    }

    static Value complete_keyword(InputFile& input, const Value& params) {
        constexpr int keyword = 14;
        const LineMap& lines = input.shown().lines;
        grd::Span typed = word_before(lines.text(), offset_at(member(params, "position"), lines));
        // A mark before the word may be part of it, as in `#inc`.
        std::vector<std::string> words;
        const char mark = typed.begin == 0 ? ' ' : lines.text()[typed.begin - 1];
        if (std::string_view("#@%\\$.").find(mark) != std::string_view::npos) {
            words = keywords_at(input, {typed.begin - 1, typed.end});
            std::erase_if(words, [&](const std::string& word) { return word[0] != mark; });
        }
        if (words.empty()) {
            words = keywords_at(input, typed);
        } else {
            --typed.begin;
        }
        const Value range = range_of(typed, lines);
        Value all = Value::array();
        for (const std::string& word : words)
            all.push_back({{"label", word},
                           {"kind", keyword},
                           {"textEdit", {{"range", range}, {"newText", word}}}});
        return all;
    }

    static Value folding(InputFile& input, const Value& /*params*/) {
        Value all = Value::array();
        for (const LineFold& fold : folds_of(input)) {
            all.push_back({{"startLine", fold.first}, {"endLine", fold.last}});
            if (fold.is_comment) all.back()["kind"] = "comment";
        }
        return all;
    }

    static Value selection(InputFile& input, const Value& params) {
        const LineMap& lines = input.shown().lines;
        Value all = Value::array();
        for (const Value& position : array_at(params, "positions")) {
            Value outer;
            for (const grd::Span span : spans_around(input, offset_at(position, lines))) {
                Value inner{{"range", range_of(span, lines)}};
                if (!outer.is_null()) inner["parent"] = std::move(outer);
                outer = std::move(inner);
            }
            all.push_back(std::move(outer));
        }
        return all;
    }

    static Value highlighting(InputFile& input, const Value& /*params*/) {
        return {{"data", semantic_tokens(input)}};
    }

    Workspace& workspace_;
    std::string grammar_;
    std::unique_ptr<Draft> draft_;
    std::shared_ptr<const grd::Language> language_;
    std::map<std::size_t, InputFile> inputs_;  // by the buffers' revisions
    bool has_new_tokens_ = false;
};

}  // namespace

std::unique_ptr<Service> make_language_service(Workspace& workspace, const std::string& grammar) {
    return std::make_unique<LanguageService>(workspace, grammar);
}

}  // namespace grdp::lsp

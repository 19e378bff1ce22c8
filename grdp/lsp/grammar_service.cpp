// Serves grammars, in every notation.
#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <set>
#include <utility>

#include "lsp/drafts.hpp"
#include "lsp/hover.hpp"
#include "lsp/quick_fixes.hpp"
#include "lsp/rename.hpp"
#include "lsp/service.hpp"
#include "notation/bnf/directives.hpp"
#include "text/utf8.hpp"

namespace grdp::lsp {
namespace {

struct SortAsShown {
    std::string_view noun;
    int symbol_kind;
    int completion_kind;
};

// The numbers are the protocol's for Function, Constant, Class, TypeParameter, Field, Operator and
// Module.
SortAsShown as_shown(grd::NameSort sort) {
    constexpr auto all = std::to_array<SortAsShown>({{"rule", 12, 3},
                                                     {"token", 14, 21},
                                                     {"template", 5, 7},
                                                     {"parameter", 26, 25},
                                                     {"fragment", 8, 5},
                                                     {"level", 25, 24},
                                                     {"mode", 2, 9}});
    return all[static_cast<std::size_t>(sort)];
}

std::string as_code_block(const std::string& text) {
    std::string fence = "```";
    while (text.find(fence) != std::string::npos) fence += '`';
    return fence + "\n" + text + fence;
}

class GrammarService final : public Service {
public:
    explicit GrammarService(Workspace& workspace) : workspace_(workspace), drafts_(workspace) {}

    [[nodiscard]] Value capabilities() const override {
        return {{"definitionProvider", true},
                {"referencesProvider", true},
                {"documentHighlightProvider", true},
                {"renameProvider", workspace_.abilities.prepares_renames
                                       ? Value{{"prepareProvider", true}}
                                       : Value(true)},
                {"documentSymbolProvider", true},
                {"completionProvider", Value::object()},
                {"codeActionProvider", {{"codeActionKinds", Value::array({"quickfix"})}}},
                {"hoverProvider", true}};
    }

    std::optional<Value> answer(const std::string& method, const Value& params) override {
        using Handler = Value (GrammarService::*)(const Target&, const Value&);
        const std::map<std::string_view, Handler> handlers{
            {"textDocument/definition", &GrammarService::definition},
            {"textDocument/references", &GrammarService::references},
            {"textDocument/documentHighlight", &GrammarService::highlights},
            {"textDocument/prepareRename", &GrammarService::prepare_rename},
            {"textDocument/rename", &GrammarService::rename},
            {"textDocument/documentSymbol", &GrammarService::outline},
            {"textDocument/completion", &GrammarService::completion},
            {"textDocument/codeAction", &GrammarService::code_actions},
            {"textDocument/hover", &GrammarService::hover}};
        const auto handler = handlers.find(method);
        if (handler == handlers.end()) return std::nullopt;
        // A rename must not miss a file that has been written behind the editor's back.
        if (method == "textDocument/rename") drafts_.look_at_folders_again();
        drafts_.refresh();
        const std::string path = path_of_uri(string_at(params, "textDocument/uri"));
        Draft& draft = *drafts_.around(path).front();
        const auto file = draft.file_at(path);
        if (!file) return nullptr;
        const Target target{draft, *file, workspace_.show(*draft.names().files[*file]),
                            workspace_.abilities};
        return (this->*handler->second)(target, params);
    }

    Findings findings() override {
        drafts_.refresh();
        Findings all;
        std::set<const Draft*> seen;
        for (const auto& [identity, buffer] : workspace_.buffers) {
            for (Draft* draft : drafts_.around(buffer.path)) {
                if (seen.insert(draft).second)
                    add_findings(draft->findings(), draft->place_finder(), workspace_.abilities,
                                 all);
            }
        }
        drafts_.drop_unused();
        return all;
    }

    void look_at_folders_again() override { drafts_.look_at_folders_again(); }

private:
    // The file that a request is about.
    struct Target {
        Draft& draft;
        grd::FileId file;
        ShownFile shown;
        const Abilities& abilities;  // of the editor that asks

        [[nodiscard]] const grd::Mention* name_at(const Value& params) const {
            return draft.names().at(file, offset_at(member(params, "position"), shown.lines));
        }
    };

    Value locations(const Target& target, const Value& params, bool of_definitions, bool of_uses) {
        const grd::Mention* const name = target.name_at(params);
        if (name == nullptr) return nullptr;
        Value all = Value::array();
        const DraftName own{&target.draft, name->key};
        for (const auto& [identity, file] :
             mentions_of(of_uses ? drafts_.with_namesakes(own) : std::vector{own})) {
            const ShownFile shown = workspace_.show(*file.source);
            for (const grd::Mention* mention : file.mentions) {
                if (mention->defines ? of_definitions : of_uses)
                    all.push_back({{"uri", shown.uri},
                                   {"range", range_of(mention->where.span, shown.lines)}});
            }
        }
        return all;
    }

    Value definition(const Target& target, const Value& params) {
        return locations(target, params, true, false);
    }

    Value references(const Target& target, const Value& params) {
        return locations(target, params, member(params, "context/includeDeclaration") != false,
                         true);
    }

    Value highlights(const Target& target, const Value& params) {
        constexpr int read = 2;
        constexpr int write = 3;
        const grd::Mention* const name = target.name_at(params);
        Value all = Value::array();
        for (const grd::Mention& mention : target.draft.names().mentions) {
            if (name != nullptr && mention.key == name->key && mention.where.file == target.file)
                all.push_back({{"range", range_of(mention.where.span, target.shown.lines)},
                               {"kind", mention.defines ? write : read}});
        }
        return all;
    }

    Value prepare_rename(const Target& target, const Value& params) {
        const grd::Mention* const name = target.name_at(params);
        if (name == nullptr) return nullptr;
        require_renamable(drafts_, drafts_.with_namesakes({&target.draft, name->key}));
        return {{"range", range_of(name->where.span, target.shown.lines)},
                {"placeholder", target.draft.names().text(name->where)}};
    }

    Value rename(const Target& target, const Value& params) {
        std::string new_name = string_at(params, "newName");
        if (new_name.starts_with('<') && new_name.ends_with('>') &&
            target.draft.names().notation == grd::Notation::textbook)
            new_name = new_name.substr(1, new_name.size() - 2);
        const grd::Mention* const name = target.name_at(params);
        if (name == nullptr) throw Refusal(ErrorCode::request_failed, "there is no name here");
        const std::vector<DraftName> names = drafts_.with_namesakes({&target.draft, name->key});
        require_renamable(drafts_, names);
        require_harmless(workspace_, names, new_name);
        Value edit = Value::object();
        for (const auto& [identity, file] : mentions_of(names)) {
            std::vector<Replacement> replacements;
            replacements.reserve(file.mentions.size());
            for (const grd::Mention* mention : file.mentions)
                replacements.emplace_back(mention->where.span, new_name);
            add_to_edit(workspace_.show(*file.source), replacements, workspace_.abilities, edit);
        }
        return edit;
    }

    Value code_actions(const Target& target, const Value& params) {
        const grd::Span range = span_at(member(params, "range"), target.shown.lines);
        const Value& only = member(params, "context/only");
        Value actions = Value::array();
        if (!only.empty() && std::find(only.begin(), only.end(), "quickfix") == only.end())
            return actions;
        for (Draft* draft : drafts_.around(path_of_uri(target.shown.uri)))
            add_quick_fixes(*draft, target.shown, range, workspace_.abilities, actions);
        return actions;
    }

    Value outline(const Target& target, const Value& /*params*/) {
        const grd::NameIndex& names = target.draft.names();
        Value all = Value::array();
        for (const grd::Mention& mention : names.mentions) {
            if (!mention.defines || mention.where.file != target.file ||
                mention.sort == grd::NameSort::parameter || mention.sort == grd::NameSort::level)
                continue;
            Value symbol{{"name", names.text(mention.where)},
                         {"kind", as_shown(mention.sort).symbol_kind}};
            const Value whole = range_of(mention.whole.span, target.shown.lines);
            if (target.abilities.nested_symbols) {
                symbol["detail"] = as_shown(mention.sort).noun;
                symbol["range"] = whole;
                symbol["selectionRange"] = range_of(mention.where.span, target.shown.lines);
            } else {
                symbol["location"] = {{"uri", target.shown.uri}, {"range", whole}};
            }
            all.push_back(std::move(symbol));
        }
        return all;
    }

    // An editor's own idea of a word may end at a hyphen or a space, so each item says what it
    // replaces.
    Value completion(const Target& target, const Value& params) {
        constexpr int keyword = 14;
        const grd::NameIndex& names = target.draft.names();
        const std::string_view text = target.shown.lines.text();
        const std::uint32_t offset = offset_at(member(params, "position"), target.shown.lines);
        grd::Span typed = word_before(text, offset);
        if (const grd::Mention* begun = names.at(target.file, offset);
            begun != nullptr && target.shown.lines.line_of(begun->where.span.begin) ==
                                    target.shown.lines.line_of(offset))
            typed.begin = begun->where.span.begin;
        const Value range = range_of(typed, target.shown.lines);

        Value all = Value::array();
        std::set<std::string> seen;
        const auto offer = [&](const std::string& label, int kind, std::string_view detail,
                               const std::string& inserted) {
            if (seen.insert(grd::canonical_name(names.notation, label)).second)
                all.push_back({{"label", label},
                               {"kind", kind},
                               {"detail", detail},
                               {"textEdit", {{"range", range}, {"newText", inserted}}}});
        };
        for (const grd::Mention& mention : names.mentions) {
            const bool is_in_scope =
                mention.sort != grd::NameSort::parameter ||
                (mention.whole.file == target.file && mention.whole.span.begin <= offset &&
                 target.shown.lines.line_of(offset) <=
                     target.shown.lines.line_of(mention.whole.span.end));
            if (!mention.defines || !is_in_scope) continue;
            const std::string label(names.text(mention.where));
            const std::string_view before =
                names.text({mention.where.file, {0, mention.where.span.begin}});
            const bool is_angled = names.notation == grd::Notation::textbook &&
                                   (before.ends_with('<') || before.ends_with("⟨"));
            const std::string opener = text.substr(0, typed.begin).ends_with('<') ? "" : "<";
            const std::string closer = text.substr(offset).starts_with('>') ? "" : ">";
            offer(label, as_shown(mention.sort).completion_kind, as_shown(mention.sort).noun,
                  is_angled ? std::string(opener).append(label).append(closer) : label);
        }
        for (const std::string& name : names.predefined)
            offer(name, as_shown(grd::NameSort::token).completion_kind, "built in", name);
        if (names.notation == grd::Notation::bnf) {
            for (const std::string& name : grd::bnf::directive_names())
                offer(name, keyword, "directive", name);
        }
        return all;
    }

    Value hover(const Target& target, const Value& params) {
        const grd::Mention* const name = target.name_at(params);
        const std::string text = name == nullptr ? "" : describe_name(target.draft, *name);
        if (text.empty()) return nullptr;
        const bool is_markdown = target.abilities.markdown;
        return {{"contents",
                 {{"kind", is_markdown ? "markdown" : "plaintext"},
                  {"value", is_markdown ? as_code_block(text) : text}}},
                {"range", range_of(name->where.span, target.shown.lines)}};
    }

    Workspace& workspace_;
    Drafts drafts_;
};

}  // namespace

std::unique_ptr<Service> make_grammar_service(Workspace& workspace) {
    return std::make_unique<GrammarService>(workspace);
}

}  // namespace grdp::lsp

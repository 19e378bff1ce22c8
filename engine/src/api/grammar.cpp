// The public face of Language and Parse.
#include <grd/grammar.hpp>

#include "api/errors/recovery.hpp"
#include "api/forest/indexed_tree.hpp"
#include "api/input_encoding.hpp"
#include "api/parse_meter.hpp"
#include "text/encoding.hpp"
#include "text/file.hpp"

namespace grd {

namespace {

struct BuiltTree {
    std::shared_ptr<const SyntaxTree> tree;  // null if there is none
    bool is_ambiguous = false;
};

// All but the tree, which it returns.
BuiltTree fill(ParseResult& result, const Language& language, std::string_view input,
               const ParseOptions& options, Meter& meter) {
    result.mode = language.choose_mode(options.mode, result.warnings);
    std::string bytes;
    bytes.reserve(input.size() + 1);  // Source appends one byte
    bytes = input;
    Parse parse(language,
                decode(options.input_name, std::move(bytes),
                       input_encoding(language, options.encoding), result.warnings),
                result.mode, options.build_tree ? Keep::kinds_and_spans : Keep::kinds, &meter);
    if (const auto& error = parse.error()) {
        Recovery recovery =
            options.recover ? recover(parse, options.build_tree) : Recovery{{*error}};
        result.errors = std::move(recovery.errors);
        return {recovery.tree};
    }
    result.accepted = true;
    if (options.build_tree && (options.count_derivations || !language.chooses_by_order())) {
        for (Diagnostic& warning : parse.ambiguity_warnings())
            result.warnings.push_back(std::move(warning));
    }
    if (options.count_derivations) result.derivations = parse.count();
    return options.build_tree ? BuiltTree{parse.preferred_tree(), parse.is_ambiguous()}
                              : BuiltTree{};
}

}  // namespace

LoadResult Grammar::load(const std::string& name, std::optional<std::string_view> text,
                         const LoadOptions& options) {
    LoadResult result;
    try {
        LoadSettings settings{.options = options};
        for (const auto& [limit, most] : options.limits)
            move_limit(settings.limits.all(), limit, most);
        result.grammar = Grammar(Language::load(
            name, text ? std::string(*text) : read_file(name, settings.limits.grammar_megabytes),
            settings, result.diagnostics));
    } catch (const Failure& failure) {
        result.diagnostics = failure.diagnostics();
    }
    return result;
}

LoadResult Grammar::from_file(const std::string& path, const LoadOptions& options) {
    return load(path, std::nullopt, options);
}

LoadResult Grammar::from_text(std::string_view text, const LoadOptions& options) {
    return load("<grammar>", text, options);
}

std::optional<std::uint32_t> Grammar::kind_of(std::string_view name) const {
    return kind_named(language_->graph(), name);
}

ParseResult Grammar::parse(std::string_view input, const ParseOptions& options) const {
    check_file_size(input.size(), language_->limits().input_megabytes);
    ParseMeter meter(language_->graph(), language_->limits(), input.size(), options.stop);
    const ParseResult blank{.derivations = options.count_derivations ? "0" : ""};
    ParseResult result = blank;
    try {
        if (const BuiltTree built = fill(result, *language_, input, options, meter); built.tree) {
            result.tree = IndexedTree::published(std::make_shared<IndexedTree>(
                std::make_shared<ParsedInput>(language_, built.tree, result.accepted, input),
                built.tree,
                built.is_ambiguous ? std::nullopt : std::optional(std::vector<AmbiguousNode>())));
        }
    } catch (const Failure& failure) {
        for (const Diagnostic& error : failure.diagnostics()) result.errors.push_back({error});
    } catch (const LimitError& limit) {
        throw LimitError(meter.with_blame(limit.what()));
    } catch (const Cancelled&) {
        result = blank;
        result.cancelled = true;
        result.errors.push_back({{Severity::error,
                                  "cancelled",
                                  "the parse was cancelled",
                                  {.file = options.input_name}}});
    }
    return result;
}

}  // namespace grd

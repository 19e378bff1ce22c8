// The public face of Language and Parse.
#include <grd/grammar.hpp>

#include "api/client_tokens.hpp"
#include "api/errors/recovery.hpp"
#include "api/forest/indexed_tree.hpp"
#include "api/input_encoding.hpp"
#include "api/parse_meter.hpp"
#include "text/encoding.hpp"
#include "text/file.hpp"

namespace grd {

namespace {

using GivenTokens = std::optional<std::span<const Token>>;

std::shared_ptr<const Source> decoded(const Language& language, std::string_view input,
                                      const ParseOptions& options, Diagnostics& warnings) {
    std::string bytes;
    bytes.reserve(input.size() + 1);  // Source appends one byte
    bytes = input;
    return decode(options.input_name, std::move(bytes), input_encoding(language, options.encoding),
                  warnings);
}

Diagnostic cancellation(const ParseOptions& options) {
    return {Severity::error, "cancelled", "the parse was cancelled", {.file = options.input_name}};
}

// Returns the tree, if there is one.
std::shared_ptr<const SyntaxTree> answer(ParseResult& result, Parse& parse,
                                         const ParseOptions& options) {
    if (const auto& error = parse.error()) {
        Recovery recovery =
            options.recover ? recover(parse, options.build_tree) : Recovery{{*error}};
        result.errors = std::move(recovery.errors);
        return recovery.tree;
    }
    result.accepted = true;
    if (options.build_tree && (options.count_derivations || !parse.language().chooses_by_order())) {
        for (Diagnostic& warning : parse.ambiguity_warnings())
            result.warnings.push_back(std::move(warning));
    }
    if (options.count_derivations) result.derivations = parse.count();
    return options.build_tree ? parse.preferred_tree() : nullptr;
}

void fill(ParseResult& result, const std::shared_ptr<const Language>& language,
          std::string_view input, GivenTokens given, const ParseOptions& options, Meter& meter) {
    if (given && options.recover)
        throw Failure("usage", "recovery scans the text again, so it does not go with parse_tokens",
                      {.file = options.input_name});
    result.mode = language->choose_mode(options.mode, result.warnings);
    const auto source = decoded(*language, input, options, result.warnings);
    const Keep keep = options.build_tree ? Keep::kinds_and_spans : Keep::kinds;
    std::optional<Tokens> tokens;
    if (given) tokens = tokens_from_client(*language, *source, *given);
    Parse parse = tokens ? Parse(*language, source, result.mode, keep, *tokens, &meter)
                         : Parse(*language, source, result.mode, keep, &meter);
    const auto tree = answer(result, parse, options);
    if (!tree) return;
    result.tree = IndexedTree::published(std::make_shared<IndexedTree>(
        std::make_shared<ParsedInput>(language, tree, result.accepted, input, std::move(tokens)),
        tree,
        result.accepted && parse.is_ambiguous() ? std::nullopt
                                                : std::optional(std::vector<AmbiguousNode>())));
}

ParseResult parse_for_client(const std::shared_ptr<const Language>& language,
                             std::string_view input, GivenTokens given,
                             const ParseOptions& options) {
    check_file_size(input.size(), language->limits().input_megabytes);
    ParseMeter meter(language->graph(), language->limits(), input.size(), options.stop);
    const ParseResult blank{.derivations = options.count_derivations ? "0" : ""};
    ParseResult result = blank;
    try {
        fill(result, language, input, given, options, meter);
    } catch (const Failure& failure) {
        for (const Diagnostic& error : failure.diagnostics()) result.errors.push_back({error});
    } catch (const LimitError& limit) {
        throw LimitError(meter.with_blame(limit.what()));
    } catch (const Cancelled&) {
        result = blank;
        result.cancelled = true;
        result.errors.push_back({cancellation(options)});
    }
    return result;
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
    return parse_for_client(language_, input, std::nullopt, options);
}

ParseResult Grammar::parse_tokens(std::string_view input, std::span<const Token> tokens,
                                  const ParseOptions& options) const {
    return parse_for_client(language_, input, tokens, options);
}

ScanResult Grammar::scan(std::string_view input, const ParseOptions& options) const {
    check_file_size(input.size(), language_->limits().input_megabytes);
    ParseMeter meter(language_->graph(), language_->limits(), input.size(), options.stop);
    Diagnostics warnings;
    ScanResult result;
    try {
        result = scan_for_client(*language_, *decoded(*language_, input, options, warnings), meter);
    } catch (const Failure& failure) {
        result.errors = failure.diagnostics();
    } catch (const Cancelled&) {
        result.errors = {cancellation(options)};
    }
    result.warnings = std::move(warnings);
    return result;
}

}  // namespace grd

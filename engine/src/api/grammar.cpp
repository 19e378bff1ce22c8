// The public face of Language and Parse.
#include <grd/grammar.hpp>

#include "api/recovery.hpp"
#include "text/encoding.hpp"
#include "text/file.hpp"

namespace grd {

LoadResult Grammar::load(const std::string& name, std::optional<std::string_view> text,
                         const LoadOptions& options) {
    LoadResult result;
    try {
        result.grammar = Grammar(Language::load(name, text ? std::string(*text) : read_file(name),
                                                {.options = options}, result.diagnostics));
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

ParseResult Grammar::parse(std::string_view input, const ParseOptions& options) const {
    ParseResult result;
    if (options.count_derivations) result.derivations = "0";
    try {
        result.mode = language_->choose_mode(options.mode, result.warnings);
        Parse parse(
            *language_,
            decode(options.input_name, std::string(input), {options.encoding}, result.warnings),
            result.mode, options.build_tree ? Keep::kinds_and_spans : Keep::kinds);
        if (options.recover && !parse.accepted()) {
            Recovery recovery = recover(parse, options.build_tree);
            result.errors = std::move(recovery.errors);
            if (recovery.tree) result.tree = Tree(std::move(recovery.tree));
            return result;
        }
        if (const auto& error = parse.error()) {
            result.errors.push_back(*error);
            return result;
        }
        result.accepted = true;
        if (options.build_tree) {
            result.tree = Tree(parse.preferred_tree());
            for (Diagnostic& warning : parse.ambiguity_warnings())
                result.warnings.push_back(std::move(warning));
        }
        if (options.count_derivations) result.derivations = parse.count();
    } catch (const Failure& failure) {
        for (const Diagnostic& error : failure.diagnostics()) result.errors.push_back({error});
    }
    return result;
}

}  // namespace grd

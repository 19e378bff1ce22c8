// Builds and frees tree-sitter's tree, with one parser for all the files. LANGUAGE is a macro.
#include <tree_sitter/api.h>

#include "corpus.hpp"

extern "C" const TSLanguage* LANGUAGE();

int main(int count, char** values) {
    TSParser* const parser = ts_parser_new();
    if (!ts_parser_set_language(parser, LANGUAGE())) return 2;
    return time_corpus({values, values + count}, [&](const std::string& text) {
        TSTree* const tree = ts_parser_parse_string(parser, nullptr, text.data(),
                                                    static_cast<uint32_t>(text.size()));
        const bool has_error = ts_node_has_error(ts_tree_root_node(tree));
        ts_tree_delete(tree);
        return !has_error;
    });
}

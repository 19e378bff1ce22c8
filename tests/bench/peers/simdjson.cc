// Builds simdjson's DOM, with one parser for all the files. Its on-demand parser does not check
// what it skips.
#include <simdjson.h>

#include "corpus.hpp"

int main(int count, char** values) {
    simdjson::dom::parser parser;
    return time_corpus({values, values + count}, [&](const std::string& text) {
        return parser.parse(text.data(), text.size(), false).error() == simdjson::SUCCESS;
    });
}

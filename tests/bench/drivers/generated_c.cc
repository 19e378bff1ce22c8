// Times a parser in C that was generated with --name timed: generated LIST PASSES tree|verdict.
#include "corpus.hpp"
#include "timed.h"

int main(int count, char** values) {
    const std::vector<std::string> arguments(values, values + count);
    const bool builds_tree = arguments.at(3) == "tree";
    timed_parser* const parser = timed_create(nullptr);
    const int code = time_corpus(arguments, [&](const std::string& text) {
        const timed_node* root = nullptr;
        return (builds_tree ? timed_parse(parser, text.data(), text.size(), &root)
                            : timed_recognise(parser, text.data(), text.size())) == TIMED_OK;
    });
    timed_destroy(parser);
    return code;
}

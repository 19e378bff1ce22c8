// Times a parser that was generated with --name timed: generated LIST PASSES tree|verdict.
#include "corpus.hpp"
#include "timed.hpp"

int main(int count, char** values) {
    const std::vector<std::string> arguments(values, values + count);
    const bool builds_tree = arguments.at(3) == "tree";
    timed_parser::Parser parser;
    return time_corpus(arguments, [&](const std::string& text) {
        return builds_tree ? !parser.parse(text).error : !parser.recognise(text).error;
    });
}

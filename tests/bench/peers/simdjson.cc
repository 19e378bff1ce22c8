// Checks a JSON file with simdjson's DOM parser; its on-demand one does not check what it skips.
#include <simdjson.h>

int main(int, char** arguments) {
    simdjson::dom::parser parser;
    return parser.load(arguments[1]).error() == simdjson::SUCCESS ? 0 : 1;
}

// Times the library: library LIST PASSES tree|verdict GRAMMAR. Loading the grammar is not timed.
#include <grd/grammar.hpp>

#include <exception>

#include "corpus.hpp"

int main(int count, char** values) try {
    const std::vector<std::string> arguments(values, values + count);
    const grd::LoadResult loaded = grd::Grammar::from_file(arguments.at(4));
    if (!loaded.grammar) return 2;
    const grd::Grammar& grammar = *loaded.grammar;
    grd::ParseOptions options;
    options.build_tree = arguments.at(3) == "tree";
    return time_corpus(
        arguments, [&](const std::string& text) { return grammar.parse(text, options).accepted; });
} catch (const std::exception& error) {
    std::cerr << error.what() << "\n";
    return 2;
}

// Times tree-sitter's reparse after one insertion: PROGRAM FILE TEXT OFFSET... It prints the
// seconds for each offset, with the old tree and without. LANGUAGE is a macro.
#include <tree_sitter/api.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <iostream>
#include <iterator>
#include <string>

extern "C" const TSLanguage* LANGUAGE();

int main(int count, char** values) {
    TSParser* const parser = ts_parser_new();
    if (count < 4 || !ts_parser_set_language(parser, LANGUAGE())) return 2;
    std::ifstream file(values[1], std::ios::binary);
    const std::string text(std::istreambuf_iterator<char>(file), {});
    const std::string inserted = values[2];
    const auto parse = [&](const TSTree* old, const std::string& whole) {
        return ts_parser_parse_string(parser, old, whole.data(), uint32_t(whole.size()));
    };
    const auto seconds_of = [&](const TSTree* old, const std::string& whole) {
        const auto start = std::chrono::steady_clock::now();
        TSTree* const tree = parse(old, whole);
        const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
        ts_tree_delete(tree);
        return taken.count();
    };
    TSTree* const original = parse(nullptr, text);
    for (int i = 3; i < count; ++i) {
        const auto at = uint32_t(std::stoul(values[i]));
        const auto size = uint32_t(inserted.size());
        const TSPoint point{uint32_t(std::count(text.begin(), text.begin() + at, '\n')),
                            uint32_t(at - (text.rfind('\n', at - 1) + 1))};
        const TSInputEdit edit{at, at, at + size, point, point, {point.row, point.column + size}};
        TSTree* const old = ts_tree_copy(original);
        ts_tree_edit(old, &edit);
        const std::string edited = std::string(text).insert(at, inserted);
        std::cout << seconds_of(old, edited) << " " << seconds_of(nullptr, edited) << "\n";
        ts_tree_delete(old);
    }
}

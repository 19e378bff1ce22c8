// The frame of every timed program: PROGRAM LIST PASSES [ARGUMENT...].
//
// LIST names a file on each line. All are read before the clock starts. Each pass parses each file
// once, and prints its seconds and the number of files that were rejected.
#pragma once

#include <chrono>
#include <cstddef>
#include <fstream>
#include <iostream>
#include <iterator>
#include <string>
#include <vector>

// `accepts` takes a std::string. Past its end there is room that holds zeros, which flex and
// simdjson need.
template <class Accepts>
int time_corpus(const std::vector<std::string>& arguments, const Accepts& accepts) {
    constexpr std::size_t padding = 64;
    std::vector<std::string> texts;
    std::ifstream list(arguments.at(1));
    for (std::string path; std::getline(list, path);) {
        std::ifstream file(path, std::ios::binary);
        if (!file) {
            std::cerr << "cannot read " << path << "\n";
            return 2;
        }
        std::string& text = texts.emplace_back(std::istreambuf_iterator<char>(file),
                                               std::istreambuf_iterator<char>());
        text.append(padding, '\0');
        text.resize(text.size() - padding);
    }
    for (int passes = std::stoi(arguments.at(2)); passes > 0; --passes) {
        std::size_t rejected = 0;
        const auto start = std::chrono::steady_clock::now();
        for (std::string& text : texts) rejected += accepts(text) ? 0U : 1U;
        const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
        std::cout << taken.count() << " " << rejected << "\n";
    }
    return 0;
}

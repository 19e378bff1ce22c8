// Builds and frees RapidJSON's DOM, with its default flags.
#include <rapidjson/document.h>

#include "corpus.hpp"

int main(int count, char** values) {
    return time_corpus({values, values + count}, [](const std::string& text) {
        rapidjson::Document document;
        return !document.Parse(text.c_str()).HasParseError();
    });
}

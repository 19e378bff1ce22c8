// Checks a JSON file with RapidJSON's SAX reader, which is told nothing.
#include <rapidjson/reader.h>

#include <cstdio>
#include <filesystem>
#include <memory>

int main(int, char** arguments) {
    const std::size_t size = std::filesystem::file_size(arguments[1]);
    const std::unique_ptr<char[]> text(new char[size + 1]);
    text[std::fread(text.get(), 1, size, std::fopen(arguments[1], "rb"))] = 0;
    rapidjson::StringStream stream(text.get());
    rapidjson::BaseReaderHandler<> handler;
    constexpr unsigned flags = rapidjson::kParseValidateEncodingFlag;
    return rapidjson::Reader().Parse<flags>(stream, handler).IsError() ? 1 : 0;
}

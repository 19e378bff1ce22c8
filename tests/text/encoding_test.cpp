#include "text/encoding.hpp"

#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "text/utf8.hpp"

namespace grd::test {
namespace {

using namespace std::string_literals;

struct Decoded {
    std::string text;
    Diagnostics warnings;
};

Decoded decoded(const std::string& bytes, const Encoding& encoding = {}) {
    Decoded result;
    result.text = decode("input", bytes, encoding, result.warnings)->text();
    return result;
}

Location failure_in(const std::string& bytes, const Encoding& encoding) {
    try {
        decoded(bytes, encoding);
    } catch (const Failure& failure) {
        return failure.diagnostics().front().location;
    }
    return {};
}

}  // namespace

TEST_CASE("Unicode is detected with and without a byte-order mark") {
    for (const std::string& bytes :
         {"ab\xC3\xA9"s, "\xEF\xBB\xBF\x61\x62\xC3\xA9"s, "\xFF\xFE\x61\0b\0\xE9\0"s,
          "\xFE\xFF\0a\0b\0\xE9"s, "a\0b\0\xE9\0"s, "\0a\0b\0\xE9"s}) {
        CHECK(decoded(bytes).text == "abé");
        CHECK(decoded(bytes).warnings.empty());
    }
    CHECK(decoded("\xFF\xFE\x34\xD8\x1E\xDD").text == "𝄞");
    CHECK(decoded("\xEF\xBB\xBF").text.empty());
    CHECK(decoded("[1,\0 2]\n"s).text == "[1,\0 2]\n"s);
}

TEST_CASE("other bytes are Windows-1252, with a warning at the first") {
    const Decoded legacy = decoded("a\nb\x80\x81\xE9");
    CHECK(legacy.text == "a\nb€\u0081é");
    REQUIRE(legacy.warnings.size() == 1);
    CHECK(legacy.warnings[0].location.line == 2);
    CHECK(legacy.warnings[0].location.column == 2);
}

TEST_CASE("a named encoding decides, and bad bytes are an error at their place") {
    CHECK(decoded("\xE0", {"windows-1251"}).text == "а");
    CHECK(decoded("\xC3\xA9", {"latin1"}).text == "Ã©");
    CHECK(decoded("\xC3\xA9", {"latin1", true}).text == "é");
    CHECK(failure_in("é\né\xFF", {"utf-8"}).line == 2);
    CHECK(failure_in("é\né\xFF", {"utf-8"}).column == 2);
    CHECK(failure_in("\xFF\xFE\x61\0b"s, {}).column == 2);
    CHECK_THROWS_AS(decoded("a", {"no-such-encoding"}), Failure);
}

TEST_CASE("validation refuses overlong forms, surrogates and cut sequences at any offset") {
    for (std::size_t padding = 0; padding < 70; ++padding) {
        const std::string good = std::string(padding, 'x') + "é語𝄞";
        REQUIRE(valid_utf8_prefix(good + std::string(40, 'y')) == good.size() + 40);
        for (const char* bad :
             {"\xC0\x80", "\xE0\x80\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE8\xAA", "\x80"}) {
            REQUIRE(valid_utf8_prefix(good + bad + std::string(40, 'y')) == good.size());
        }
    }
}

TEST_CASE("columns are right all along a very long line") {
    std::string text = "é\n";
    for (int i = 0; i < 5000; ++i) text += "語";
    const auto source = source_of(text);
    for (std::uint32_t i = 0; i <= 5000; ++i)
        REQUIRE(source->locate({3 + (3 * i), 3 + (3 * i)}).column == i + 1);
}

TEST_CASE("a character that an encoding lacks is not written as another") {
    CHECK(encode("é€", {"windows-1252"}) == "\xE9\x80");
    CHECK_THROWS_AS(encode("語", {"windows-1252"}), Failure);
}

TEST_CASE("LF, CRLF and CR each end a line, and columns count code points") {
    const Location place = source_of("a\nb\r\nc\r\t語x y\r\n")->locate({11, 12});
    CHECK(place.line == 4);
    CHECK(place.column == 3);
    CHECK(Strings{place.before, place.marked, place.after} == Strings{"\t語", "x", " y"});
}

}  // namespace grd::test

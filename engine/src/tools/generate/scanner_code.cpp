// The class Scanner of a parser in C++.
#include <fmt/core.h>

#include "text/wording.hpp"
#include "tools/generate/parts.hpp"
#include "tools/generate/scanner_writer.hpp"

namespace grd {
namespace {

// As template arguments. A range may run across bytes that an earlier test has taken.
std::vector<std::string> ranges_of(const ScannerWriter::Bytes& bytes,
                                   const std::set<int>& taken = {}) {
    std::vector<std::string> ranges;
    for (std::size_t first = 0, last = 0; first < bytes.size(); first = ++last) {
        const auto joins_next = [&] {
            int next = bytes[last] + 1;
            while (next < bytes[last + 1] && taken.contains(next)) ++next;
            return next == bytes[last + 1];
        };
        while (last + 1 < bytes.size() && joins_next()) ++last;
        ranges.push_back(fmt::format("Range<{}, {}>", ScannerWriter::byte_literal(bytes[first]),
                                     ScannerWriter::byte_literal(bytes[last])));
    }
    return ranges;
}

std::vector<std::string> as_numerals(const std::vector<std::size_t>& numbers) {
    std::vector<std::string> numerals;
    numerals.reserve(numbers.size());
    for (const std::size_t number : numbers) numerals.push_back(std::to_string(number));
    return numerals;
}

void begin_scanner_class(const CharacterClasses& classes, Code& code) {
    code.comment("The classes of the characters outside ASCII, by where each run of them begins.");
    code.table("constexpr std::uint32_t wide_starts[] =", as_numerals(classes.wide_starts));
    code.table("constexpr int wide_classes[] =", as_numerals(classes.wide));
    code.embed("tools/generate/runtime/scanning.inc");
    code.open("class Scanner : public ScannerBase");
    code.label("public:");
    code.line("using ScannerBase::ScannerBase;");
    code.line();
    code.open("Token next()");
}

class CppScannerWriter final : public ScannerWriter {
public:
    using ScannerWriter::ScannerWriter;

private:
    [[nodiscard]] std::string variable(std::string_view name) const override {
        return fmt::format("{}_", name);
    }
    [[nodiscard]] std::string call(std::string_view function,
                                   const std::string& arguments) const override {
        return fmt::format("{}({})", function, arguments);
    }
    [[nodiscard]] std::string constant(const std::string& name) const override { return name; }
    [[nodiscard]] std::string string_of(const std::string& text) override {
        return cpp_string(text);
    }
    [[nodiscard]] std::string end_of_text() const override { return "end_"; }
    [[nodiscard]] std::string next_byte() const override { return "byte_at(p)"; }
    [[nodiscard]] std::string wide_class() const override { return "wide_class(after)"; }

    // With the fewest tests.
    [[nodiscard]] std::string past_run(const Bytes& bytes, const Bytes& others) override {
        const std::vector<std::string> within = ranges_of(bytes);
        const std::vector<std::string> stops = ranges_of(others);
        return stops.size() <= within.size()
                   ? fmt::format("skip_until<{}>(p, end_)", joined(stops, ", "))
                   : fmt::format("skip_run<{}>(p, end_)", joined(within, ", "));
    }
    [[nodiscard]] std::string past_blanks(const Bytes& bytes) override {
        return fmt::format("skip_blanks<{}>(p, end_, indentation_)",
                           joined(ranges_of(bytes), ", "));
    }
    [[nodiscard]] std::string test_for(const Bytes& bytes, const std::set<int>& taken) override {
        return fmt::format("within<{}>(c)", joined(ranges_of(bytes, taken), ", "));
    }

    void write_delimited(const Terminal& terminal, const Delimiters& delimiters) override {
        code().open("");
        code().line(
            fmt::format("const grd::Delimiters delimiters{{grd::Delimiters::Form{{{}}}, {}, {}}};",
                        index_of(delimiters.form), cpp_std_string(delimiters.closer),
                        cpp_std_string(delimiters.escape)));
        code().line("const std::string_view rest(p, static_cast<std::size_t>(end_ - p));");
        code().line(
            fmt::format("const auto length = grd::end_of_delimited(delimiters, {}, rest, 0);",
                        cpp_std_string(terminal.spelling)));
        code().line("if (!length) unclosed_ = delimiters.noun();");
        code().line("if (!length) return found(tok_none, p);");
        code().line("p += *length;");
        code().close();
    }
    void write_skipped() override { code().line("skip(p);"); }
};

}  // namespace

void write_scanner(const GrammarGraph& graph, const Names& names, const Limits& limits,
                   Code& code) {
    if (graph.scannerless) {
        const CharacterClasses classes(graph);
        begin_scanner_class(classes, code);
        code.table("static constexpr std::uint16_t ascii_classes[] =", as_numerals(classes.ascii));
        code.line("const char* p = begin_ = next_;");
        code.line("if (p == end_) return tok_end;");
        code.line(
            "const int character = byte_at(p) < 0x80 ? ascii_classes[byte_at(p++)] : "
            "wide_class(p);");
        code.line("return character == 0 ? tok_none : found(static_cast<Token>(character), p);");
    } else {
        CppScannerWriter writer(graph, names, limits, code);
        if (std::ranges::any_of(graph.terminals,
                                [](const Terminal& t) { return t.delimiters.has_value(); }))
            code.embed("runtime/scan/delimited.hpp");
        begin_scanner_class(writer.classes(), code);
        code.line("const char* p = next_;");
        code.line(
            "const char* match_end = nullptr;  // of the longest match so far, if it may be "
            "needed");
        code.line("int match = -1;");
        code.line("[[maybe_unused]] const char* after = nullptr;");
        code.line("[[maybe_unused]] int c = 0;");
        writer.write_automaton();
    }
    code.close();
    code.close(";");
}

}  // namespace grd

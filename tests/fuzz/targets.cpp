#include "fuzz/targets.hpp"

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "text/encoding.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"
#include "tools/examples/example_file.hpp"
#include "tools/examples/sexp.hpp"

namespace grd::test {
namespace {

void fuzz_examples(std::string_view bytes) {
    Diagnostics warnings;
    const auto file = decode("fuzz.test", std::string(bytes), {}, warnings);
    promise(valid_utf8_prefix(file->text()) == file->text().size(), "decoding gives UTF-8");
    for (const NamedExample& example : read_examples(*file)) {
        static_cast<void>(file->locate(example.heading));
        for (const Expectation& expectation : example.expectations) {
            const std::vector<std::string> lines = laid_out(expectation.value);
            promise(laid_out(joined(lines, "\n")) == lines, "a tree keeps its layout");
            static_cast<void>(difference_between(lines, laid_out(example.input)));
        }
    }
}

}  // namespace

Limits low_limits() {
    Limits limits;
    for (Limit* limit : limits.all()) limit->most = std::min<std::size_t>(limit->most, 20'000);
    limits.scanner_states.most = 2'000;
    limits.table_megabytes.most = 10;
    limits.search_steps.most = 2'000;
    limits.parse_steps.most = 1'000'000;
    limits.errors.most = 4;
    return limits;
}

void tolerating_refusals(const std::function<void()>& work) {
    try {
        work();
    } catch (const Failure& failure) {
        promise(has_errors(failure.diagnostics()), "a failure has an error");
        for (const Diagnostic& fault : failure.diagnostics()) {
            const Location& at = fault.location;
            const std::string shown = at.before + at.marked + at.after;
            promise(fault.name != "usage", "the target exists");
            promise(at.file != "<transformed grammar>" || fault.severity != Severity::error,
                    "a rewritten grammar loads: " + fault.message);
            promise(valid_utf8_prefix(at.marked) == at.marked.size() &&
                        valid_utf8_prefix(shown) == shown.size(),
                    "a place cuts no character in two: " + fault.message);
        }
    } catch (const LimitError& limit) {
        promise(std::string_view(limit.what()).find("limit") != std::string_view::npos,
                "a limit is named");
    }
}

void fuzz(const std::string& target, std::string_view bytes, Uses uses) {
    tolerating_refusals([&] {
        if (target == "regex") {
            fuzz_regex(bytes);
        } else if (target == "parse") {
            fuzz_parse(bytes);
        } else if (target == "examples") {
            fuzz_examples(bytes);
        } else {
            fuzz_grammar(target, bytes, uses);
        }
    });
}

}  // namespace grd::test

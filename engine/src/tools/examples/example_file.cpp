#include "tools/examples/example_file.hpp"

#include <fmt/core.h>

#include <array>

#include "support/ids.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"
#include "tools/examples/sexp.hpp"

namespace grd {
namespace {

constexpr std::array<std::string_view, 4> expectation_words{"accepted", "rejected", "count",
                                                            "tree"};
constexpr std::size_t shortest_fence = 3;

std::string_view without_blanks(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t") + 1);
}

bool is_decimal(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

// The length of the run of `mark` that starts the line, if a blank and more text follow it.
std::size_t fence_of(std::string_view line, char mark) {
    const std::size_t run = line.find_first_not_of(mark);
    return run != std::string_view::npos && run >= shortest_fence &&
                   (line[run] == ' ' || line[run] == '\t') &&
                   !without_blanks(line.substr(run)).empty()
               ? run
               : 0;
}

class ExampleReader {
public:
    explicit ExampleReader(const Source& file) : file_(file) {}

    std::vector<NamedExample> read() {
        const std::string_view text = file_.text();
        for (std::size_t begin = 0; begin < text.size(); begin = next_) {
            const std::size_t end = std::min(text.find_first_of("\r\n", begin), text.size());
            next_ = static_cast<std::uint32_t>(
                std::min(end + (text.substr(end, 2) == "\r\n" ? 2 : 1), text.size()));
            place_ = Span::between(begin, end);
            read_line(file_.text(place_));
        }
        if (!faults_.empty()) throw Failure(std::move(faults_));
        return std::move(examples_);
    }

private:
    void fault(std::string message) {
        faults_.push_back(
            {Severity::error, "bad-example", std::move(message), file_.locate(place_)});
    }

    // Only an input and the strings of a tree keep their no-break spaces.
    void read_line(std::string_view written) {
        const std::string line = with_plain_spaces(written);
        const std::size_t heading = fence_of(line, '=');
        if (heading > 0 && (!in_input_ || heading == examples_.back().fence)) {
            examples_.push_back(
                {std::string(without_blanks(std::string_view(line).substr(heading))), place_,
                 heading, "", next_});
            in_input_ = true;
            line_ends_owed_ = 0;
        } else if (!examples_.empty() && fence_of(line, '-') == examples_.back().fence) {
            read_expectation(without_blanks(std::string_view(line).substr(examples_.back().fence)),
                             written);
        } else if (in_input_) {
            read_input(written);
        } else if (!without_blanks(line).empty() && !without_blanks(line).starts_with('#')) {
            read_other(without_blanks(line), written);
        }
    }

    // Empty lines count only once more of the input, or an expectation, follows them.
    void read_input(std::string_view line) {
        if (!line.empty()) {
            examples_.back().input.append(std::exchange(line_ends_owed_, 0), '\n').append(line);
            examples_.back().input_end = next_;
        }
        ++line_ends_owed_;
    }

    void read_other(std::string_view line, std::string_view written) {
        if (examples_.empty() && line.starts_with("version ")) {
            if (line != "version 1")
                fault("this file needs a later grdp: this one reads version 1");
        } else if (examples_.empty()) {
            fault("expected '=== NAME' to begin an example, or # to begin a comment");
        } else if (auto& wanted = examples_.back().expectations;
                   !wanted.empty() && wanted.back().kind == Expectation::Kind::tree) {
            wanted.back().value.append("\n").append(written);
            wanted.back().whole.end = next_;
        } else if (faults_.empty()) {
            fault("expected another expectation, '=== NAME', or # to begin a comment");
        }
    }

    void read_expectation(std::string_view text, std::string_view written) {
        using Kind = Expectation::Kind;
        NamedExample& example = examples_.back();
        if (std::exchange(in_input_, false) && line_ends_owed_ > 0)
            example.input.append(line_ends_owed_ - 1, '\n');
        const std::string_view word = text.substr(0, text.find_first_of(" \t"));
        const std::string_view value = without_blanks(text.substr(word.size()));
        const auto* const known = std::ranges::find(expectation_words, word);
        if (known == expectation_words.end()) {
            fault(
                "expected accepted, rejected, count or tree; if this line is part of the input, "
                "begin the example with more = and its expectations with as many -");
            return;
        }
        const auto kind = static_cast<Kind>(known - expectation_words.begin());
        const std::size_t colon = value.find(':');
        const bool is_place = colon != std::string_view::npos &&
                              is_decimal(value.substr(0, colon)) &&
                              is_decimal(value.substr(colon + 1));
        if (kind == Kind::accepted && !value.empty()) fault("nothing may follow 'accepted'");
        if (kind == Kind::rejected && !value.empty() && !is_place)
            fault("'rejected' takes LINE:COLUMN, or nothing");
        if (kind == Kind::count && value != "infinite" && !is_decimal(value))
            fault("'count' takes a whole number, or 'infinite'");
        const std::string_view tree = written.substr(written.find(word) + word.size());
        example.expectations.push_back(
            {kind,
             std::string(kind == Kind::tree && !value.empty() ? tree : value),
             place_,
             {place_.begin, next_}});
    }

    const Source& file_;
    std::vector<NamedExample> examples_;
    Diagnostics faults_;
    Span place_;
    std::uint32_t next_ = 0;  // where the next line begins
    bool in_input_ = false;
    std::size_t line_ends_owed_ = 0;
};

}  // namespace

std::vector<NamedExample> read_examples(const Source& file) {
    return ExampleReader(file).read();
}

std::string write_expectation(const Expectation& expectation, std::size_t fence) {
    const std::string heading = fmt::format("{} {}", std::string(fence, '-'),
                                            expectation_words[index_of(expectation.kind)]);
    if (expectation.value.empty()) return heading + "\n";
    if (expectation.kind != Expectation::Kind::tree)
        return fmt::format("{} {}\n", heading, expectation.value);
    return fmt::format("{}\n{}\n", heading, joined(laid_out(expectation.value), "\n"));
}

}  // namespace grd

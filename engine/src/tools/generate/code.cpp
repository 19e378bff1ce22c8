#include "tools/generate/code.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "text/wording.hpp"
#include "tools/generate/embedded.hpp"

namespace grd {
namespace {

constexpr std::size_t code_width = 100;
constexpr std::size_t last_line_of_c89 = 32767;  // that a #line can name

// With a backslash wherever it would end the comment, begin another or make a trigraph.
std::string for_block_comment(std::string_view text) {
    std::string safe;
    for (const char next : text) {
        if ((next == '/' && safe.ends_with('*')) || (next == '*' && safe.ends_with('/')) ||
            (next == '?' && safe.ends_with('?')))
            safe += '\\';
        safe += next;
    }
    return safe;
}

std::vector<std::string> split_lines(std::string_view text) {
    std::vector<std::string> lines{""};
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text.substr(i, 2) == "\r\n") continue;
        if (text[i] == '\n' || text[i] == '\r') {
            lines.emplace_back();
        } else {
            lines.back() += text[i];
        }
    }
    return lines;
}

}  // namespace

void Code::line(const std::string& text) {
    can_declare_ = false;
    lines_.push_back({text.empty() ? "" : std::string(4 * depth_, ' ') + text});
}

void Code::open(const std::string& text) {
    line(text.empty() ? "{" : text + " {");
    ++depth_;
    can_declare_ = true;
}

void Code::close_to(std::size_t depth) {
    while (depth_ > depth) close();
}

void Code::declaration(const std::string& text) {
    line(text);
    can_declare_ = true;
}

void Code::close(const std::string& text) {
    --depth_;
    line("}" + text);
}

void Code::reopen(const std::string& text) {
    --depth_;
    open("} " + text);
}

void Code::label(const std::string& text) {
    lines_.push_back({std::string(4 * (depth_ - 1), ' ') + text});
}

void Code::comment(std::string_view text) {
    const bool is_block = standard_ == Standard::c89;
    const bool could_declare = can_declare_;
    std::string rest = is_block ? for_block_comment(printable(text)) : printable(text);
    std::string opener = "/* ";
    // A backslash at the end of a line would take the next line into the comment.
    const auto put = [&](const std::string& part) {
        line((is_block ? opener : "// ") + part +
             (part.ends_with('\\') || part.ends_with("?"
                                                     "?/")
                  ? "."
                  : ""));
        opener = "   ";
    };
    const std::size_t room =
        code_width - std::min<std::size_t>(4 * depth_, code_width / 2) - (is_block ? 6 : 3);
    for (std::size_t cut = 0; rest.size() > room &&
                              (cut = rest.find_last_not_of(' ', rest.rfind(' ', room))) < room &&
                              cut > 4;) {
        put(rest.substr(0, cut + 1));
        rest = "   " + rest.substr(cut + 1);
    }
    put(rest.substr(0, rest.find_last_not_of(' ') + 1));
    if (is_block) lines_.back().text += " */";
    can_declare_ = could_declare;
}

std::string Code::remark(std::string_view text) const {
    return standard_ == Standard::c89 ? fmt::format(" /* {} */", text)
                                      : fmt::format("  // {}", text);
}

void Code::list(const std::vector<std::string>& values) {
    std::string row;
    for (const std::string& value : values) {
        if (!row.empty() && (4 * depth_) + row.size() + value.size() + 2 > code_width)
            line(std::exchange(row, ""));
        row += (row.empty() ? "" : " ") + value + ",";
    }
    if (!row.empty()) line(row);
}

void Code::table(const std::string& head, const std::vector<std::string>& values) {
    open(head);
    list(values);
    if (standard_ == Standard::c89 && !values.empty()) lines_.back().text.pop_back();
    close(";");
    line();
}

void Code::authored(const std::string& text, const Location& place) {
    const std::size_t first = lines_.size();
    if (standard_ != Standard::c89 || place.line <= last_line_of_c89)
        lines_.push_back({fmt::format("#line {} {}", place.line, cpp_string(place.file))});
    const std::vector<std::string> parts = split_lines(text);
    // Its empty lines get a space, so that none is dropped and its line numbers hold.
    line(parts[0].empty() ? " " : parts[0]);
    for (std::size_t i = 1; i < parts.size(); ++i)
        lines_.push_back({parts[i].empty() ? " " : parts[i]});
    for (std::size_t i = first; i < lines_.size(); ++i) lines_[i].is_authored = true;
    lines_.push_back({"", true});
}

void Code::paste(std::string_view text) {
    for (std::string& part : split_lines(text)) lines_.push_back({std::move(part)});
}

void Code::rewrite(const std::function<std::string(const std::string&)>& change) {
    for (Line& each : lines_) {
        if (!each.is_authored) each.text = change(each.text);
    }
}

void Code::append(const Code& other) {
    lines_.insert(lines_.end(), other.lines_.begin(), other.lines_.end());
    includes_.insert(other.includes_.begin(), other.includes_.end());
}

// Recurses over the runtime's own includes. The header for vectors is not on every target, so the
// generated file has a conditional #include of its own for that.
void Code::embed(const std::string& path) {
    constexpr std::string_view standard_include = "#include <";
    constexpr std::string_view own_include = "#include \"";
    if (!embedded_.insert(path).second) return;
    const std::vector<std::string> texts = split_lines(embedded_text(path));
    for (const std::string& text : texts) {
        if (text.starts_with(own_include))
            embed(text.substr(own_include.size(), text.size() - own_include.size() - 1));
    }
    line();
    for (const std::string& text : texts) {
        if (text == "#include <emmintrin.h>") continue;
        if (text.starts_with(standard_include)) {
            include(
                text.substr(standard_include.size(), text.size() - standard_include.size() - 1));
        } else if (!text.starts_with("#include") && text != "#pragma once" &&
                   !(text.empty() && lines_.back().text.empty())) {
            lines_.push_back({text});
        }
    }
    const std::string source = path.substr(0, path.rfind('.')) + ".cpp";
    if (!embedded_text(source).empty()) embed(source);
}

std::string Code::text(const std::string& file_name) const {
    std::string all;
    std::size_t written = 0;
    for (std::size_t i = 0; i < lines_.size(); ++i) {
        const bool is_last = i + 1 == lines_.size();
        const bool resumes = lines_[i].resumes_numbering;
        if (resumes && !is_last && lines_[i + 1].text.starts_with("#line")) continue;
        if (resumes && standard_ == Standard::c89 && written + 2 > last_line_of_c89) continue;
        if (!resumes && lines_[i].text.empty() && (is_last || all.ends_with("\n\n"))) continue;
        ++written;
        all += (resumes ? fmt::format("#line {} {}", written + 1, cpp_string(file_name))
                        : lines_[i].text) +
               "\n";
    }
    return all;
}

std::string cpp_string(std::string_view bytes) {
    std::string literal = "\"";
    for (const char byte : bytes) {
        const auto code = static_cast<unsigned char>(byte);
        // Two question marks could begin a trigraph.
        if (byte == '"' || byte == '\\' || (byte == '?' && literal.ends_with('?'))) literal += '\\';
        literal += code >= ' ' && code < 0x7F ? std::string{byte} : fmt::format("\\{:03o}", code);
    }
    return literal + "\"";
}

std::string cpp_std_string(std::string_view bytes) {
    if (bytes.find('\0') == std::string_view::npos) return cpp_string(bytes);
    return fmt::format("std::string({}, {})", cpp_string(bytes), bytes.size());
}

}  // namespace grd

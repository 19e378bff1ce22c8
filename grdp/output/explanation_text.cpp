#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "output/explanation_output.hpp"
#include "text/diagnostic_text.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grdp {
namespace {

class ExplanationText {
public:
    explicit ExplanationText(const grd::Explanation& explanation) : all_(explanation) {}

    [[nodiscard]] std::string whole() {
        if (all_.error) {
            add_open("Open rules, outermost first, with where each began:", 7);
            add_other_readings();
            add_ended();
            add_allowed();
            add_repair();
            add_suspects();
        } else {
            add_verdict();
        }
        add_further();
        for (const std::string& note : all_.notes) text_ += "Note: " + note + ".\n";
        return std::move(text_);
    }

private:
    using Row = std::vector<std::string>;
    static constexpr std::size_t width = 100;
    static constexpr std::size_t most_listed = 5;

    [[nodiscard]] std::string place(grd::Span span) const {
        const grd::LineAndColumn at = all_.source->place_of(span.begin);
        return fmt::format("{}:{}", at.line, at.column);
    }
    [[nodiscard]] std::string place(grd::Extent where) const {
        const grd::Source& file = *all_.graph->files[where.file];
        const grd::LineAndColumn at = file.place_of(where.span.begin);
        return fmt::format("{}:{}:{}",
                           grd::printable(std::filesystem::path(file.name()).filename().string()),
                           at.line, at.column);
    }
    [[nodiscard]] std::string excerpt(grd::Span span) const {
        constexpr std::size_t longest = 30;
        const std::string_view text = all_.source->text(span);
        const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
        const bool is_cut = line.size() < text.size() && grd::count_code_points(line) <= longest;
        return grd::in_quotes(grd::clipped(line, longest) + (is_cut ? " ..." : ""));
    }
    [[nodiscard]] static std::string marked(const grd::MarkedAlternate& at) {
        return fmt::format("{} ::= {}{}•{}{}", grd::printable(at.rule), at.before,
                           at.before.empty() ? "" : " ", at.after.empty() ? "" : " ", at.after);
    }
    [[nodiscard]] std::string fate(const grd::RivalReading& rival) const {
        if (!rival.stopped_at) return "fits as well";
        const std::string stop = place(*rival.stopped_at);
        return rival.wanted.empty()
                   ? "led nowhere at " + stop
                   : fmt::format("wanted {} at {}", grd::listed(rival.wanted, "or", 3), stop);
    }

    void add_heading(const std::string& heading) {
        text_ += (text_.empty() ? "" : "\n") + heading + "\n";
    }

    // The last cell of a row is not aligned.
    void add_rows(const std::vector<Row>& rows) {
        std::vector<std::size_t> widths;
        for (const Row& row : rows) {
            widths.resize(std::max(widths.size(), row.size()));
            for (std::size_t i = 0; i + 1 < row.size(); ++i)
                widths[i] = std::max(widths[i], grd::display_width(row[i]));
        }
        for (const Row& row : rows) {
            for (std::size_t i = 0; i + 1 < row.size(); ++i)
                text_ += "  " + row[i] + std::string(widths[i] - grd::display_width(row[i]), ' ');
            text_ += "  " + row.back() + "\n";
        }
    }

    static void cut(std::vector<Row>& rows, std::size_t most) {
        if (rows.size() <= most) return;
        const std::size_t more = rows.size() - (most - 1);
        rows.resize(most - 1);
        rows.push_back({fmt::format("and {} more", more)});
    }

    // A ladder of rules that only pass on is one line, and a deep nest loses its middle.
    void add_open(const std::string& heading, std::size_t most) {
        const std::vector<grd::OpenRule>& open = all_.open;
        if (open.empty()) return;
        const bool folds = open.size() > most;
        std::vector<Row> rows;
        std::vector<std::size_t> ends;
        for (std::size_t i = 0; i < open.size(); ends.push_back(i)) {
            std::vector<std::string> names;
            for (; folds && i > 0 && open[i].only_passes_on; ++i)
                names.push_back(grd::printable(open[i].at.rule));
            if (names.size() > 1) names = {names.front(), "..."};
            names.push_back(marked(open[i].at));
            rows.push_back({place(open[i].read), grd::joined(names, " > ")});
            ++i;
        }
        if (rows.size() > most) {
            const std::size_t last_hidden = rows.size() - most + 1;
            rows.erase(rows.begin() + 2,
                       rows.begin() + static_cast<std::ptrdiff_t>(last_hidden) + 1);
            rows[1] = {"", fmt::format("... {} more", ends[last_hidden] - ends[0])};
        }
        add_heading(heading);
        add_rows(rows);
    }

    void add_other_readings() {
        std::vector<std::string> rules;
        for (const grd::RivalReading& rival : all_.rivals) {
            const std::string rule = grd::printable(rival.at.rule);
            if (std::ranges::count(rules, rule) == 0) rules.push_back(rule);
        }
        if (!rules.empty())
            text_ += "  Other readings are in " + grd::listed(rules, "and", most_listed) + ".\n";
    }

    // The rules that read the same text share their lines.
    void add_ended() {
        constexpr std::size_t most_lines = 7;
        constexpr std::size_t indent = 12;
        std::vector<Row> rows;
        for (std::size_t i = 0; i < all_.ended.size(); ++i) {
            const grd::EndedRule& rule = all_.ended[i];
            std::vector<std::string> items = rule.could_take;
            if (items.size() > most_listed) {
                items.resize(most_listed - 1);
                items.emplace_back("...");
            }
            const std::string entry = grd::printable(rule.rule) +
                                      (items.empty() ? "" : " (" + grd::joined(items, " ") + ")");
            if (i == 0 || rule.read != all_.ended[i - 1].read) {
                rows.push_back({place(rule.read), entry});
            } else if (grd::display_width(rows.back()[1] + entry) + indent < width) {
                rows.back()[1] += ", " + entry;
            } else {
                rows.back()[1] += ",";
                rows.push_back({"", entry});
            }
        }
        if (rows.empty()) return;
        if (rows.size() > most_lines) {
            rows.erase(rows.begin() + most_lines - 2, rows.end() - 2);
            rows[most_lines - 3] = {"", "..."};
        }
        add_heading("Just ended, innermost first (and what each could still have taken):");
        add_rows(rows);
    }

    void add_allowed() {
        constexpr std::size_t most_rows = 4;
        if (!all_.place || all_.found == "the end of the input") return;
        if (all_.allowed.empty()) {
            add_heading(fmt::format("No item of any rule begins with {}.", all_.found));
            return;
        }
        std::vector<Row> rows;
        rows.reserve(all_.allowed.size());
        for (const grd::MarkedAlternate& at : all_.allowed)
            rows.push_back({place(at.item), marked(at)});
        cut(rows, most_rows);
        add_heading(fmt::format("The grammar allows {} at:", all_.found));
        add_rows(rows);
        if (const auto& miss = all_.near_miss) {
            text_ +=
                fmt::format("The nearest reading that would have taken it began at {}, and {}:\n",
                            place(miss->read), fate(*miss));
            add_rows({{place(miss->at.item), marked(miss->at)}});
        }
    }

    void add_repair() {
        const auto& repair = all_.repair;
        if (!repair) return;
        add_heading(fmt::format("Smallest change to the input: at {}, {}{}.", place(repair->span),
                                repair->text, repair->is_enough ? "" : "; other errors follow"));
    }

    void add_suspects() {
        if (all_.suspects.empty()) {
            if (all_.notes.empty()) add_heading("Suspects: no small change to the grammar helps.");
            return;
        }
        std::vector<Row> rows;
        rows.reserve(all_.suspects.size());
        for (const grd::Suspect& suspect : all_.suspects)
            rows.push_back({place(suspect.where), grd::printable(suspect.rule), suspect.reason});
        add_heading("Suspects, best first:");
        add_rows(rows);
    }

    void add_verdict() {
        constexpr std::size_t most_rivals = 10;
        const std::string name = grd::printable(all_.source->name());
        if (!all_.as_rule.empty()) {
            text_ += fmt::format("{}:{}: {} is accepted as {}.\n", name, place(all_.piece),
                                 excerpt(all_.piece), grd::printable(all_.as_rule));
        } else if (!all_.place) {
            text_ +=
                name + ": accepted." +
                (all_.notes.empty() ? " --around LINE:COLUMN says how a place was read.\n" : "\n");
        } else {
            add_open(fmt::format("{}: accepted. {} at {} is read by these rules, outermost first:",
                                 name, all_.found, place(*all_.place)),
                     16);
            std::vector<Row> rows;
            rows.reserve(all_.rivals.size());
            for (const grd::RivalReading& rival : all_.rivals)
                rows.push_back({place(rival.read), marked(rival.at) + "  -- " + fate(rival)});
            cut(rows, most_rivals);
            if (!rows.empty()) add_heading("Rivals:");
            if (rows.empty() && !all_.open.empty() && !all_.ambiguity)
                add_heading("It had no rivals.");
            add_rows(rows);
        }
        if (all_.ambiguity)
            text_ += "\n" + grd::diagnostic_text(*all_.ambiguity, grd::Colors::none);
    }

    void add_further() {
        if (all_.further.empty()) return;
        const auto rejected = std::ranges::count_if(
            all_.further, [](const grd::FurtherInput& input) { return input.error.has_value(); });
        add_heading(fmt::format("Of {}, the grammar as it stands rejects {}.",
                                grd::counted(all_.further.size(), "other input"), rejected));
    }

    const grd::Explanation& all_;
    std::string text_;
};

}  // namespace

std::string explanation_as_text(const grd::Explanation& explanation) {
    return ExplanationText(explanation).whole();
}

}  // namespace grdp

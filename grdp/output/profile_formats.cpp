#include "output/profile_formats.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "notation/bnf/printer.hpp"
#include "output/json.hpp"
#include "text/wording.hpp"

namespace grdp {
namespace {

constexpr int profile_version = 1;

double mean_set(const grd::RuleCosts& costs) {
    return static_cast<double>(costs.positions) /
           static_cast<double>(std::max<std::size_t>(costs.calls - costs.failures, 1));
}

// Returns false for the line of an input that could not be read, which has no profile.
bool add_uses(const Json& line, grd::AlternateUses& uses) {
    if (!line.contains("profile") && line.contains("errors")) return false;
    if (line.at("profile").at("version").get<int>() > profile_version)
        throw grd::Failure("bad-profile",
                           "this profile needs a later grdp: this one reads version 1");
    for (const auto& [rule, costs] : line.at("profile").at("rules").items()) {
        for (const auto& [alternate, count] : costs.at("alternates").items())
            uses[{rule, alternate}] += count.get<std::size_t>();
    }
    return true;
}

}  // namespace

std::string profile_as_text(const grd::Profile& profile, const grd::GrammarGraph& graph) {
    const std::vector<grd::RuleId> rules = profile.worst_first(graph);
    std::size_t steps = 0;
    std::size_t wasted = 0;
    std::string text =
        "    wasted      steps      calls   failures    repeats  mean set  largest  rule\n";
    for (const grd::RuleId rule : rules) {
        const grd::RuleCosts& costs = profile.rules[rule];
        text +=
            fmt::format("{:>10} {:>10} {:>10} {:>10} {:>10} {:>9.1f} {:>8}  {}\n", costs.wasted,
                        costs.steps, costs.calls, costs.failures, costs.repeats, mean_set(costs),
                        costs.largest_set, grd::printable(graph.rules[rule].name));
        steps += costs.steps;
        wasted += costs.wasted;
    }
    if (wasted == 0) return text + fmt::format("{}, none wasted\n", grd::counted(steps, "step"));
    return text + fmt::format("{} of {} wasted, {}% of them in {}\n", wasted,
                              grd::counted(steps, "step"),
                              100 * profile.rules[rules[0]].wasted / wasted,
                              grd::printable(graph.rules[rules[0]].name));
}

std::string profile_as_json(const grd::Profile& profile, const grd::GrammarGraph& graph) {
    std::map<grd::RuleId, std::map<std::string, std::size_t>> uses;
    for (const grd::NodeId alternate : graph.nodes.ids()) {
        if (const std::size_t count = profile.usage.alternates[alternate]; count > 0)
            uses[graph.original(graph.nodes[alternate].owner)]
                [grd::bnf::write_node(graph, alternate)] += count;
    }
    Json rules = Json::object();
    for (const grd::RuleId rule : profile.worst_first(graph)) {
        const grd::RuleCosts& costs = profile.rules[rule];
        rules[graph.rules[rule].name] = {{"wasted", costs.wasted},
                                         {"steps", costs.steps},
                                         {"calls", costs.calls},
                                         {"failures", costs.failures},
                                         {"repeats", costs.repeats},
                                         {"mean_set", mean_set(costs)},
                                         {"largest_set", costs.largest_set},
                                         {"alternates", uses[rule]}};
    }
    return dump({{"version", profile_version}, {"rules", std::move(rules)}});
}

grd::AlternateUses read_profiles(const grd::Source& file) {
    grd::AlternateUses uses;
    bool has_profile = false;
    try {
        for (std::istringstream lines{std::string(file.text())}; !(lines >> std::ws).eof();) {
            Json line;
            lines >> line;
            has_profile |= add_uses(line, uses);
        }
    } catch (const Json::exception&) {
        has_profile = false;
    }
    if (has_profile) return uses;
    throw grd::Failure("bad-profile",
                       "this is not a profile; write one with 'grdp parse GRAMMAR INPUT... "
                       "--profile -o NAME.json'",
                       {.file = file.name()});
}

}  // namespace grdp

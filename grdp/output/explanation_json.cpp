#include <nlohmann/json.hpp>

#include <array>

#include "output/explanation_output.hpp"
#include "text/shown_offsets.hpp"

namespace grdp {
namespace {

class ExplanationJson {
public:
    explicit ExplanationJson(const grd::Explanation& explanation)
        : all_(explanation), offsets_(*explanation.source) {}

    [[nodiscard]] Json whole() const {
        Json json{{"accepted", !all_.error}, {"errors", Json::parse(errors_as_json(all_.error))}};
        if (!all_.as_rule.empty()) {
            json["as"] = all_.as_rule;
            json["piece"] = of(all_.piece);
        }
        json["place"] = of(all_.place);
        json["open"] = of(all_.open);
        json["ended"] = of(all_.ended);
        json["rivals"] = of(all_.rivals);
        json["allowed"] = of(all_.allowed);
        json["near_miss"] = of(all_.near_miss);
        json["repair"] = of(all_.repair);
        json["suspects"] = of(all_.suspects);
        json["ambiguity"] = all_.ambiguity ? diagnostics_as_json({*all_.ambiguity})[0] : Json();
        json["further"] = of(all_.further);
        json["notes"] = all_.notes;
        return json;
    }

private:
    template <class Part>
    [[nodiscard]] Json of(const std::vector<Part>& parts) const {
        Json list = Json::array();
        for (const Part& part : parts) list.push_back(of(part));
        return list;
    }
    template <class Part>
    [[nodiscard]] Json of(const std::optional<Part>& part) const {
        return part ? of(*part) : Json();
    }

    [[nodiscard]] Json of(grd::Span span) const {
        const grd::LineAndColumn place = all_.source->place_of(span.begin);
        const grd::Span shown = offsets_.of(span);
        return {{"line", place.line}, {"column", place.column}, {"span", {shown.begin, shown.end}}};
    }

    [[nodiscard]] Json in_grammar(const std::string& rule, grd::Extent where) const {
        const grd::Source& file = *all_.graph->files[where.file];
        const grd::LineAndColumn place = file.place_of(where.span.begin);
        return {{"rule", rule},
                {"file", file.name()},
                {"line", place.line},
                {"column", place.column},
                {"span", {where.span.begin, where.span.end}}};
    }

    [[nodiscard]] Json of(const grd::MarkedAlternate& at) const {
        Json json = in_grammar(at.rule, at.item);
        json["before"] = at.before;
        json["after"] = at.after;
        return json;
    }

    [[nodiscard]] Json of(const grd::OpenRule& rule) const {
        Json json = of(rule.at);
        json["read"] = of(rule.read);
        return json;
    }

    [[nodiscard]] Json of(const grd::EndedRule& rule) const {
        Json json = in_grammar(rule.rule, rule.where);
        json["read"] = of(rule.read);
        json["could_take"] = rule.could_take;
        return json;
    }

    [[nodiscard]] Json of(const grd::RivalReading& rival) const {
        Json json = of(rival.at);
        json["read"] = of(rival.read);
        json["stopped_at"] = of(rival.stopped_at);
        json["wanted"] = rival.wanted;
        return json;
    }

    [[nodiscard]] Json of(const grd::InputRepair& repair) const {
        constexpr std::array kinds{"insert", "remove", "replace"};
        Json json = of(repair.span);
        json["kind"] = kinds.at(static_cast<std::size_t>(repair.kind));
        json["inserted"] = repair.inserted;
        json["text"] = repair.text;
        json["is_enough"] = repair.is_enough;
        return json;
    }

    [[nodiscard]] Json of(const grd::Suspect& suspect) const {
        Json json = in_grammar(suspect.rule, suspect.where);
        json["reason"] = suspect.reason;
        json["change"] = suspect.change;
        json["accepts"] = suspect.accepts;
        json["reaches"] = of(suspect.reaches);
        json["further_accepted"] = suspect.further_accepted;
        return json;
    }

    [[nodiscard]] static Json of(const grd::FurtherInput& input) {
        return {{"input", input.source->name()},
                {"accepted", !input.error},
                {"errors", Json::parse(errors_as_json(input.error))}};
    }

    const grd::Explanation& all_;
    grd::ShownOffsets offsets_;
};

}  // namespace

Json explanation_as_json(const grd::Explanation& explanation) {
    return ExplanationJson(explanation).whole();
}

std::string explanation_as_json_text(const grd::Explanation& explanation) {
    return dump(explanation_as_json(explanation));
}

}  // namespace grdp

#include "compile/scan/scanner.hpp"

#include <algorithm>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "compile/scan/line_ends.hpp"
#include "compile/scan/soft_keywords.hpp"
#include "runtime/scan/tokeniser.hpp"

namespace grd {
namespace {

class DfaScanner final : public Scanner {
public:
    DfaScanner(const GrammarGraph& graph, const Limits& limits)
        : lexicon_(build_lexicon(graph, limits)), reads_cr_as_lf_(reads_cr_as_lf(graph)) {}

    [[nodiscard]] Tokens run(const Source& source, Keep keep, Meter* meter) const override {
        const std::unique_ptr<Source> other = converted(source);
        return tokenise(lexicon_, (other ? *other : source).text(), keep, meter);
    }

    [[nodiscard]] const Lexicon* lexicon() const override { return &lexicon_; }

    [[nodiscard]] std::unique_ptr<Source> converted(const Source& source) const override {
        const std::string_view text = source.text();
        if (!reads_cr_as_lf_ || text.find('\n') != std::string_view::npos ||
            text.find('\r') == std::string_view::npos)
            return nullptr;
        std::string changed(text);
        std::ranges::replace(changed, '\r', '\n');
        return std::make_unique<Source>(source.name(), std::move(changed));
    }

private:
    Lexicon lexicon_;
    bool reads_cr_as_lf_;
};

}  // namespace

std::unique_ptr<Scanner> make_scanner(GrammarGraph& graph, const Limits& limits) {
    if (graph.scannerless) return spell_out_terminals(graph, limits);
    if (!graph.soft_keywords.empty()) soften_keywords(graph, limits);
    return std::make_unique<DfaScanner>(graph, limits);
}

}  // namespace grd

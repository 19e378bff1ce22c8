// The table and the driver of Heckmann, "An Efficient ELL(1)-Parser Generator", algorithm 16.2.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tools/table/ell_nodes.hpp"
#include "tools/table/table.hpp"

namespace grd {

class EllTable final : public ParseTable {
public:
    // The analysis must outlive the table.
    EllTable(const Analysis& analysis, const Limits& limits);

    [[nodiscard]] std::string title() const override { return "ELL(1)"; }
    [[nodiscard]] std::size_t size() const override { return nodes_.size(); }
    [[nodiscard]] std::vector<std::string> columns() const override;
    [[nodiscard]] Cells cells(std::size_t row) const override;
    [[nodiscard]] std::vector<TableConflict> conflicts() const override;
    [[nodiscard]] TableRun run(const Tokens& tokens, const OnStep& on_step) const override;

private:
    struct Action {
        enum class Kind : std::uint8_t {
            expansion,
            select,
            product_expansion,
            star_expansion,
            shift,
            empty_shift,
            accept
        };

        Kind kind;
        std::uint32_t parameter = 0;

        friend auto operator<=>(Action, Action) = default;
    };
    struct Entry {
        TokenId token;
        Action action;

        friend auto operator<=>(const Entry&, const Entry&) = default;
    };

    void fill(std::size_t row);
    [[nodiscard]] static std::string name_of(Action action);
    [[nodiscard]] std::string in_words(std::size_t row, Action action) const;
    [[nodiscard]] TableStep step_for(const std::vector<std::uint32_t>& stack, Position position,
                                     std::string action) const;
    static void apply(Action action, std::vector<std::uint32_t>& stack);

    const GrammarGraph& graph_;
    Limit limit_;
    FlatGrammar flat_;
    std::vector<EllNode> nodes_;
    std::vector<std::vector<Entry>> rows_;  // sorted
};

}  // namespace grd

// The interpreter's network as C tables. A number that may be absent is one more than its value.
#include "tools/generate/c/c_parts.hpp"

namespace grd {
namespace {

class CNetworkWriter {
public:
    explicit CNetworkWriter(CUnit& unit)
        : unit_(unit),
          network_(compile_network(unit.graph, unit.plan.analysis.sets,
                                   unit.plan.analysis.recursion, unit.plan.guidance())) {}

    std::set<PhraseId> write() {
        add_slots();
        add_arcs();
        if (network_.order == Order::shift_reduce) add_shift_reduce_table();
        unit_.enable("FIRST_FOUND", network_.order == Order::first_found);
        unit_.enable("ORDER", network_.order != Order::longest);
        return add_routines();
    }

private:
    std::size_t set_of(const TokenSets& sets, SetId id) {
        if (id == no_id<SetId>) return 0;
        TokenSet tokens(unit_.graph);
        for (const TokenId token : unit_.graph.token_names.ids()) {
            if (sets.contains(id, token)) tokens.insert(token);
        }
        return unit_.set(tokens);
    }

    void add_numbers(CUnit::Row& row, std::initializer_list<std::size_t> numbers) {
        for (const std::size_t each : numbers) row.push_back(unit_.number(each));
    }
    static std::string flag(bool is_set) { return is_set ? "1" : "0"; }

    void add_slots() {
        std::vector<CUnit::Row> rows;
        std::map<std::uint32_t, std::size_t> chains{{0, 0}};
        for (const Slot& slot : network_.slots) {
            CUnit::Row& row =
                rows.emplace_back(CUnit::Row{CUnit::word(index_of(slot.kind)), flag(slot.joins),
                                             flag(slot.is_corner), CUnit::word(slot.member)});
            add_numbers(row,
                        {index_of(slot.next), index_of(slot.routine), set_of(network_, slot.tokens),
                         slot.first_arc, slot.first_arc + slot.arc_count,
                         chains.try_emplace(slot.chain, chains.size()).first->second});
        }
        unit_.add_rows("grd_slot grd_slots[]", rows);
    }

    void add_arcs() {
        std::vector<CUnit::Row> rows;
        CUnit::Numbers ranks;
        for (const Arc& arc : network_.arcs) {
            add_numbers(rows.emplace_back(),
                        {index_of(arc.to), set_of(network_, arc.next_tokens),
                         arc.decision == no_id<Decision> ? 0 : index_of(arc.decision) + 1});
            ranks.push_back(arc.rank);
        }
        rows.emplace_back(3, "0");  // an array cannot be empty
        unit_.add_rows("grd_arc grd_arcs[]", rows);
        if (network_.order != Order::longest) unit_.add_numbers("grd_ranks", ranks);
    }

    std::set<PhraseId> add_routines() {
        std::vector<CUnit::Row> rows;
        std::set<PhraseId> brackets;
        for (const Routine& routine : network_.routines) {
            const bool is_used = unit_.plan.analysis.sets.reachable(routine.node);
            const PhraseId phrase = is_used ? unit_.plan.phrase_at(routine.node) : PhraseId{};
            if (is_used && !routine.is_rule) brackets.insert(phrase);
            CUnit::Row& row = rows.emplace_back(CUnit::Row{CUnit::word(routine.min)});
            add_numbers(row,
                        {index_of(routine.start), index_of(phrase), set_of(network_, routine.first),
                         index_of(routine.owner), unit_.kind_number(routine.owner),
                         routine.cycle == Routine::no_cycle ? 0 : routine.cycle + std::size_t{1}});
            row.insert(row.end(), {flag(routine.is_rule), flag(routine.endless),
                                   flag(routine.has_corners), flag(routine.is_left_recursive)});
        }
        unit_.add_rows("grd_routine grd_routines[]", rows);
        return brackets;
    }

    void add_shift_reduce_table() {
        const ShiftReduceTable& table = network_.shift_reduce;
        unit_.enable("SHIFT_REDUCE");
        unit_.define("GRD_FIRST_TOKEN_LABEL", table.first_token_label);
        std::vector<CUnit::Row> rows;
        std::vector<CUnit::Row> reductions;
        CUnit::Numbers transitions;
        for (const ShiftReduceTable::Row& row : table.rows) {
            add_numbers(rows.emplace_back(), {transitions.size(), reductions.size()});
            for (const auto [label, target] : row.transitions)
                transitions.insert(transitions.end(), {label, target});
            for (const ShiftReduceTable::Reduction& reduction : row.reductions)
                add_numbers(reductions.emplace_back(CUnit::Row{CUnit::word(reduction.symbol),
                                                               CUnit::word(reduction.rank)}),
                            {set_of(table, reduction.on), reduction.length});
        }
        add_numbers(rows.emplace_back(), {transitions.size(), reductions.size()});
        unit_.add_rows("grd_lr_row grd_lr_rows[]", rows);
        unit_.add_rows("grd_lr_reduction grd_lr_reductions[]", reductions);
        unit_.add_numbers("grd_lr_transitions", transitions);
    }

    CUnit& unit_;
    const Network network_;
};

}  // namespace

std::set<PhraseId> add_c_network(CUnit& unit) {
    return CNetworkWriter(unit).write();
}

}  // namespace grd

#include "runtime/tree/tree_builder.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace grd {

// Listens to a Deriver. With the chart of one call, what it is told must wait its turn between the
// calls inside; with a whole chart there are none, and it writes at once.
class TreeBuilder::TaskMaker final : public DerivationListener {
public:
    TaskMaker(TreeBuilder& builder, Position from) : builder_(builder), at_(from) {}

    void open() override { add({Instruction::Kind::open}); }
    void close(RuleId rule) override {
        add({Instruction::Kind::close, static_cast<std::uint32_t>(rule)});
    }
    void token(TerminalId terminal, Position to) override {
        add({Instruction::Kind::token, TreeCell::symbol_of(TreeCell::Sort::token, terminal)}, to);
    }
    void decide(Decision decision) override {
        add({Instruction::Kind::decide, static_cast<std::uint32_t>(decision)});
    }
    void name(Naming naming) override {
        if (naming.field != FieldId::none)
            add({Instruction::Kind::field, static_cast<std::uint32_t>(naming.field)});
        if (naming.label != LabelId::none)
            add({Instruction::Kind::label, static_cast<std::uint32_t>(naming.label)});
    }
    bool takes_whole(const Match& match) override {
        const CallChart& chart = builder_.call_chart_;
        if (writes_at_once() || match.from == chart.origin() || match.from == match.to)
            return false;
        const ItemId end =
            builder_.links_.end_of(match.routine, builder_.request_.tokens[match.to]);
        builder_.tasks_.push_back(
            {match.to, static_cast<std::uint32_t>(end),
             static_cast<std::uint32_t>(chart.record_of(match.routine, match.from, match.to))});
        at_ = match.to;
        return true;
    }

private:
    [[nodiscard]] bool writes_at_once() const { return builder_.request_.record.chart != nullptr; }

    void add(Instruction instruction) { add(instruction, at_); }
    void add(Instruction instruction, Position to) {
        if (writes_at_once()) {
            builder_.write(instruction, at_, to);
        } else {
            builder_.tasks_.push_back(
                {to, instruction.operand,
                 Task::instruction + static_cast<std::uint32_t>(instruction.kind)});
            at_ = to;
        }
        if (instruction.kind == Instruction::Kind::close)
            builder_.writer_.check_size(writes_at_once() ? 0 : ++closed_);
    }

    TreeBuilder& builder_;
    Position at_;
    std::size_t closed_ = 0;
};

TreeBuilder::TreeBuilder(Tables& tables, Decisions decisions, const TreeLimits& limits)
    : tables_(tables),
      forest_steps_(limits.forest_steps),
      links_(tables, decisions),
      writer_(limits.nodes),
      call_chart_(tables) {}

GRD_INLINE void TreeBuilder::write(const Instruction& instruction, Position& at, Position to) {
    switch (instruction.kind) {
        case Instruction::Kind::token:
            writer_.leaf(instruction.operand, at, to, instruction.naming);
            at = to;
            break;
        case Instruction::Kind::nest:
            writer_.nest(instruction.operand, at, instruction.naming);
            break;
        case Instruction::Kind::close:
            writer_.close(instruction.operand, at, instruction.naming);
            break;
        case Instruction::Kind::open: writer_.open(at); break;
        case Instruction::Kind::open_tail:
            writer_.open_tail(instruction.operand, at, instruction.naming.field);
            break;
        case Instruction::Kind::dissolve: writer_.dissolve(); break;
        case Instruction::Kind::decide:
            writer_.decide(static_cast<Decision>(instruction.operand));
            break;
        case Instruction::Kind::field:
            writer_.set_field(static_cast<FieldId>(instruction.operand));
            break;
        case Instruction::Kind::label:
            writer_.set_label(static_cast<LabelId>(instruction.operand));
            break;
        case Instruction::Kind::end: break;
    }
}

// Of the transitions that met at one position, the one that leads to the item. A call has only one
// way to its second position, so none of them is its first.
std::optional<LogIndex> TreeBuilder::sole_transition(LogIndex merge, ItemId item) {
    const Log& log = *request_.record.log;
    std::size_t count = 0;
    LogIndex found{};
    log.for_each_transition(merge, merged_, [&](LogIndex record) {
        if (count > 1 || links_.find(log[record], false, item).before == Link::unreached) return;
        ++count;
        found = record;
    });
    return count == 1 ? std::optional(found) : std::nullopt;
}

// Returns false if the call is ambiguous, and may have left tasks on the stack.
inline bool TreeBuilder::stack_links(const Task& call, Position origin) {
    const Log& log = *request_.record.log;
    auto item = static_cast<ItemId>(call.what);
    auto record = static_cast<LogIndex>(call.record);
    prologues_.clear();
    for (Position at = call.to; item != Link::at_origin;) {
        const Log::Word word = log[record];
        const Log::Kind kind = Log::kind_of(word);
        if (kind == Log::Kind::jump) {
            record = Log::operand_of<LogIndex>(word);
            continue;
        }
        if (kind == Log::Kind::merge) {
            const std::optional<LogIndex> sole = sole_transition(record, item);
            if (!sole) return false;
            record = *sole;
            continue;
        }
        const Link link = links_.find(word, at == origin + 1, item);
        if (link.before > Link::at_origin) return false;
        if (link.code != CodeId::nothing)
            tasks_.push_back({at, static_cast<std::uint32_t>(link.code), Task::code});
        if (link.prologue != CodeId::nothing) prologues_.push_back(link.prologue);
        item = link.before;
        GRD_INVARIANT(at > origin);
        if (kind == Log::Kind::shift) {
            --at;
            record = Log::before(record);
            continue;
        }
        if (link.callee != no_id<ItemId>) {
            tasks_.push_back({at, static_cast<std::uint32_t>(link.callee),
                              static_cast<std::uint32_t>(Log::callee_of(record))});
        }
        at = log.origin_of(record);
        record = log.caller_of(record);
    }
    // The outermost was met first, and must be written first.
    for (auto prologue = prologues_.rbegin(); prologue != prologues_.rend(); ++prologue)
        tasks_.push_back({origin, static_cast<std::uint32_t>(*prologue), Task::code});
    return true;
}

void TreeBuilder::stack_derivation(const RecordedCall& call, const Match& match, Choices& choices) {
    const ParseRecord& record = request_.record;
    record.read(call, request_.tokens, call_chart_);
    if (!deriver_) {
        order_ = make_order(tables_, record, request_.tokens, forest_steps_);
        deriver_.emplace(ForestInput{tables_.network(), record.chart_or(call_chart_),
                                     request_.tokens, forest_steps_, order_.get()});
    }
    if (order_) order_->enter(call);
    std::vector<Ambiguity>* const ambiguities = request_.ambiguities;
    const std::size_t known = ambiguities == nullptr ? 0 : ambiguities->size();
    const std::size_t first_task = tasks_.size();
    TaskMaker maker(*this, match.from);
    deriver_->derive(match, choices, maker, ambiguities);
    std::reverse(tasks_.begin() + first_task, tasks_.end());
    for (std::size_t i = known; ambiguities != nullptr && i < ambiguities->size(); ++i)
        (*ambiguities)[i].call = call;
}

inline void TreeBuilder::stack_call(const Task& call, Position origin) {
    const std::size_t height = tasks_.size();
    if (request_.record.log != nullptr && origin < call.to && stack_links(call, origin)) return;
    tasks_.set_end(tasks_.data() + height);
    const Match match{links_.routine_of(static_cast<ItemId>(call.what)), origin, call.to};
    Choices preferred;
    stack_derivation({match, static_cast<CallRecord>(call.record)}, match, preferred);
}

void TreeBuilder::start(const Request& request, const Match& match) {
    request_ = request;
    deriver_.reset();
    tasks_.clear();
    writer_.restart(request.spans, match.to - match.from, request.decisions);
}

CellTree TreeBuilder::finish(Position from) {
    constexpr Position tokens_between_checks = 4096;
    Position next_check = from + tokens_between_checks;
    for (Position at = from; !tasks_.empty();) {
        const Task task = tasks_.back();
        tasks_.pop_back();
        if (task.record == Task::code) {
            for (const Instruction* next = links_.code(static_cast<CodeId>(task.what));
                 next->kind != Instruction::Kind::end; ++next) {
                write(*next, at, task.to);
            }
        } else if (task.record < Task::instruction) {
            stack_call(task, at);
        } else {
            write({static_cast<Instruction::Kind>(task.record - Task::instruction), task.what}, at,
                  task.to);
        }
        if (at < next_check) continue;
        next_check = at + tokens_between_checks;
        writer_.check_size();
        tasks_.trim(std::max(scratch_bytes, tasks_.size() * sizeof(Task)));
        spend(tables_.meter(), tokens_between_checks,
              [&] { return tables_.network().routines[request_.call.match.routine].owner; });
    }
    deriver_.reset();
    order_.reset();
    tasks_.trim(scratch_bytes);
    CellTree tree = writer_.finish();
    tree.chains = links_.chains();
    return tree;
}

CellTree TreeBuilder::preferred(const Request& request) {
    const Match& match = request.call.match;
    start(request, match);
    const ItemId end = links_.end_of(match.routine, request.tokens[match.to]);
    tasks_.push_back({match.to, static_cast<std::uint32_t>(end),
                      static_cast<std::uint32_t>(request.call.record)});
    return finish(match.from);
}

CellTree TreeBuilder::chosen(const Request& request, const Match& match, Choices& choices) {
    start(request, match);
    // A bracket makes no node, but a tree needs a root.
    const Routine& routine = tables_.network().routines[match.routine];
    if (!routine.is_rule) {
        writer_.open(match.from);
        tasks_.push_back(
            {match.to, static_cast<std::uint32_t>(routine.owner),
             Task::instruction + static_cast<std::uint32_t>(Instruction::Kind::close)});
    }
    stack_derivation(request.call, match, choices);
    return finish(request.record.chart == nullptr ? match.from : match.to);
}

}  // namespace grd

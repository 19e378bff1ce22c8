#include "runtime/recover/repairer.hpp"

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/recover/resumptions.hpp"
#include "runtime/recover/shortest_completion.hpp"

namespace grd {
namespace {

class Repairer {
public:
    Repairer(Tables& tables, Rescanner& scanner)
        : gss_(tables), scanner_(scanner), no_token_(tables.network().no_token) {}

    Repairs run(std::size_t most) {
        Repairs repairs;
        for (Checkpoint from{GssParser::start(), ScanState()};;) {
            repairs.make_a_sentence = !from.parser.empty();
            if (!repairs.make_a_sentence || !advance(std::move(from))) break;
            Mistake& mistake = repairs.mistakes.emplace_back(describe_error());
            repairs.gave_up = repairs.mistakes.size() >= most;
            std::optional<Repair> chosen = repairs.gave_up ? std::nullopt : choose_repair();
            const bool is_last = !chosen;
            if (!chosen) chosen = finishing();
            mistake.edit = chosen->edit;
            for (std::size_t at = chosen->edit.at; at < kept_.size(); ++at)
                mistake.undone.push_back(kept_[at].first);
            kept_.resize(chosen->edit.at);
            from = std::move(chosen->after);
            if (!is_last) continue;
            repairs.gave_up = mistake.edit.first_skipped.has_value();
            repairs.make_a_sentence = !from.parser.empty();
            break;
        }
        for (const auto& [kind, span] : kept_) {
            repairs.kept.kinds.push_back(kind);
            repairs.kept.spans.push_back(span);
        }
        repairs.kept.kinds.push_back(end_of_input);
        return repairs;
    }

private:
    // All in tokens, but for the work, which is the parser's.
    static constexpr std::size_t furthest_back = 40;
    static constexpr std::uint32_t enough_progress = 3;
    static constexpr std::uint32_t convincing_progress = 12;
    static constexpr std::size_t most_deleted = 3;
    static constexpr std::size_t most_closed = 8;
    static constexpr std::size_t most_finished = 40;
    static constexpr std::size_t work_for_a_stage = 400'000;
    static constexpr std::size_t work_to_close_a_token = 200;

    using Candidates = std::vector<Repair>;
    struct Visit {
        Checkpoint before;
        ScannedToken token;
    };

    // Up to the next error. Returns whether there is one.
    bool advance(Checkpoint from) {
        for (history_.clear();;) {
            const ScannedToken token = best_next_token(gss_, scanner_, from);
            Checkpoint next{gss_.step(from.parser, token.kind), token.after};
            history_.push_back({std::exchange(from, std::move(next)), token});
            if (history_.size() > furthest_back) history_.pop_front();
            if (from.parser.empty()) return true;
            if (token.kind == end_of_input) return false;
            kept_.emplace_back(token.kind, token.span);
        }
    }

    [[nodiscard]] const Visit& visit(std::size_t back) const {
        return history_[history_.size() - 1 - back];
    }
    [[nodiscard]] std::size_t work_limit() const { return gss_.work() + work_for_a_stage; }

    Mistake describe_error() {
        const auto& [before, found] = visit(0);
        Mistake mistake;
        Tokens& context = mistake.context;
        mistake.at = std::min<Position>(size32(kept_), 2);
        for (std::size_t at = kept_.size() - mistake.at; at < kept_.size(); ++at) {
            context.kinds.push_back(kept_[at].first);
            context.spans.push_back(kept_[at].second);
        }
        context.kinds.push_back(found.kind);
        if (found.error) {
            context.error = *found.error;
        } else if (found.kind != end_of_input) {
            context.spans.push_back(found.span);
            context.kinds.push_back(end_of_input);
        }
        for (const TokenId token : IdRange<TokenId>(index_of(no_token_))) {
            if (!gss_.step(before.parser, token).empty()) mistake.expected.push_back(token);
        }
        static_cast<void>(gss_.step(before.parser, no_token_));
        for (const StackTop top : gss_.passed())
            mistake.states.push_back(gss_.tables().resolved(top.state, no_token_));
        return mistake;
    }

    [[nodiscard]] Repair no_edit(std::size_t back = 0) const {
        return {{static_cast<Position>(kept_.size() - back), visit(back).token.span},
                visit(back).before};
    }

    static void skip(Edit& edit, TokenId first, Span span) {
        edit.span = {edit.first_skipped ? edit.span.begin : span.begin, span.end};
        edit.skips_one_token = !edit.first_skipped;
        edit.first_skipped = edit.first_skipped.value_or(first);
    }

    Candidates without_next_token(const Repair& from) {
        const ScannedToken token = best_next_token(gss_, scanner_, from.after);
        Candidates found;
        if (token.kind == end_of_input) return found;
        for (const ScanState& state : scanner_.after_deleting(from.after.scanner, token)) {
            found.emplace_back(from).after.scanner = state;
            skip(found.back().edit, token.kind, token.span);
        }
        return found;
    }

    [[nodiscard]] Repair without_text_until(std::size_t back, std::uint32_t offset) const {
        Repair repair = no_edit(back);
        skip(repair.edit, visit(back).token.kind, {repair.edit.span.begin, offset});
        repair.edit.skips_one_token = false;
        repair.after.scanner = scanner_.after_skipping_to(repair.after.scanner, offset);
        return repair;
    }

    // For each checkpoint that another inserted token leads to, with the first such token.
    void add_with_one_more_token(const Repair& from, Candidates& found) {
        if (from.after.parser != stepped_from_) {
            stepped_from_ = from.after.parser;
            steps_.clear();
            for (std::size_t number = 1; number < index_of(no_token_); ++number) {
                Configuration next = gss_.step(stepped_from_, static_cast<TokenId>(number));
                if (!next.empty())
                    steps_.emplace_back(static_cast<TokenId>(number), std::move(next));
            }
        }
        std::set<Checkpoint> seen;
        for (const auto& [token, next] : steps_) {
            for (const ScanState& state : scanner_.after_inserting(from.after.scanner, token)) {
                if (!seen.insert({next, state}).second) continue;
                found.push_back({from.edit, {next, state}});
                found.back().edit.inserted.push_back(token);
            }
        }
    }

    // The nearest first.
    Candidates single_edits() {
        Candidates candidates;
        const std::size_t limit = work_limit();
        for (std::size_t back = 0; back < history_.size() && gss_.work() < limit; ++back) {
            const Candidates deletions = without_next_token(no_edit(back));
            candidates.insert(candidates.end(), deletions.begin(), deletions.end());
            add_with_one_more_token(no_edit(back), candidates);
            for (const Repair& deletion : deletions) add_with_one_more_token(deletion, candidates);
        }
        return candidates;
    }

    static void sort_by_cost(std::vector<std::pair<std::size_t, Repair>> priced,
                             Candidates& sorted) {
        std::stable_sort(priced.begin(), priced.end(),
                         [](const auto& a, const auto& b) { return a.first < b.first; });
        for (auto& entry : priced) sorted.push_back(std::move(entry.second));
    }

    // The cheapest first.
    Candidates few_edits() {
        Candidates insertions{no_edit()};
        const std::size_t limit = work_limit();
        std::set<Checkpoint> seen;
        for (std::size_t next = 0; next < insertions.size() &&
                                   insertions[next].edit.inserted.size() < 2 && gss_.work() < limit;
             ++next) {
            Candidates longer;
            add_with_one_more_token(insertions[next], longer);
            for (Repair& repair : longer) {
                if (seen.insert(repair.after).second) insertions.push_back(std::move(repair));
            }
        }
        std::vector<std::pair<std::size_t, Repair>> priced;
        for (Repair& repair : insertions) {
            for (std::size_t deleted = 0; deleted <= most_deleted; ++deleted) {
                const std::size_t cost = repair.edit.inserted.size() + deleted;
                if (cost >= 2) priced.emplace_back(cost, repair);
                Candidates shorter = without_next_token(repair);
                if (shorter.empty()) break;
                repair = std::move(shorter[0]);
            }
        }
        Candidates candidates;
        sort_by_cost(std::move(priced), candidates);
        return candidates;
    }

    ShortestCompletion& completions() {
        return completions_ ? *completions_ : completions_.emplace(gss_);
    }

    Repair with_token(Repair repair, TokenId token) {
        repair.after = {gss_.step(repair.after.parser, token),
                        scanner_.after_inserting(repair.after.scanner, token)[0]};
        repair.edit.inserted.push_back(token);
        return repair;
    }

    // The repair, and then the same with one more token of the shortest completion each time.
    Candidates with_completions(const Repair& from, std::size_t most) {
        Candidates stages{from};
        for (const TokenId token : completions().find(from.after.parser, most, work_limit())) {
            stages.push_back(with_token(stages.back(), token));
        }
        return stages;
    }

    // With nothing or one token in place of the text. At the start of a line, whose indentation is
    // then in doubt, a block may begin first, or any number may end.
    void add_replacements(Repair cut, const Visit& from, Candidates& found) {
        const bool begins_line = scanner_.has_layout() && !from.before.scanner.is_in_line;
        if (begins_line && scanner_.plain(from.token.kind) == scanner_.layout().indent) {
            Repair indented = with_token(cut, from.token.kind);
            for (const ScanState& state :
                 scanner_.after_inserting(cut.after.scanner, from.token.kind)) {
                indented.after.scanner = state;
                if (!indented.after.parser.empty()) add_with_one_more_token(indented, found);
            }
        }
        for (std::size_t closed = 0; closed < most_closed && !cut.after.parser.empty(); ++closed) {
            found.push_back(cut);
            cut.after.scanner.is_in_line = true;
            add_with_one_more_token(cut, found);
            if (!begins_line || from.token.span.begin < from.token.span.end) return;
            cut = with_token(cut, scanner_.layout().dedent);
        }
    }

    // For a lost or stray quote or comment sign, after which the tokens mean nothing: the scan goes
    // on from another place in the text, or what is open is closed at the end of a line. The
    // cheapest first.
    Candidates text_edits(Resumptions::Reach reach) {
        constexpr std::size_t bytes_for_a_token = 8;
        Candidates found;
        Resumptions resumptions(scanner_, visit(0).before.scanner, visit(0).token, reach);
        for (std::size_t back = 0; back < history_.size(); ++back) {
            const Visit& here = visit(back);
            for (const std::uint32_t offset : resumptions.offsets_for(here.token, back == 0))
                add_replacements(without_text_until(back, offset), here, found);
            if (!resumptions.ends_a_line(here.before.scanner, here.token)) continue;
            const Candidates stages = with_completions(no_edit(back), most_closed);
            found.insert(found.end(), stages.begin() + 1, stages.end());
        }
        if (const auto end = resumptions.line_end()) {
            const Candidates stages = with_completions(without_text_until(0, *end), most_closed);
            found.insert(found.end(), stages.begin(), stages.end());
        }
        std::vector<std::pair<std::size_t, Repair>> priced;
        for (Repair& repair : found) {
            const Edit& edit = repair.edit;
            const std::size_t skipped = edit.first_skipped ? edit.span.end - edit.span.begin : 0;
            priced.emplace_back(skipped + (bytes_for_a_token * edit.inserted.size()),
                                std::move(repair));
        }
        found.clear();
        sort_by_cost(std::move(priced), found);
        return found;
    }

    // Skips as few tokens as will let the parse go on after some of the shortest completion.
    std::optional<Repair> skipping() {
        Candidates stages = with_completions(no_edit(), most_finished);
        const std::size_t rest = scanner_.text().size() - visit(0).token.span.begin;
        for (const std::size_t limit = work_limit() + (rest * stages.size());
             !stages.empty() && gss_.work() < limit;) {
            Candidates viable;
            Candidates shorter;
            for (const Repair& stage : stages) {
                if (scanner_.next(stage.after.scanner).kind == end_of_input) continue;
                if (goes_on(stage)) viable.push_back(stage);
                shorter.push_back(std::move(without_next_token(stage)[0]));
            }
            if (!viable.empty()) return best_of(std::move(viable));
            stages = std::move(shorter);
        }
        return std::nullopt;
    }

    bool goes_on(const Repair& repair) {
        Checkpoint front = repair.after;
        for (std::uint32_t count = 0; count < enough_progress && !front.parser.empty(); ++count) {
            const ScannedToken token = best_next_token(gss_, scanner_, front);
            front = {gss_.step(front.parser, token.kind), token.after};
            if (token.kind == end_of_input) break;
        }
        return !front.parser.empty();
    }

    // Skips the rest, and finishes the sentence. The parser's configuration is empty if that was
    // not managed.
    Repair finishing() {
        Repair last = no_edit();
        for (ScannedToken token = visit(0).token; token.kind != end_of_input;
             token = scanner_.next(last.after.scanner)) {
            skip(last.edit, token.kind, token.span);
            last.after.scanner = scanner_.after_deleting(last.after.scanner, token)[0];
        }
        Configuration& parser = last.after.parser;
        last.edit.inserted = completions().find(
            parser, unbounded, work_limit() + (work_to_close_a_token * kept_.size()));
        for (const TokenId token : last.edit.inserted) parser = gss_.step(parser, token);
        if (gss_.step(parser, end_of_input).empty()) parser.clear();
        return last;
    }

    std::optional<Repair> best_of(Candidates candidates) {
        return race(std::move(candidates), gss_, scanner_, visit(0).token.span.begin,
                    gss_.work() + (3 * work_for_a_stage));
    }

    // A later stage must get further than the earlier ones, because it changes more.
    std::optional<Repair> choose_repair() {
        std::optional<Repair> best;
        const auto has_passed = [&](std::uint32_t tokens) {
            return best && (best->reached == Repair::all_the_way || best->passed >= tokens);
        };
        const auto offer = [&](std::optional<Repair> repair) {
            if (repair &&
                (repair->reached == Repair::all_the_way || repair->passed >= enough_progress) &&
                (!best || repair->reached > best->reached))
                best = std::move(repair);
        };
        offer(best_of(single_edits()));
        if (!has_passed(unbounded)) offer(best_of(few_edits()));
        if (!has_passed(convincing_progress)) {
            offer(best_of(text_edits(Resumptions::Reach::later_lines)));
        } else if (best && !has_passed(unbounded) &&
                   best->reached > scanner_.text().find('\n', visit(0).token.span.begin)) {
            offer(best_of(text_edits(Resumptions::Reach::this_line)));
        }
        return best ? best : skipping();
    }

    GssParser gss_;
    Rescanner& scanner_;
    std::optional<ShortestCompletion> completions_;
    TokenId no_token_;
    std::vector<std::pair<TokenId, Span>> kept_;
    std::deque<Visit> history_;  // since the last edit; the last is the error
    // The tokens that can follow the configuration that was last asked about.
    Configuration stepped_from_;
    std::vector<std::pair<TokenId, Configuration>> steps_;
};

}  // namespace

Repairs find_repairs(Tables& tables, Rescanner& scanner, std::size_t most) {
    return Repairer(tables, scanner).run(most);
}

}  // namespace grd

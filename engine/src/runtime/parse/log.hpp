// The transitions that the interpreter took, so that a tree can be read from them afterwards.
//
// A record says how a call came to be in a state at a position, and is named by the index of its
// last word. Reading goes backwards, and the word before a record is what led to it:
//
//   shift    [cell]                     the cell of the move table that consumed a token
//   return   [origin, caller, return]   follows the callee's last record, and names the caller's
//   merge    [other]                    the call came here in two ways: this one, and `other`
//   jump     [record]                   stands for a record that lies elsewhere
//
// A call's first shift has nothing before it. While the parse is deterministic there are no merges
// and no jumps. Branches that died stay in the log, where nothing leads to them.
#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime/parse/tables.hpp"
#include "support/buffer.hpp"

namespace grd {

enum class LogIndex : std::uint32_t {};

class Log {
public:
    using Word = std::uint32_t;
    enum class Kind : std::uint8_t { shift, return_, merge, jump };
    static constexpr unsigned kind_bits = 2;
    // A longer log must not be read: its indices may not fit in an operand.
    static constexpr std::size_t max_size = std::size_t{1} << 29U;
    static constexpr std::size_t return_words = 3;

    template <class Operand>
    [[nodiscard]] static Word word(Kind kind, Operand operand) {
        return (static_cast<Word>(operand) << kind_bits) | static_cast<Word>(kind);
    }
    [[nodiscard]] static Kind kind_of(Word word) {
        return static_cast<Kind>(word & ((1U << kind_bits) - 1));
    }
    template <class Operand>
    [[nodiscard]] static Operand operand_of(Word word) {
        return static_cast<Operand>(word >> kind_bits);
    }

    // Writing. The first word stands for the start of the parse, before any transition.

    static constexpr LogIndex start{0};
    void restart() {
        words_.clear();
        words_.push_back(word(Kind::jump, start));
    }
    void release_memory() {
        words_.clear();
        words_.trim(scratch_bytes);
    }
    [[nodiscard]] std::size_t size() const { return words_.size(); }

    void continue_from(LogIndex record) {
        if (record != last()) words_.push_back(word(Kind::jump, record));
    }
    LogIndex add_first_shift(Cell cell) {
        words_.push_back(word(Kind::shift, cell));
        return last();
    }
    LogIndex add_shift(LogIndex from, Cell cell) {
        continue_from(from);
        return add_first_shift(cell);
    }
    LogIndex add_return(LogIndex callee, Position origin, LogIndex caller, ReturnId id) {
        continue_from(callee);
        return add_return(origin, caller, id);
    }
    LogIndex add_merge(LogIndex one, LogIndex other) {
        continue_from(one);
        words_.push_back(word(Kind::merge, other));
        return last();
    }

    // For a run of steps in which each follows the one before. If it is not on, it is no code.
    template <bool IsOn>
    class Appender {
    public:
        Appender([[maybe_unused]] Log* log, [[maybe_unused]] LogIndex from) : log_(log) {
            if constexpr (IsOn) log->continue_from(from);
        }
        void shift([[maybe_unused]] Cell cell) {
            if constexpr (IsOn) log_->add_first_shift(cell);
        }
        void add_return([[maybe_unused]] Position origin, [[maybe_unused]] LogIndex caller,
                        [[maybe_unused]] ReturnId id) {
            if constexpr (IsOn) log_->add_return(origin, caller, id);
        }
        [[nodiscard]] LogIndex last() const { return IsOn ? log_->last() : LogIndex{}; }

    private:
        Log* log_;
    };

    // Reading.

    Word operator[](LogIndex record) const { return words_[index_of(record)]; }
    // Of a shift or a merge.
    [[nodiscard]] static LogIndex before(LogIndex record) {
        return static_cast<LogIndex>(index_of(record) - 1);
    }
    // Of a return.
    [[nodiscard]] LogIndex caller_of(LogIndex record) const {
        return static_cast<LogIndex>(words_[index_of(record) - 1]);
    }
    [[nodiscard]] Position origin_of(LogIndex record) const { return words_[index_of(record) - 2]; }
    [[nodiscard]] static LogIndex callee_of(LogIndex record) {
        return static_cast<LogIndex>(index_of(record) - return_words);
    }

    // Gives `take` each shift and return that the record stands for. `pending` is scratch.
    template <class Take>
    void for_each_transition(LogIndex record, Buffer<LogIndex>& pending, const Take& take) const {
        pending.clear();
        while (true) {
            const Word last_word = (*this)[record];
            if (kind_of(last_word) == Kind::jump) {
                record = operand_of<LogIndex>(last_word);
            } else if (kind_of(last_word) == Kind::merge) {
                pending.push_back(operand_of<LogIndex>(last_word));
                record = before(record);
            } else {
                take(record);
                if (pending.empty()) return;
                record = pending.back();
                pending.pop_back();
            }
        }
    }

private:
    LogIndex add_return(Position origin, LogIndex caller, ReturnId id) {
        words_.make_room(return_words);
        Word* const out = words_.end();
        out[0] = origin;
        out[1] = static_cast<Word>(caller);
        out[2] = word(Kind::return_, id);
        words_.set_end(out + return_words);
        return last();
    }
    [[nodiscard]] LogIndex last() const { return static_cast<LogIndex>(words_.size() - 1); }

    Buffer<Word> words_;
};

}  // namespace grd

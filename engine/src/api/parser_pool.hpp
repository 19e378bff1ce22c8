// Tables grow as they are used, so each parse borrows a parser of its own. That keeps a loaded
// grammar safe to share between threads with no lock on the parsing path, and later parses start
// warm.
#pragma once

#include <exception>
#include <list>
#include <mutex>

#include "runtime/tree/table_parser.hpp"
#include "text/limits.hpp"

namespace grd {

class ParserPool {
public:
    ParserPool(const Network& network, Returns returns, const Limits& limits)
        : network_(network),
          returns_(returns),
          limits_{limits.table_megabytes, {limits.forest_steps, limits.tree_nodes}} {}

    class Loan {
    public:
        // The meter, if there is one, must outlive the loan.
        Loan(const ParserPool& pool, Meter* meter) : pool_(pool) {
            {
                const std::scoped_lock lock(pool.mutex_);
                if (pool.idle_.empty())
                    pool.idle_.emplace_back(pool.network_, pool.returns_, Decisions::kept,
                                            pool.limits_);
                held_.splice(held_.end(), pool.idle_, pool.idle_.begin());
            }
            parser().begin(meter);
        }
        Loan(const Loan&) = delete;
        Loan& operator=(const Loan&) = delete;
        // Tables that an exception interrupted may be half written, and are dropped.
        ~Loan() {
            if (std::uncaught_exceptions() > exceptions_) return;
            parser().end();
            const std::scoped_lock lock(pool_.mutex_);
            pool_.idle_.splice(pool_.idle_.begin(), held_);
        }

        [[nodiscard]] TableParser& parser() { return held_.front(); }
        [[nodiscard]] Tables& tables() { return parser().tables(); }

    private:
        const ParserPool& pool_;
        std::list<TableParser> held_;
        int exceptions_ = std::uncaught_exceptions();
    };

private:
    const Network& network_;
    Returns returns_;
    ParserLimits limits_;
    mutable std::mutex mutex_;
    mutable std::list<TableParser> idle_;
};

}  // namespace grd

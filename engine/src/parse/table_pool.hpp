// Tables grow as they are used, so each parse borrows a set of its own. That keeps a loaded grammar
// safe to share between threads with no lock on the parsing path, and later parses start warm.
#pragma once

#include <exception>
#include <list>
#include <mutex>

#include "runtime/parse/tables.hpp"

namespace grd {

class TablePool {
public:
    TablePool(const Network& network, Returns returns, const Limit& megabytes)
        : network_(network), returns_(returns), megabytes_(megabytes) {}

    class Loan {
    public:
        // The meter, if there is one, must outlive the loan.
        Loan(const TablePool& pool, Meter* meter) : pool_(pool) {
            const std::scoped_lock lock(pool.mutex_);
            if (pool.idle_.empty())
                pool.idle_.emplace_back(pool.network_, pool.returns_, pool.megabytes_);
            held_.splice(held_.end(), pool.idle_, pool.idle_.begin());
            tables().set_meter(meter);
        }
        Loan(const Loan&) = delete;
        Loan& operator=(const Loan&) = delete;
        // Tables that an exception interrupted may be half written, and are dropped.
        ~Loan() {
            if (std::uncaught_exceptions() > exceptions_) return;
            const std::scoped_lock lock(pool_.mutex_);
            pool_.idle_.splice(pool_.idle_.begin(), held_);
        }

        [[nodiscard]] Tables& tables() { return held_.front(); }

    private:
        const TablePool& pool_;
        std::list<Tables> held_;
        int exceptions_ = std::uncaught_exceptions();
    };

private:
    const Network& network_;
    Returns returns_;
    Limit megabytes_;
    mutable std::mutex mutex_;
    mutable std::list<Tables> idle_;
};

}  // namespace grd

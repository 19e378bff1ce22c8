// Collecting diagnostics, and stopping with them.
#pragma once

#include <grd/diagnostic.hpp>

#include <algorithm>
#include <exception>
#include <string>
#include <utility>
#include <vector>

namespace grd {

using Diagnostics = std::vector<Diagnostic>;

[[nodiscard]] inline bool has_errors(const Diagnostics& diagnostics) {
    return std::ranges::any_of(diagnostics,
                               [](const Diagnostic& d) { return d.severity == Severity::error; });
}

// Work cannot go on: an unreadable file, a faulty grammar. The public API turns it into a value.
class Failure : public std::exception {
public:
    explicit Failure(Diagnostics diagnostics) : diagnostics_(std::move(diagnostics)) {}
    Failure(std::string name, std::string message, Location location = {})
        : diagnostics_{
              {Severity::error, std::move(name), std::move(message), std::move(location)}} {}

    [[nodiscard]] const Diagnostics& diagnostics() const { return diagnostics_; }
    [[nodiscard]] const char* what() const noexcept override {
        return diagnostics_.front().message.c_str();
    }

private:
    Diagnostics diagnostics_;
};

}  // namespace grd

#include "runtime/recover/lexicaliser.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace grd {
namespace {

class Lexicaliser {
public:
    Lexicaliser(GssParser& parser, Rescanner& scanner, Checkpoint from)
        : parser_(parser), scanner_(scanner) {
        alive_.push_back({std::move(from)});
    }

    Lexicalisations run_to_the_end(const Limit& readings) {
        while (lowest_offset() != past_the_end) {
            if (alive_.size() == 1) run_alone(alive_[0]);
            advance();
            readings.check(alive_.size());
        }
        if (alive_.empty()) {
            scan_the_rest();
        } else {
            found_.finish(alive_[0].last, std::nullopt, true);
        }
        return std::move(found_);
    }

    ScannedToken choose_first_token() {
        constexpr std::size_t most_steps = 4000;
        const auto has_other_first = [&](const Path& path) {
            return path.first != alive_[0].first;
        };
        for (std::size_t steps = 0; !alive_.empty() && steps < most_steps; steps += alive_.size()) {
            if (lowest_offset() == past_the_end) break;
            advance();
            if (!alive_.empty() && alive_[0].first != undecided &&
                std::none_of(alive_.begin(), alive_.end(), has_other_first))
                break;
        }
        const std::size_t first = alive_.empty() ? failure_.path.first : alive_[0].first;
        return first == undecided ? failure_.token : firsts_[first];
    }

private:
    static constexpr std::size_t undecided = unbounded;
    static constexpr std::uint32_t past_the_end = unbounded;  // in place of an offset

    // One reading of the input so far.
    struct Path {
        Checkpoint at;
        StepId last = StepId::start;
        std::size_t first = undecided;  // its first token, in `firsts_`
    };
    struct Refusal {
        Path path;
        ScannedToken token;
        bool is_known = false;
    };

    [[nodiscard]] std::uint32_t lowest_offset() const {
        std::uint32_t lowest = past_the_end;
        for (const Path& path : alive_) lowest = std::min(lowest, path.at.scanner.offset);
        return lowest;
    }

    // Returns false if the parser cannot take the token. `to` may be `from`.
    bool take(const Path& from, const ScannedToken& token, Path& to) {
        if (token.kind != no_id<TokenId>) {
            parser_.step(from.at.parser, token.kind, stepped_);
            if (stepped_.empty()) return false;
            to.at.parser.swap(stepped_);
        } else if (&to != &from) {
            to.at.parser = from.at.parser;
        }
        to.at.scanner = token.after;
        if (token.kind == end_of_input) to.at = {{}, {past_the_end}};
        to.last = found_.add({token.kind, token.span, from.last});
        to.first = from.first;
        if (to.first == undecided && token.kind != no_id<TokenId>) {
            to.first = firsts_.size();
            firsts_.push_back(token);
        }
        return true;
    }

    // An error is blamed on the ordinary token, if there is one.
    [[nodiscard]] ScannedToken token_to_blame(const ScanState& state) {
        ScannedToken ordinary = scanner_.next(state);
        if (!ordinary.error) return ordinary;
        scanner_.find_readings(state, [](TokenId /*token*/) { return true; }, readings_);
        return readings_[0].kind == no_id<TokenId> ? ordinary : readings_[0];
    }

    void note_refusal(Path path) {
        ScannedToken token = token_to_blame(path.at.scanner);
        const auto progress = [](const ScannedToken& refused) {
            return std::pair(refused.span.begin, refused.kind == end_of_input);
        };
        if (!failure_.is_known || progress(token) > progress(failure_.token))
            failure_ = {std::move(path), std::move(token), true};
    }

    void find_readings(const Path& path) {
        scanner_.find_readings(
            path.at.scanner,
            [&](TokenId token) {
                parser_.step(path.at.parser, token, stepped_);
                return !stepped_.empty();
            },
            readings_);
    }

    void branch(Path& path, std::vector<Path>& next) {
        const std::size_t before = next.size();
        for (const ScannedToken& token : readings_) {
            if (Path child; take(path, token, child)) next.push_back(std::move(child));
        }
        if (next.size() == before) note_refusal(std::move(path));
    }

    // For as long as the reading has one stack, and no soft token could begin.
    void run_alone(Path& path) {
        if (path.at.parser.size() != 1) return;
        for (std::size_t count = 0;; ++count) {
            const ScannedToken token = scanner_.next(path.at.scanner);
            if (scanner_.has_passed_soft_start() || token.kind == end_of_input || token.error ||
                !parser_.step_alone(path.at.parser[0], token.kind)) {
                spend_on_scanning(parser_.tables().meter(), count);
                return;
            }
            path.at.scanner = token.after;
            path.last = found_.add({token.kind, token.span, path.last});
        }
    }

    void advance() {
        next_.clear();
        if (alive_.size() == 1) {
            find_readings(alive_[0]);
            if (readings_.size() == 1 && take(alive_[0], readings_[0], alive_[0])) return;
            branch(alive_[0], next_);
        } else {
            const std::uint32_t lowest = lowest_offset();
            for (Path& path : alive_) {
                if (path.at.scanner.offset > lowest) {
                    next_.push_back(std::move(path));
                } else {
                    find_readings(path);
                    branch(path, next_);
                }
            }
        }
        keep_different();
    }

    void keep_different() {
        const auto is_before = [](const Checkpoint* one, const Checkpoint* other) {
            return *one < *other;
        };
        std::map<const Checkpoint*, StepId, decltype(is_before)> kept(is_before);
        alive_.clear();
        alive_.reserve(next_.size());
        for (Path& path : next_) {
            if (const auto same = kept.find(&path.at); same != kept.end()) {
                found_.join(same->second, path.last);
            } else {
                alive_.push_back(std::move(path));
                kept.emplace(&alive_.back().at, alive_.back().last);
            }
        }
    }

    // Past the error, no parser says which reading is meant.
    void scan_the_rest() {
        StepId last = failure_.path.last;
        for (ScannedToken token = failure_.token;; token = token_to_blame(token.after)) {
            last = found_.add({token.kind, token.span, last});
            if (token.kind != end_of_input && !token.error) continue;
            found_.finish(last, token.error ? std::optional(*token.error) : std::nullopt, false);
            return;
        }
    }

    GssParser& parser_;
    Rescanner& scanner_;
    Lexicalisations found_;
    std::vector<Path> alive_;
    std::vector<Path> next_;
    std::vector<ScannedToken> readings_;
    std::vector<ScannedToken> firsts_;
    Configuration stepped_;
    Refusal failure_;  // the furthest
};

}  // namespace

Lexicalisations lexicalise(GssParser& parser, Rescanner& scanner, const Limit& readings) {
    return Lexicaliser(parser, scanner, {GssParser::start(), {}}).run_to_the_end(readings);
}

ScannedToken best_next_token(GssParser& parser, Rescanner& scanner, const Checkpoint& from) {
    if (!scanner.has_soft_tokens()) return scanner.next(from.scanner);
    return Lexicaliser(parser, scanner, from).choose_first_token();
}

}  // namespace grd

// DESCRIBE: goes down from the items at an error to the tokens, and stops at whatever has a
// description.
class Wording {
public:
    explicit Wording(const Expected& expected) : expected_(expected) {}

    std::vector<std::string> words(std::vector<Index> resumed, bool is_at_start) {
        if (is_at_start) enter(start_rule);
        visit(places, std::size(places), resumed);
        visit(steps, std::size(steps), entered_);
        std::vector<std::string> words;
        const auto add_once = [&](std::string_view word) {
            if (std::find(words.begin(), words.end(), word) == words.end())
                words.emplace_back(word);
        };
        for (std::size_t number = 1; number < std::size(descriptions); ++number) {
            if (said_[number]) add_once(descriptions[number]);
        }
        Expected listed;
        for (Word token = 0; token < tok_none; ++token) {
            if (expected_.has(token) && (plain_.has(token) || !described_.has(token)))
                listed.add(static_cast<Token>(token));
        }
        for (const std::string& word : listed.names(token_words)) add_once(word);
        return words;
    }

private:
    void add(Word set, Word description) {
        for (Word token = 0; token < tok_none; ++token) {
            const auto symbol = static_cast<Symbol>(token);
            if (!expected_.has(token) || !in(&symbol, set)) continue;
            (description == 0 ? plain_ : described_).add(static_cast<Token>(token));
            said_[description] = true;
        }
    }

    void enter(Word number) {
        const Rule& rule = rules[number];
        rule.description == 0 ? entered_.push_back(rule.first_step)
                              : add(rule.first, rule.description);
    }

    void visit(const Place* graph, std::size_t size, std::vector<Index>& pending) {
        for (std::vector<bool> seen(size); !pending.empty();) {
            const Index at = pending.back();
            pending.pop_back();
            const Place& place = graph[at];
            if (seen[at] || place.kind == Place::finish) continue;
            seen[at] = true;
            if (place.kind == Place::token) {
                add(place.set, place.other);
            } else if (place.kind == Place::call || place.kind == Place::enter ||
                       place.kind == Place::tail) {
                enter(place.operand);
                if (rules[place.operand].nullable)
                    pending.push_back(place.kind == Place::call ? place.next : place.other);
            } else {
                pending.push_back(place.next);
                if (place.kind == Place::fork) pending.push_back(place.other);
            }
        }
    }

    const Expected& expected_;
    Expected plain_;
    Expected described_;
    bool said_[std::size(descriptions)] = {};
    std::vector<Index> entered_;  // steps
};

// This grammar has no DESCRIBE, so messages list tokens.
struct Wording {
    explicit Wording(const Expected& /*expected*/) {}
    static std::vector<std::string> words(const std::vector<Index>& /*resumed*/,
                                          bool /*is_at_start*/) {
        return {};
    }
};

// Modes, indentation and tokens that contain themselves are scanned from tables.
class Scanner {
public:
    explicit Scanner(const Input& input)
        : tokens_(scan_with_tables(input, grd::Keep::kinds_and_spans)) {}

    Token next() {
        if (next_ <= tokens_.count()) span_ = tokens_.span_at(next_++);
        return static_cast<Token>(tokens_.kinds[next_ - 1]);
    }

    // Of the latest token.
    std::size_t begin() const { return span_.begin; }
    std::size_t end() const { return span_.end; }
    // Why there is no token, if more is known than that none starts here.
    std::string fault() const { return tokens_.fault_at(next_ - 1); }

private:
    grd::Tokens tokens_;
    Position next_ = 0;
    grd::Span span_;
};

// Gives out the tokens of a scan that is over, as a Scanner would.
class TokenList {
public:
    explicit TokenList(const grd::Tokens& tokens) : tokens_(tokens) {}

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
    const grd::Tokens& tokens_;
    Position next_ = 0;
    grd::Span span_;
};

// Modes, indentation, gaps and tokens that are not regular are scanned from tables.
inline grd::Tokens scan_all(const Input& input, grd::Keep keep) {
    return scan_with_tables(input, keep);
}

class Scanner : private grd::Tokens, public TokenList {
public:
    explicit Scanner(const Input& input)
        : grd::Tokens(scan_all(input, grd::Keep::kinds_and_spans)),
          TokenList(static_cast<const grd::Tokens&>(*this)) {}
    Scanner(const Scanner&) = delete;
    Scanner& operator=(const Scanner&) = delete;
};

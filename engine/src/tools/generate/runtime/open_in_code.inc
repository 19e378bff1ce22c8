inline OpenToken open_token(const Input& input, std::size_t begin, std::size_t /*end*/,
                            const Expected& /*expected*/) {
    Scanner scanner(input);
    scanner.move_to(begin);
    scanner.next();
    return {scanner.begin() == begin ? scanner.left_open() : nullptr, scanner.failed_until()};
}

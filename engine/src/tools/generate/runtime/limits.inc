void grd::Limit::exceeded() const {
    throw detail::Stop{
        0, "the parse needs more than " + std::to_string(most) + " " + std::string(unit)};
}

constexpr grd::Limit table_limit{"", "megabytes of tables", 1000};

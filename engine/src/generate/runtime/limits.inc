void grd::Limit::exceeded() const {
    throw detail::Stop{
        0, "the parse needs more than " + std::to_string(most) + " " + std::string(unit)};
}

constexpr grd::Limit table_limit{"", "megabytes of tables", 1000};
constexpr grd::Limit forest_limit{"", "steps at one position", 50000000};

// Tables grow as they are used, and are kept for the next input.
class LazyTables {
public:
    explicit LazyTables(const std::uint32_t* packed) : packed_(packed) {}

    // Tables that an exception interrupts may be half written, and are not put back.
    template <class Work>
    auto use(const Work& work) {
        if (!network_) network_ = grd::unpacked<grd::Network>(packed_);
        std::unique_ptr<grd::Tables> tables = std::move(tables_);
        if (!tables)
            tables = std::make_unique<grd::Tables>(*network_, grd::Returns::filtered, table_limit);
        auto result = work(*tables);
        tables_ = std::move(tables);
        return result;
    }

private:
    const std::uint32_t* packed_;
    std::optional<grd::Network> network_;
    std::unique_ptr<grd::Tables> tables_;
};

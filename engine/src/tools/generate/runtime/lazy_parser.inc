constexpr grd::Limit node_limit{"", "nodes", 0xFFFFFF00};
constexpr grd::ParserLimits parser_limits{table_limit,
                                          {{"", "steps at one position", 50000000}, node_limit}};

// Its tables grow as they are used, and are kept for the next input.
class LazyParser {
public:
    LazyParser(const std::uint32_t* packed, grd::Decisions decisions)
        : packed_(packed), decisions_(decisions) {}

    // Tables that an exception interrupts may be half written, and are not put back.
    template <class Work>
    auto use(const Work& work) {
        if (!network_) network_ = grd::unpacked<grd::Network>(packed_);
        std::unique_ptr<grd::TableParser> parser = std::move(parser_);
        if (!parser) {
            parser = std::make_unique<grd::TableParser>(*network_, grd::Returns::filtered,
                                                        decisions_, parser_limits);
        }
        parser->begin(nullptr);
        auto result = work(*parser);
        parser->end();
        parser_ = std::move(parser);
        return result;
    }

private:
    const std::uint32_t* packed_;
    grd::Decisions decisions_;
    std::optional<grd::Network> network_;
    std::unique_ptr<grd::TableParser> parser_;
};

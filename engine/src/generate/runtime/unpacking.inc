// Reads the numbers of `packed_network` back, in the order in which they were written.
class Unpacker {
public:
    template <class... Fields>
    void read(Fields&... fields) {
        ((fields = static_cast<Fields>(*next_++)), ...);
    }
    std::uint32_t count() { return *next_++; }

private:
    const std::uint32_t* next_ = packed_network;
};

inline grd::Network make_network() {
    grd::Network network;
    Unpacker in;
    in.read(network.start, network.no_token);
    for (std::uint32_t left = in.count(); left > 0; --left) {
        grd::Routine r;
        in.read(r.start, r.is_rule, r.nullable, r.rounds_can_be_empty, r.endless, r.has_corners,
                r.cycle, r.min, r.max, r.first, r.follow);
        network.routines.add(r);
    }
    for (std::uint32_t left = in.count(); left > 0; --left) {
        grd::Point p;
        in.read(p.kind, p.joins, p.is_corner, p.next, p.routine, p.tokens, p.first_way,
                p.way_count);
        network.points.add(p);
    }
    network.ways.resize(in.count());
    for (grd::Way& way : network.ways) in.read(way.to, way.next_tokens, way.decision);
    for (std::uint32_t left = in.count(); left > 0; --left) {
        const std::uint64_t high = in.count();
        network.set_words.push_back((high << 32U) | in.count());
    }
    return network;
}

inline const grd::Network& the_tree_network() {
    static const auto network = grd::unpacked<grd::Network>(tree_network);
    return network;
}

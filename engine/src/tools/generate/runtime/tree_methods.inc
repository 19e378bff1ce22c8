void detail::lacks_field(Field field) {
    throw std::out_of_range("this node has no " + std::string(name_of(field)));
}

void detail::visits_too_deep(std::size_t max_depth) {
    throw std::length_error("the tree is more than " + std::to_string(max_depth) +
                            " nodes deep, which is the visitor's limit");
}

LineAndColumn View::begin_place() const {
    return detail::place_at(tree_->input, tree_->indexes_.of_input().places, node_->begin);
}

LineAndColumn View::end_place() const {
    return detail::place_at(tree_->input, tree_->indexes_.of_input().places, node_->end);
}

std::optional<View> View::parent() const {
    const std::vector<Node>& nodes = tree_->nodes;
    if (node_ == &nodes.back()) return std::nullopt;
    const std::vector<std::uint32_t>& parents = tree_->indexes_.parents.get([&] {
        std::vector<std::uint32_t> found(nodes.size());
        for (std::uint32_t index = 0; index < nodes.size(); ++index)
            std::fill_n(found.data() + nodes[index].first_child, nodes[index].child_count, index);
        return found;
    });
    return View(*tree_, nodes[parents[static_cast<std::size_t>(node_ - nodes.data())]]);
}

Run<Skipped> Tree::skipped() const {
    const std::vector<Skipped>& all = indexes_.of_input().skipped.get([&] {
        const detail::Input text(input);
        return detail::as_skipped(text, detail::skipped_pieces(text));
    });
    return {all.data(), all.size()};
}

namespace detail {

inline const Skipped* first_from(Run<Skipped> all, std::size_t offset) {
    return std::partition_point(all.begin(), all.end(),
                                [&](const Skipped& piece) { return piece.begin_offset < offset; });
}

}  // namespace detail

Run<Skipped> View::skipped_before() const {
    if (node_->begin == node_->end) return {};
    const Run<Skipped> all = tree_->skipped();
    Run<Skipped> run{detail::first_from(all, node_->begin), 0};
    for (std::size_t at = node_->begin;
         run.first != all.begin() && run.first[-1].begin_offset + run.first[-1].text.size() == at;
         ++run.count)
        at = (--run.first)->begin_offset;
    return run;
}

Run<Skipped> View::skipped_after() const {
    if (node_->begin == node_->end) return {};
    const Run<Skipped> all = tree_->skipped();
    Run<Skipped> run{detail::first_from(all, node_->end), 0};
    for (std::size_t at = node_->end; run.end() != all.end() && run.end()->begin_offset == at;
         ++run.count)
        at += run.end()->text.size();
    return run;
}

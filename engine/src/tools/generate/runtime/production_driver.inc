inline Result<Tree> build_tree(const Input& input, Planner& plan, const Options& options) {
    Result<Tree> result;
    const std::optional<Error> stopped = attempt(input, plan, options, [&] {
        result = plan.build_tree(input, options.max_depth);
        return std::optional<Error>();
    });
    if (stopped) result.error = stopped;
    return result;
}

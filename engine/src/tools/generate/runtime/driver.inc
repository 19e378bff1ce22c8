template <class Plan>
void descend(const Input& input, Plan& plan, const Options& options) {
    Descent<Reader<Job::recognise, Plan>>{{input, plan, options.max_depth}}.parse();
}

// Once more for each token to be tried at the error, noting those that are passed over.
template <class Plan>
Expected expected_at(const Input& input, Plan& plan, const Options& options, const Stop& stop) {
    Expected expected;
    const auto goes_on_with = [&](Token token) {
        Descent<Reader<Job::explain, Plan>> descent{
            {input, plan, options.max_depth, stop.at, token}};
        try {
            descent.parse();
        } catch (const Stop& again) {
            if (token == tok_none) expected = descent.in_.expected;
            return again.at > stop.at;
        }
        return true;
    };
    goes_on_with(tok_none);
    expected.drop_barred(goes_on_with);
    return expected;
}

template <class Plan>
Result<Tree> build_tree(const Input& input, Plan& plan, const Options& options) {
    Result<Tree> result;
    if constexpr (Plan::builds_trees) {
        std::optional<Result<Tree>> built;
        result.error = attempt(input, plan, options, [&]() -> std::optional<Error> {
            built = plan.build_tree(input, options.max_depth);
            return std::nullopt;
        });
        if (result.error) return result;
        if (built) return std::move(*built);
    }
    if (Plan::plans) result.error = recognise(input, plan, options, true);
    if (result.error) return result;
    result.error = attempt(input, plan, options, [&]() -> std::optional<Error> {
        Descent<Reader<Job::build_tree, Plan>> descent{{input, plan, options.max_depth}};
        descent.parse();
        result.value = {input.bytes(), finished(descent.in_.tree.finish())};
        return std::nullopt;
    });
    return result;
}

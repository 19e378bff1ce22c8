// Runs `work`, and turns a Stop into an Error.
template <class Plan, class Work>
std::optional<Error> attempt(const Input& input, Plan& plan, const Options& options,
                             const Work& work) {
    if (input.bytes().size() >= 0xFFFFFFFF)
        return make_error(input, {0, "the input is larger than 4 GB"}, {});
    try {
        return work();
    } catch (const Stop& stop) {
        if constexpr (!Plan::plans) {
            // Once more, noting the tokens that were passed over at the error.
            Descent<Job::explain, Plan> descent{{input, plan, options.max_depth, stop.at}};
            try {
                if (stop.limit.empty()) descent.parse();
            } catch (const Stop&) {
                return make_error(input, stop, descent.in_.expected);
            }
        }
        return make_error(input, stop, {});
    }
}

// With `keep_choices`, the plan can then guide any number of passes over the rule functions.
template <class Plan>
std::optional<Error> recognise(const Input& input, Plan& plan, const Options& options,
                               [[maybe_unused]] bool keep_choices) {
    return attempt(input, plan, options, [&]() -> std::optional<Error> {
        if constexpr (Plan::plans) {
            return plan.plan(input, options.max_depth, keep_choices);
        } else {
            Descent<Job::recognise, Plan>{{input, plan, options.max_depth}}.parse();
            return std::nullopt;
        }
    });
}

template <class Plan>
Result<Tree> build_tree(const Input& input, Plan& plan, const Options& options) {
    Result<Tree> result;
    if (Plan::plans) result.error = recognise(input, plan, options, true);
    if (result.error) return result;
    result.error = attempt(input, plan, options, [&]() -> std::optional<Error> {
        Descent<Job::build_tree, Plan> descent{{input, plan, options.max_depth}};
        descent.parse();
        result.value = {input.bytes(), descent.in_.tree.finish()};
        return std::nullopt;
    });
    return result;
}

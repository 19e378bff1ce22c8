// Runs `work`, and turns a Stop into an Error.
template <class Plan, class Work>
std::optional<Error> attempt(const Input& input, Plan& plan, const Options& options,
                             const Work& work) {
    if (input.bytes().size() >= 0xFFFFFFFF)
        return make_error(input, {0, "the input is larger than 4 GB"}, {});
    try {
        return work();
    } catch (const Refusal& refusal) {
        return refusal.error;
    } catch (const BadValue& bad) {
        Error error = make_error(input, {bad.at, ""}, {});
        error.message = bad.message;
        return error;
    } catch (const Stop& stop) {
        if constexpr (!Plan::plans) {
            // Once more for each token to be tried at the error, noting those that are passed over.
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
            if (stop.limit.empty()) {
                goes_on_with(tok_none);
                expected.drop_barred(goes_on_with);
                return make_error(input, stop, expected);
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
            return plan.plan(input, keep_choices);
        } else {
            Descent<Reader<Job::recognise, Plan>>{{input, plan, options.max_depth}}.parse();
            return std::nullopt;
        }
    });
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

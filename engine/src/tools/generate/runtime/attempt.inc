// Only a parser with no planner has these two.
template <class Plan>
void descend(const Input& input, Plan& plan, const Options& options);
template <class Plan>
Expected expected_at(const Input& input, Plan& plan, const Options& options, const Stop& stop);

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
            if (stop.limit.empty())
                return make_error(input, stop, expected_at(input, plan, options, stop));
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
            return plan.plan(input, keep_choices, options.max_depth);
        } else {
            descend(input, plan, options);
            return std::nullopt;
        }
    });
}

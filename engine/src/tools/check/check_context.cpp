#include "tools/check/check_context.hpp"

#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {

CheckContext::CheckContext(const Analysis& examined, const Limits& limits)
    : analysis(examined),
      graph(examined.graph),
      flat(examined.flattened(FlatGrammar::Loops::for_left_recursion)),
      survey(graph, limits),
      anywhere(flat, Contexts::Measure::before),
      blockers(find_blockers(examined)) {}

const Contexts& CheckContext::followed_by(TokenId token) {
    return followed_by_.try_emplace(token, anywhere, token).first->second;
}

std::string CheckContext::shown(const Sentence& tokens) const {
    constexpr std::ptrdiff_t kept_at_each_end = 20;
    if (tokens.empty()) return "(nothing)";
    if (std::ssize(tokens) <= 2 * kept_at_each_end) return printable(survey.text_of(tokens));
    return shown(Sentence(tokens.begin(), tokens.begin() + kept_at_each_end)) + " ... " +
           shown(Sentence(tokens.end() - kept_at_each_end, tokens.end()));
}

std::string CheckContext::shown(const TokenSet& tokens) const {
    constexpr std::size_t most_shown = 6;
    std::vector<std::string> names = tokens.names(graph);
    if (tokens.contains(end_of_input)) names.back() = "the end of the input";
    return listed(std::move(names), "or", most_shown);
}

}  // namespace grd

#include "commands/session.hpp"
#include "diagrams/diagrams.hpp"

namespace grdp {
namespace {

class DrawCommand final : public Command {
public:
    Description describe() override {
        return {"draw",
                "Draw the grammar: railroad diagrams, transition diagrams or its graphs",
                "  grdp draw json.bnf -o json.html\n"
                "  grdp draw json.bnf --rule object -o object.svg\n"
                "  grdp draw expr.bnf --view transitions --simplify -o expr.dot",
                {"svg", "html", "dot", "vcg"},
                false,
                {{"--view",
                  &view_,
                  "The default is railroad, or graph as DOT or VCG",
                  {"railroad", "transitions", "graph", "deriving"}},
                 {"--rule", &rule_, "Draw only this rule"},
                 {"--simplify", &simplify_, "Simplify the transition diagrams"}}};
    }

    Exit run(Session& session) override {
        const bool is_railroad_format = session.format() == "svg" || session.format() == "html";
        if (view_.empty())
            view_ = simplify_ ? "transitions" : is_railroad_format ? "railroad" : "graph";
        if (simplify_ && view_ != "transitions")
            throw grd::Failure("usage", "--simplify is for --view transitions");
        if (view_ == "railroad" ? !is_railroad_format : session.format() == "html")
            throw grd::Failure("usage",
                               "railroad diagrams are written as svg or html, and the other views "
                               "as svg, dot or vcg");
        const grd::Language& language = session.load_grammar_and_warn();
        const grd::GrammarGraph& graph = language.written_graph();
        grd::OnlyRule only;
        if (!rule_.empty()) only = grd::rule_named(graph, rule_);
        if (view_ == "transitions") {
            session.write(grd::transition_diagrams(
                graph, only, simplify_ ? grd::Transitions::simplified : grd::Transitions::plain));
        } else if (view_ == "graph") {
            session.write(grd::grammar_graph(language.written_analysis(), only));
        } else if (view_ == "deriving") {
            session.write(grd::deriving_graphs(graph, only));
        } else if (session.format() == "html") {
            grd::write_railroad_as_page(graph, only, session.output());
        } else {
            grd::write_railroad_as_svg(graph, only, session.output());
        }
        return Exit::yes;
    }

private:
    std::string view_;
    std::string rule_;
    bool simplify_ = false;
};

}  // namespace

std::unique_ptr<Command> make_draw_command() {
    return std::make_unique<DrawCommand>();
}

}  // namespace grdp

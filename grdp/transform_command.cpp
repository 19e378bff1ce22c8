#include "session.hpp"
#include "transform/transform.hpp"

namespace grdp {
namespace {

class TransformCommand final : public Command {
public:
    Description describe() override {
        return {"transform",
                "Print an equivalent grammar",
                "  grdp transform draft.bnf --remove-left-recursion --left-factor -o better.bnf\n"
                "  grdp transform draft.bnf --reduce --to-bnf",
                {"text"},
                false,
                {{"--reduce", &rewrites_.reduce,
                  "Remove the rules and alternates that no sentence uses"},
                 {"--remove-left-recursion", &rewrites_.remove_left_recursion,
                  "Direct, indirect, hidden and cyclic"},
                 {"--left-factor", &rewrites_.left_factor,
                  "Let alternates share their common beginnings"},
                 {"--to-bnf", &rewrites_.to_bnf, "Replace brackets and postfix operators by rules"},
                 {"--to", &notation_, "The notation to write", {"bnf"}}}};
    }

    Exit run(Session& session) override {
        grd::Diagnostics notes;
        const grd::Language& language = session.load_grammar(notes);
        session.output() << grd::transform(language.graph(), rewrites_, language.limits(), notes);
        session.output().flush();
        session.log().phase("transformed the grammar");
        session.terminal().show(notes);
        return Exit::yes;
    }

private:
    grd::Rewrites rewrites_;
    std::string notation_;
};

}  // namespace

std::unique_ptr<Command> make_transform_command() {
    return std::make_unique<TransformCommand>();
}

}  // namespace grdp

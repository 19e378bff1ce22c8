#include <array>
#include <new>

#include "session.hpp"

namespace grdp {
namespace {

Exit run(int count, char** arguments) {
    const std::array commands{make_parse_command(),     make_match_command(),
                              make_trace_command(),     make_check_command(),
                              make_transform_command(), make_generate_command()};
    const Invocation invocation = read_arguments(count, arguments, commands);
    if (invocation.command == nullptr) return invocation.exit;
    const Terminal terminal(invocation.options.color);
    try {
        Session session(invocation.options, terminal);
        const Exit exit = invocation.command->run(session);
        session.finish();
        return exit;
    } catch (const grd::Failure& failure) {
        terminal.show(failure.diagnostics());
        return Exit::cannot_run;
    } catch (const grd::LimitError& limit) {
        terminal.show(grd::Severity::error, limit.what());
    } catch (const std::bad_alloc&) {
        terminal.show(grd::Severity::error, "ran out of memory");
    }
    return Exit::limit;
}

}  // namespace
}  // namespace grdp

int main(int argc, char** argv) {
    return static_cast<int>(grdp::run(argc, argv));
}

#include <array>
#include <new>

#include "session.hpp"

namespace grdp {
namespace {

Exit run_once(const Invocation& invocation, const Terminal& terminal, Watch* watch) {
    try {
        Session session(invocation.options, terminal, watch);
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

Exit run(int count, char** arguments) {
    const std::array commands{
        make_parse_command(), make_scan_command(),      make_match_command(),
        make_trace_command(), make_check_command(),     make_table_command(),
        make_draw_command(),  make_sample_command(),    make_compare_command(),
        make_test_command(),  make_transform_command(), make_generate_command()};
    const Invocation invocation = read_arguments(count, arguments, commands);
    if (invocation.command == nullptr) return invocation.exit;
    const Terminal terminal(invocation.options.color);
    if (!invocation.options.watch) return run_once(invocation, terminal, nullptr);
    for (Watch watch;;) {
        const Exit exit = run_once(invocation, terminal, &watch);
        terminal.show(grd::Severity::note, "exit " + std::to_string(static_cast<int>(exit)) +
                                               "; watching for changes, until Ctrl-C");
        terminal.show_apart(
            {.severity = grd::Severity::note, .message = watch.wait() + " has changed"});
    }
}

}  // namespace
}  // namespace grdp

int main(int argc, char** argv) {
    return static_cast<int>(grdp::run(argc, argv));
}

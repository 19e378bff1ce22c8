// In place of the rest of this folder, where its packages were not found.
#include "play/playground.hpp"

namespace grdp::play {

void run_playground(const Session& /*session*/, const PlaySettings& /*settings*/,
                    const std::function<void(const std::string&)>& /*on_ready*/) {
    throw grd::Failure("left-out",
                       "this grdp was built without the playground; install cpp-httplib and "
                       "CodeMirror 5 (on Debian: apt install libcpp-httplib-dev libjs-codemirror "
                       "pkgconf), and build it again with GRD_PLAYGROUND on");
}

}  // namespace grdp::play

#include "system/memory.hpp"

#include <fmt/format.h>
#include <unistd.h>
#include <fstream>

#include <algorithm>
#include <limits>
#include <string>
#include <utility>

namespace grdp {
namespace {

constexpr unsigned megabyte_bits = 20;

std::size_t number_in(const std::string& path) {
    std::size_t number = 0;
    return std::ifstream(path) >> number ? number : std::numeric_limits<std::size_t>::max();
}

// A line of /proc/self/cgroup is ID:CONTROLLERS:PATH. Inside a container the group is the root.
std::size_t bytes_of_control_group() {
    std::size_t bytes = std::numeric_limits<std::size_t>::max();
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        const bool is_unified = line.starts_with("0::");
        if (!is_unified && line.find(":memory:") == std::string::npos) continue;
        for (const std::string& group : {line.substr(line.find(":/") + 1), std::string()}) {
            bytes = std::min(bytes, number_in(is_unified ? "/sys/fs/cgroup" + group + "/memory.max"
                                                         : "/sys/fs/cgroup/memory" + group +
                                                               "/memory.limit_in_bytes"));
        }
    }
    return bytes;
}

}  // namespace

std::size_t usable_megabytes() {
    const std::size_t machine = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) *
                                static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    return (std::min(machine, bytes_of_control_group()) >> megabyte_bits) * 9 / 10;
}

MemoryCap::MemoryCap([[maybe_unused]] const grd::Limit& megabytes) {
    getrlimit(RLIMIT_DATA, &before_);
#ifndef GRDP_SANITIZED
    // Linux takes a limit of 0 for none.
    const rlimit cap{(rlim_t{megabytes.most} << megabyte_bits) + 1, before_.rlim_max};
    if (megabytes.most < before_.rlim_cur >> megabyte_bits) setrlimit(RLIMIT_DATA, &cap);
#endif
}

MemoryCap::~MemoryCap() {
    setrlimit(RLIMIT_DATA, &before_);
}

std::string out_of_memory(const grd::Limit& megabytes) {
    for (const auto& [resource, flag] : {std::pair(RLIMIT_AS, 'v'), std::pair(RLIMIT_DATA, 'd')}) {
        rlimit given{};
        if (getrlimit(resource, &given) == 0 && given.rlim_cur >> megabyte_bits < megabytes.most)
            return fmt::format(
                "ran out of memory at the system's limit of {} megabytes; raise it with ulimit -{}",
                given.rlim_cur >> megabyte_bits, flag);
    }
    return fmt::format("ran out of memory at the limit of {} megabytes; raise it with --limit {}=N",
                       megabytes.most, megabytes.name);
}

}  // namespace grdp

#include "play/worker.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#include <grd/diagnostic.hpp>

#include <array>
#include <cerrno>
#include <csignal>
#include <stdexcept>
#include <string_view>
#include <system_error>
#include <thread>

#include "text/wording.hpp"

namespace grdp::play {
namespace {

// It leads a group of processes, so that Graphviz ends with it. Its answer is whole if a NUL ends
// it.
[[noreturn]] void be_worker(int server, const std::function<std::string()>& work) noexcept {
    constexpr int channel = STDERR_FILENO + 1;
    setpgid(0, 0);
    dup2(server, channel);
    closefrom(channel + 1);
    try {
        // The server never writes, so this read returns only when the server is gone.
        std::thread([] {
            char byte = 0;
            if (read(channel, &byte, 1) == 0) kill(0, SIGKILL);
        }).detach();
        const std::string answer = work() + '\0';
        for (std::string_view rest = answer; !rest.empty();) {
            const ssize_t count = write(channel, rest.data(), rest.size());
            if (count < 0) break;
            rest.remove_prefix(static_cast<std::size_t>(count));
        }
    } catch (...) {
        _exit(1);
    }
    _exit(0);
}

class Worker {
public:
    Worker(const std::function<std::string()>& work, std::mutex& calm) {
        std::array<int, 2> ends{};
        if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) fail(errno);
        const std::scoped_lock lock(calm);
        id_ = fork();
        const int error = errno;
        if (id_ == 0) be_worker(ends[1], work);
        close(ends[1]);
        channel_ = ends[0];
        if (id_ < 0) {
            close(channel_);
            fail(error);
        }
        setpgid(id_, id_);
    }
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker() {
        kill(-id_, SIGKILL);
        close(channel_);
        waitpid(id_, nullptr, 0);
    }

    // Waits a little while for more of the answer. Returns false if the worker has ended.
    bool receive(std::string& answer) const {
        constexpr int milliseconds = 10;
        pollfd waiting{channel_, POLLIN, 0};
        if (poll(&waiting, 1, milliseconds) <= 0) return true;
        std::array<char, 65'536> block{};
        const ssize_t count = read(channel_, block.data(), block.size());
        if (count > 0) answer.append(block.data(), static_cast<std::size_t>(count));
        return count > 0;
    }

private:
    [[noreturn]] static void fail(int error) {
        throw std::system_error(error, std::generic_category(), "cannot start a process");
    }

    pid_t id_ = 0;
    int channel_ = -1;
};

}  // namespace

std::string run_in_worker(const std::function<std::string()>& work, std::mutex& calm,
                          std::chrono::seconds time, const std::function<bool()>& is_abandoned) {
    const auto deadline = std::chrono::steady_clock::now() + time;
    if (is_abandoned()) throw std::runtime_error("the request was withdrawn");
    const Worker worker(work, calm);
    std::string answer;
    while (!answer.ends_with('\0')) {
        if (!worker.receive(answer))
            throw std::runtime_error("the work ended without an answer; it may lack memory");
        if (is_abandoned()) throw std::runtime_error("the request was withdrawn");
        if (std::chrono::steady_clock::now() > deadline) {
            throw grd::LimitError(
                fmt::format("this passed the limit of {}; raise it with grdp play --seconds N",
                            grd::counted(static_cast<std::size_t>(time.count()), "second")));
        }
    }
    answer.pop_back();
    return answer;
}

}  // namespace grdp::play

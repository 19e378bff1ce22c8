// Any program on the machine, and any site in the user's browser, can connect. So a request needs
// the token, which only the user has seen. The check of Host stops a site whose name has been
// pointed at this machine, and that of Origin a site that has come by the token.
#include "server.hpp"

#include <httplib.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <optional>
#include <random>
#include <stdexcept>
#include <string_view>

namespace grdp::play {
namespace {

constexpr const char* loopback = "127.0.0.1";
constexpr std::size_t max_head_bytes = 32'768;
constexpr std::size_t max_body_bytes = max_request_megabytes << 20U;

// cpp-httplib bounds only a body of a stated length. This bounds the head too, and the time that a
// client may take over its request.
class Connection final : public httplib::Stream {
public:
    explicit Connection(int socket) : socket_(socket) {}

    void allow(std::size_t bytes) { allowed_ = bytes; }
    [[nodiscard]] bool is_abandoned() const {
        char byte = 0;
        return is_ready(POLLIN, 0) && recv(socket_, &byte, 1, MSG_PEEK) <= 0;
    }
    // To close with bytes unread would reset the connection, and the client could lose a refusal.
    void close_gently() {
        shutdown(socket_, SHUT_WR);
        deadline_ = Clock::now() + std::chrono::seconds(1);
        while (is_readable() && recv(socket_, buffer_.data(), buffer_.size(), 0) > 0) {
        }
        close(socket_);
    }

    [[nodiscard]] bool is_readable() const override {
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline_ - Clock::now());
        return left.count() > 0 && is_ready(POLLIN, static_cast<int>(left.count()));
    }
    [[nodiscard]] bool is_writable() const override { return is_ready(POLLOUT, patience_ms); }
    ssize_t read(char* bytes, size_t size) override {
        if (allowed_ == 0) return -1;
        if (unread_.empty()) {
            const ssize_t count =
                is_readable() ? recv(socket_, buffer_.data(), buffer_.size(), 0) : -1;
            if (count <= 0) return count;
            unread_ = {buffer_.data(), static_cast<std::size_t>(count)};
        }
        const std::size_t count = unread_.copy(bytes, std::min(size, allowed_));
        unread_.remove_prefix(count);
        allowed_ -= count;
        return static_cast<ssize_t>(count);
    }
    ssize_t write(const char* bytes, size_t size) override {
        return is_writable() ? send(socket_, bytes, size, MSG_DONTWAIT) : -1;
    }
    void get_remote_ip_and_port(std::string& ip, int& /*port*/) const override { ip = loopback; }
    void get_local_ip_and_port(std::string& ip, int& /*port*/) const override { ip = loopback; }
    [[nodiscard]] socket_t socket() const override { return socket_; }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr int patience_ms = 10'000;

    [[nodiscard]] bool is_ready(short event, int milliseconds) const {
        pollfd waiting{socket_, event, 0};
        return poll(&waiting, 1, milliseconds) > 0;
    }

    int socket_;
    Clock::time_point deadline_ = Clock::now() + std::chrono::milliseconds(patience_ms);
    std::size_t allowed_ = max_head_bytes;
    std::array<char, 65'536> buffer_{};
    std::string_view unread_;
};

// cpp-httplib gives a handler no way to its connection.
thread_local Connection* this_connection = nullptr;

// One request to a connection, so that the body of a refused one is never read as another.
class OneShotServer final : public httplib::Server {
    bool process_and_close_socket(socket_t socket) override {
        Connection connection(socket);
        this_connection = &connection;
        bool is_closed = false;
        const bool is_answered = process_request(connection, true, is_closed, nullptr);
        this_connection = nullptr;
        connection.close_gently();
        return is_answered;
    }
};

std::string random_token() {
    constexpr std::string_view digits = "0123456789abcdef";
    constexpr std::size_t length = 32;
    std::random_device source("/dev/urandom");
    std::string token;
    while (token.size() < length) token += digits[source() % digits.size()];
    return token;
}

// In a time that does not say how much of it is right.
bool is_same_token(const std::string& given, const std::string& token) {
    if (given.size() != token.size()) return false;
    int difference = 0;
    for (std::size_t i = 0; i < token.size(); ++i) difference |= given[i] ^ token[i];
    return difference == 0;
}

std::optional<WebReply> refusal_of(const httplib::Request& request, int port,
                                   const std::string& token) {
    const auto refusal = [](int status, const std::string& reason) {
        return WebReply{"text/plain", reason + "\n", status};
    };
    const std::string host = request.get_header_value("Host");
    const std::string at_port = ":" + std::to_string(port);
    if (request.get_header_value_count("Host") != 1 ||
        (host != loopback + at_port && host != "localhost" + at_port))
        return refusal(403, "this Host is not the playground's");
    if (request.has_header("Origin") && (request.get_header_value_count("Origin") != 1 ||
                                         request.get_header_value("Origin") != "http://" + host))
        return refusal(403, "this Origin is not the playground's");
    if (!is_same_token(request.get_param_value("token"), token))
        return refusal(403, "use the whole address that grdp play printed, with its token");
    if (request.method != "GET" && request.method != "HEAD" && request.method != "POST")
        return refusal(405, "only GET and POST are served");
    // A body that is sent in chunks or compressed could be of any size.
    if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
        (request.method == "POST" && !request.has_header("Content-Length")))
        return refusal(411, "a body must be plain, and have a Content-Length");
    if (std::strtoull(request.get_header_value("Content-Length").c_str(), nullptr, 10) >
        max_body_bytes)
        return refusal(
            413, "a request may have at most " + std::to_string(max_request_megabytes) + " MB");
    // Each range would be a copy of the reply.
    if (request.ranges.size() > 1) return refusal(400, "only one range is served");
    return std::nullopt;
}

void send_reply(WebReply reply, httplib::Response& response) {
    response.status = reply.status;
    // With a charset, cpp-httplib compresses only text/*, which here is small.
    response.set_header("Content-Type", reply.type + "; charset=utf-8");
    response.body = std::move(reply.body);
}

}  // namespace

void serve_locally(int port, const std::function<void(const std::string&)>& on_ready,
                   const std::function<WebReply(const WebRequest&)>& answer) {
    constexpr std::size_t threads = 16;
    const std::string token = random_token();
    OneShotServer server;
    server.new_task_queue = [] { return new httplib::ThreadPool(threads); };
    server.set_tcp_nodelay(true);
    // The default, SO_REUSEPORT, would let another program listen on the same port.
    server.set_socket_options([](socket_t socket) {
        const int yes = 1;
        setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    server.set_default_headers(
        {{"Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
          "img-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
         {"X-Content-Type-Options", "nosniff"},
         {"Cross-Origin-Resource-Policy", "same-origin"},
         {"Referrer-Policy", "same-origin"},
         {"Cache-Control", "no-store"}});
    server.set_pre_routing_handler(
        [&](const httplib::Request& request, httplib::Response& response) {
            if (auto refusal = refusal_of(request, port, token)) {
                send_reply(std::move(*refusal), response);
                return httplib::Server::HandlerResponse::Handled;
            }
            this_connection->allow(max_body_bytes);
            return httplib::Server::HandlerResponse::Unhandled;
        });
    const auto handle = [&](const httplib::Request& request, httplib::Response& response) {
        send_reply(answer({request.method == "POST", request.path, request.body, token,
                           [] { return this_connection->is_abandoned(); }}),
                   response);
    };
    const std::string any_path = "/[-./0-9a-z]{0,40}";
    server.Get(any_path, handle).Post(any_path, handle);

    const int wanted = port;
    if (wanted == 0) port = server.bind_to_any_port(loopback);
    if (wanted == 0 ? port < 0 : !server.bind_to_port(loopback, port)) {
        throw std::runtime_error(wanted == 0 ? "cannot listen on 127.0.0.1"
                                             : "cannot listen on port " + std::to_string(wanted) +
                                                   "; without --port, a free one is chosen");
    }
    on_ready("http://" + std::string(loopback) + ":" + std::to_string(port) + "/?token=" + token);
    server.listen_after_bind();
    throw std::runtime_error("the playground can no longer accept connections");
}

}  // namespace grdp::play

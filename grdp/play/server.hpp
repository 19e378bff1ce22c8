// The playground's HTTP server, and every check on who may use it. Only server.cpp knows
// cpp-httplib.
#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace grdp::play {

inline constexpr std::size_t max_request_megabytes = 16;

struct WebRequest {
    bool is_post = false;  // or else it is a GET
    std::string path;
    std::string body;
    std::string token;
    std::function<bool()> is_abandoned;  // the client has closed the connection
};

struct WebReply {
    std::string type;  // such as "text/html"; it is in UTF-8
    std::string body;
    int status = 200;
};

// Listens on 127.0.0.1, on a free port if `port` is 0, and tells `on_ready` the address with its
// token. `answer` runs on several threads, and only for requests that pass the checks. Throws
// std::runtime_error if it cannot listen, and otherwise never returns.
void serve_locally(int port, const std::function<void(const std::string&)>& on_ready,
                   const std::function<WebReply(const WebRequest&)>& answer);

}  // namespace grdp::play

// A language server without its streams: messages go in and out as text, so that a test or a fuzzer
// needs no process. No message makes it throw.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "lsp/framing.hpp"
#include "lsp/service.hpp"

namespace grdp::lsp {

class Server {
public:
    using Messages = std::vector<std::string>;

    // It serves grammars, or with the path of one, that grammar's language.
    Server(grd::LoadSettings settings, const std::string& grammar);

    // The work on a changed buffer waits for `catch_up`, or for a request, so a run of edits costs
    // one check.
    [[nodiscard]] Messages handle(const Frame& frame);
    // Call it when no message is waiting.
    [[nodiscard]] Messages catch_up();

    [[nodiscard]] bool is_over() const { return is_over_; }
    [[nodiscard]] bool was_shut_down() const { return stage_ == Stage::shut_down; }

private:
    enum class Stage { waiting, running, shut_down };

    void dispatch(const Frame& frame, Value& id, bool& wants_answer);
    [[nodiscard]] Value answer(const std::string& method, const Value& params);
    [[nodiscard]] Value initialize(const Value& params);
    void take_notice(const std::string& method, const Value& params);
    void change(OpenBuffer& buffer, const Value& params) const;
    void publish();
    void send(Value message);
    void ask(const std::string& method, Value params);

    Workspace workspace_;
    std::unique_ptr<Service> service_;
    Stage stage_ = Stage::waiting;
    bool is_over_ = false;
    bool is_behind_ = false;
    std::size_t serial_ = 0;                        // for buffers, their texts, and requests
    std::set<std::string> touched_;                 // URIs that are told even if nothing is new
    std::map<std::string, std::string> published_;  // by URI, as JSON; none is empty
    Messages outbox_;
};

}  // namespace grdp::lsp

#include "lsp/server.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "text/utf8.hpp"

namespace grdp::lsp {
namespace {

// Bytes that are not UTF-8, as a file's name may have, are replaced.
std::string as_message_text(const Value& value) {
    return value.dump(-1, ' ', false, Value::error_handler_t::replace);
}

Value notification(const std::string& method, Value params) {
    return {{"method", method}, {"params", std::move(params)}};
}

// The client lists them in the order of its liking.
std::pair<std::string, CodeUnits> units_among(const Value& offered) {
    for (const Value& name : offered) {
        if (name == "utf-8") return {"utf-8", CodeUnits::utf8};
        if (name == "utf-32") return {"utf-32", CodeUnits::utf32};
        if (name == "utf-16") break;
    }
    return {"utf-16", CodeUnits::utf16};
}

std::optional<std::int64_t> version_in(const Value& params) {
    const Value& version = member(params, "textDocument/version");
    return version.is_number_integer() ? std::optional(version.get<std::int64_t>()) : std::nullopt;
}

}  // namespace

Server::Server(grd::LoadSettings settings, const std::string& grammar)
    : workspace_{std::move(settings)},
      service_(grammar.empty() ? make_grammar_service(workspace_)
                               : make_language_service(workspace_, grammar)) {}

void Server::send(Value message) {
    message["jsonrpc"] = "2.0";
    outbox_.push_back(as_message_text(message));
}

// No answer is of any use, so none is waited for.
void Server::ask(const std::string& method, Value params) {
    Value request{{"id", fmt::format("grdp-{}", ++serial_)}, {"method", method}};
    if (!params.is_null()) request["params"] = std::move(params);
    send(std::move(request));
}

Server::Messages Server::handle(const Frame& frame) {
    Value id;
    bool wants_answer = true;
    const auto refuse = [&](ErrorCode code, const std::string& message) {
        if (wants_answer) {
            send({{"id", id}, {"error", {{"code", static_cast<int>(code)}, {"message", message}}}});
        } else {
            send(notification("window/logMessage", {{"type", 1}, {"message", message}}));
        }
    };
    try {
        const grd::Diagnostics faults = faults_of([&] { dispatch(frame, id, wants_answer); });
        if (!faults.empty()) refuse(ErrorCode::request_failed, faults.front().message);
    } catch (const Refusal& refusal) {
        refuse(refusal.code, refusal.what());
    } catch (const std::exception& error) {
        refuse(ErrorCode::request_failed, error.what());
    }
    return std::exchange(outbox_, {});
}

void Server::dispatch(const Frame& frame, Value& id, bool& wants_answer) {
    if (!frame.fault.empty()) throw Refusal(ErrorCode::parse_error, frame.fault);
    bool is_too_deep = false;
    const Value message = read_message(frame.content, is_too_deep);
    const Value& method = member(message, "method");
    if (method.is_null() && (message.contains("result") || message.contains("error"))) return;
    if (member(message, "id").is_string() || member(message, "id").is_number())
        id = member(message, "id");
    if (is_too_deep)
        throw Refusal(ErrorCode::invalid_request,
                      fmt::format("a message may nest at most {} deep", max_message_nesting));
    if (!method.is_string() || member(message, "jsonrpc") != "2.0" ||
        (message.contains("id") && id.is_null()))
        throw Refusal(ErrorCode::invalid_request,
                      "a message is an object with \"jsonrpc\": \"2.0\" and a method, and its id, "
                      "if it has one, is a number or a string");
    wants_answer = !id.is_null();
    if (wants_answer) {
        send({{"id", id}, {"result", answer(method, member(message, "params"))}});
    } else {
        take_notice(method, member(message, "params"));
    }
}

Value Server::answer(const std::string& method, const Value& params) {
    if (stage_ == Stage::waiting && method == "initialize") return initialize(params);
    if (stage_ == Stage::waiting)
        throw Refusal(ErrorCode::server_not_initialized, "initialize must come first");
    if (stage_ == Stage::shut_down || method == "initialize")
        throw Refusal(ErrorCode::invalid_request, stage_ == Stage::shut_down
                                                      ? "the server has been shut down"
                                                      : "initialize comes only once");
    // Completion is asked for in the middle of typing, and must not wait for a check.
    if (method != "textDocument/completion") publish();
    if (method == "shutdown") {
        stage_ = Stage::shut_down;
        return nullptr;
    }
    if (std::optional<Value> result = service_->answer(method, params)) return std::move(*result);
    throw Refusal(ErrorCode::method_not_found, "there is no method " + grd::clipped(method, 80));
}

Value Server::initialize(const Value& params) {
    if (!params.is_object()) throw Refusal(ErrorCode::invalid_params, "params must be an object");
    const Value& client = member(params, "capabilities");
    const auto [name, units] = units_among(member(client, "general/positionEncodings"));
    const Value& formats = member(client, "textDocument/hover/contentFormat");
    const auto can = [&](std::string_view path) { return member(client, path) == true; };
    workspace_.abilities = {
        .units = units,
        .markdown = std::find(formats.begin(), formats.end(), "markdown") != formats.end(),
        .related_information = can("textDocument/publishDiagnostics/relatedInformation"),
        .versioned_edits = can("workspace/workspaceEdit/documentChanges"),
        .prepares_renames = can("textDocument/rename/prepareSupport"),
        .nested_symbols = can("textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
        .refreshes_tokens = can("workspace/semanticTokens/refreshSupport"),
        .watches_files = can("workspace/didChangeWatchedFiles/dynamicRegistration")};
    for (const Value& folder : member(params, "workspaceFolders")) {
        if (member(folder, "uri").is_string())
            workspace_.folders.push_back(path_of_uri(string_at(folder, "uri")));
    }
    if (workspace_.folders.empty() && member(params, "rootUri").is_string())
        workspace_.folders.push_back(path_of_uri(string_at(params, "rootUri")));

    Value capabilities = service_->capabilities();
    capabilities["positionEncoding"] = name;
    // With whole texts, a message that was refused cannot leave a buffer wrong for good.
    capabilities["textDocumentSync"] = {{"openClose", true}, {"change", 1}, {"save", true}};
    stage_ = Stage::running;
    return {{"capabilities", capabilities},
            {"serverInfo", {{"name", "grdp"}, {"version", GRDP_VERSION}}}};
}

void Server::take_notice(const std::string& method, const Value& params) {
    is_over_ |= method == "exit";
    if (stage_ != Stage::running) return;
    if (method == "initialized" && workspace_.abilities.watches_files) {
        const Value watcher{{"globPattern", "**/*.{bnf,g4,abnf,ebnf,y,yy}"}};
        const Value registration{{"id", "grammars"},
                                 {"method", "workspace/didChangeWatchedFiles"},
                                 {"registerOptions", {{"watchers", Value::array({watcher})}}}};
        ask("client/registerCapability", {{"registrations", Value::array({registration})}});
    }
    if (method == "initialized" || method == "workspace/didChangeWatchedFiles" ||
        method == "textDocument/didSave" || method == "textDocument/didOpen" ||
        method == "textDocument/didClose") {
        service_->look_at_folders_again();
        is_behind_ = true;
    }
    if (method != "textDocument/didOpen" && method != "textDocument/didChange" &&
        method != "textDocument/didClose")
        return;
    const std::string& uri = string_at(params, "textDocument/uri");
    const std::string path = path_of_uri(uri);
    const std::string identity = identity_of(path);
    if (method == "textDocument/didOpen") {
        const std::string& text = string_at(params, "textDocument/text");
        ++serial_;
        workspace_.buffers[identity] = {uri, path, text, version_in(params), serial_, serial_};
    } else if (const auto open = workspace_.buffers.find(identity);
               open == workspace_.buffers.end()) {
        throw Refusal(ErrorCode::invalid_params, uri + " is not open");
    } else if (method == "textDocument/didClose") {
        workspace_.buffers.erase(open);
    } else {
        change(open->second, params);
        open->second.revision = ++serial_;
    }
    touched_.insert(uri);
    is_behind_ = true;
}

// All of the changes, or none.
void Server::change(OpenBuffer& buffer, const Value& params) const {
    std::string text = buffer.text;
    for (const Value& one : array_at(params, "contentChanges")) {
        const std::string& inserted = string_at(one, "text");
        const grd::Span span =
            member(one, "range").is_null()
                ? grd::Span::between(0, text.size())
                : span_at(member(one, "range"), LineMap(text, workspace_.abilities.units));
        text.replace(span.begin, span.end - span.begin, inserted);
    }
    buffer.text = std::move(text);
    buffer.version = version_in(params);
}

Server::Messages Server::catch_up() {
    try {
        publish();
    } catch (const std::exception& error) {
        send(notification("window/logMessage", {{"type", 1}, {"message", error.what()}}));
    }
    return std::exchange(outbox_, {});
}

void Server::publish() {
    if (!std::exchange(is_behind_, false)) return;
    Findings findings = service_->findings();
    for (const auto& earlier : published_) findings[earlier.first];
    for (const std::string& uri : touched_) findings[uri];
    for (auto& [uri, diagnostics] : findings) {
        const std::string text = diagnostics.empty() ? "" : as_message_text(diagnostics);
        const bool is_new = std::exchange(published_[uri], text) != text;
        if (text.empty()) published_.erase(uri);
        if (!is_new && !touched_.contains(uri)) continue;
        Value params{{"uri", uri},
                     {"diagnostics", text.empty() ? Value::array() : std::move(diagnostics)}};
        const OpenBuffer* buffer = workspace_.buffer_at(path_of_uri(uri));
        if (const auto version = buffer == nullptr ? std::nullopt : buffer->version)
            params["version"] = *version;
        send(notification("textDocument/publishDiagnostics", std::move(params)));
    }
    touched_.clear();
    for (const std::string& complaint : std::exchange(workspace_.complaints, {}))
        send(notification("window/showMessage", {{"type", 1}, {"message", complaint}}));
    if (service_->has_new_tokens() && workspace_.abilities.refreshes_tokens)
        ask("workspace/semanticTokens/refresh", nullptr);
}

}  // namespace grdp::lsp

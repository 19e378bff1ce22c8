// Requests about files are served here. Each question about a draft goes to a worker, which loads
// the grammar anew: so the server has no state that an edit could make stale.
#include "play/playground.hpp"

#include <nlohmann/json.hpp>

#include <mutex>
#include <new>
#include <optional>
#include <utility>

#include "play/answers.hpp"
#include "play/assets.hpp"
#include "play/server.hpp"
#include "play/worker.hpp"
#include "play/workspace.hpp"

namespace grdp::play {
namespace {

std::string failure_as_json(const std::string& message) {
    return dump({{"failure", message}});
}

// Says what is wrong, for the exception that is being handled.
std::string current_failure() {
    try {
        throw;
    } catch (const Json::exception& error) {
        return std::string("the request is malformed: ") + error.what();
    } catch (const std::exception& error) {
        return error.what();
    }
}

// A copy of a value recurses, so its depth is bounded.
Json read_question(const std::string& body) {
    constexpr int deepest = 8;
    return Json::parse(body, [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
        if (depth > deepest) throw grd::Failure("usage", "the request is nested too deeply");
        return true;
    });
}

class Playground {
public:
    Playground(const Session& session, const PlaySettings& settings)
        : session_(session),
          settings_(settings),
          workspace_(settings.files, session.options().encoding) {
        if (!settings.files.empty() && reads_bytes(workspace_.read(0).text))
            workspace_.read_inputs_as_bytes();
        for (std::size_t file = 1; file < settings.files.size(); ++file)
            static_cast<void>(workspace_.read(file));
    }

    WebReply answer(const WebRequest& request) {
        constexpr std::string_view prefix = "/api/";
        try {
            std::optional<WebReply> reply;
            if (!request.is_post) reply = asset_at(request.path, request.token);
            if (request.is_post && request.path.starts_with(prefix)) {
                if (auto json = answer_post(request.path.substr(prefix.size()), request))
                    reply = {"application/json", std::move(*json)};
            }
            return reply ? std::move(*reply)
                         : WebReply{"text/plain", "there is no such page\n", 404};
        } catch (const std::exception&) {
            return {"application/json", failure_as_json(current_failure())};
        }
    }

private:
    [[nodiscard]] grd::LoadSettings load_settings() const {
        const CommonOptions& options = session_.options();
        return {
            .options = {options.start, options.encoding, options.notation},
            .limits = session_.limits().engine,
            .before_reading = [this](const std::string& path) { workspace_.check_reach(path); }};
    }

    // The page will say what is wrong with a grammar that does not load.
    [[nodiscard]] bool reads_bytes(const std::string& grammar) const {
        try {
            grd::Diagnostics warnings;
            return settings_.files.size() > 1 &&
                   grd::Language::load(settings_.files[0], grammar, load_settings(), warnings)
                       ->graph()
                       .has_directive("BYTES");
        } catch (const grd::Failure&) {
            return false;
        } catch (const grd::LimitError&) {
            return false;
        }
    }

    std::optional<std::string> answer_post(const std::string& name, const WebRequest& request) {
        if (const Answerer answerer = answerer_for(name)) {
            return run_in_worker([&] { return answer_in_worker(answerer, request.body); }, calm_,
                                 settings_.time, request.is_abandoned);
        }
        const std::scoped_lock lock(calm_);
        if (name == "open") return dump(open());
        if (name == "changes") return dump(changes(read_question(request.body)));
        if (name == "save") return dump(save(read_question(request.body)));
        if (name != "keep") return std::nullopt;
        return dump({{"file", workspace_.add_example(read_question(request.body).at("text"))}});
    }

    [[nodiscard]] std::string answer_in_worker(Answerer answerer, const std::string& body) const {
        Json question;
        std::optional<Draft> draft;
        try {
            question = read_question(body);
            // Only a sample's name comes from the page, and then no file can be read.
            draft.emplace(question,
                          settings_.files.empty() ? question.value("sample", "draft.bnf")
                                                  : settings_.files[0],
                          load_settings());
            return grd::captured([&](grd::Output& output) { answerer(*draft, output); });
        } catch (const grd::Failure& failure) {
            if (draft) return failure_as_json(failure.what());
            return dump({{"failure", failure.what()},
                         {"faults", diagnostics_as_json(failure.diagnostics())}});
        } catch (const grd::LimitError& limit) {
            return failure_as_json(draft ? draft->with_blame(limit.what()) : limit.what());
        } catch (const std::bad_alloc&) {
            return failure_as_json(out_of_memory(session_.limits().memory_megabytes));
        } catch (const std::exception&) {
            return failure_as_json(current_failure());
        }
    }

    // One that cannot be read has no text, and says why.
    [[nodiscard]] Json file_as_json(std::size_t file) const {
        const std::string& name = workspace_.names()[file];
        Json entry{{"file", file}, {"name", name}};
        try {
            Workspace::File read = workspace_.read(file);
            entry["text"] = std::move(read.text);
            entry["version"] = std::move(read.version);
        } catch (const grd::Failure& failure) {
            entry["problem"] = failure.what();
            entry["version"] = workspace_.version_of(name);
        }
        return entry;
    }

    [[nodiscard]] Json open() const {
        Json files = Json::array();
        for (std::size_t file = 0; file < workspace_.names().size(); ++file)
            files.push_back(file_as_json(file));
        return {{"files", files}, {"samples", files.empty() ? samples_as_json() : Json::array()}};
    }

    // The named files that are not at the page's `versions`, and the versions of the included
    // `parts`.
    [[nodiscard]] Json changes(const Json& question) const {
        Json files = Json::array();
        for (std::size_t file = 0; file < workspace_.names().size(); ++file) {
            if (question.at("versions").at(file) != workspace_.version_of(workspace_.names()[file]))
                files.push_back(file_as_json(file));
        }
        std::string parts;
        for (const Json& part : question.at("parts")) parts += workspace_.version_of(part) + " ";
        return {{"files", files}, {"parts", parts}};
    }

    [[nodiscard]] Json save(const Json& question) const {
        std::vector<Workspace::Change> wanted;
        for (const Json& file : question.at("files"))
            wanted.push_back({file.at("file"), {file.at("text"), file.at("version")}});
        return {{"versions", workspace_.save(wanted)}};
    }

    const Session& session_;
    const PlaySettings& settings_;
    Workspace workspace_;
    std::mutex calm_;  // held for the files, and to start a worker
};

}  // namespace

void run_playground(const Session& session, const PlaySettings& settings,
                    const std::function<void(const std::string&)>& on_ready) {
    Playground playground(session, settings);
    serve_locally(settings.port, on_ready,
                  [&](const WebRequest& request) { return playground.answer(request); });
}

}  // namespace grdp::play

#include "commands/inputs.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <condition_variable>
#include <filesystem>
#include <thread>

#include "api/input_encoding.hpp"
#include "output/json.hpp"
#include "text/encoding.hpp"
#include "text/wording.hpp"

namespace grdp {
namespace {

struct Task {
    Input input;
    std::function<std::string()> read;
    std::string encoding;
};

std::vector<Task> tasks_for(const Session& session) {
    const CommonOptions& options = session.options();
    std::vector<std::string> files = options.files;
    if (files.empty() && options.texts.empty()) {
        if (isatty(STDIN_FILENO) == 1)
            throw grd::Failure("usage", "give an input: a file, - for standard input, or -e TEXT");
        files.emplace_back("-");
    }
    const bool several = files.size() + options.texts.size() > 1;
    if (several && (options.format == "svg" || options.format == "html"))
        throw grd::Failure("usage", fmt::format("a file in {} shows one input, so give only one",
                                                options.format == "svg" ? "SVG" : "HTML"));
    std::vector<Task> tasks;
    tasks.reserve(files.size() + options.texts.size());
    for (const std::string& file : files) {
        tasks.push_back({{shown_name(file), nullptr, several},
                         [&session, file] { return session.read(file); },
                         options.encoding});
    }
    // An argument is in the terminal's encoding, whatever the files are in, unless the grammar
    // reads bytes.
    for (std::size_t i = 0; i < options.texts.size(); ++i) {
        const std::string name =
            options.texts.size() == 1 ? "<text>" : fmt::format("<text {}>", i + 1);
        tasks.push_back({{name, nullptr, several}, [&options, i] { return options.texts[i]; }});
    }
    for (std::size_t i = 0; i < tasks.size(); ++i) tasks[i].input.number = i;
    return tasks;
}

bool looks_like_text(const std::string& path) {
    std::error_code missing;
    return path.find_first_of("()[]{}+=;,\"") != std::string::npos &&
           !std::filesystem::exists(path, missing);
}

Exit run_task(Session& session, const Task& task, const Work& work) {
    Input input = task.input;
    const std::size_t written_before = session.output().bytes_taken();
    const auto give_up = [&](const grd::Diagnostic& error) {
        session.terminal().show(error);
        if (session.format() != "json" || session.is_quiet() ||
            session.output().bytes_taken() > written_before)
            return;
        session.begin_json(input.name)
            << R"(,"accepted":false,"errors":)" << errors_as_json(grd::SyntaxError{error}) << "}\n";
    };
    std::optional<grd::ParseMeter> meter;
    std::string limit_reached;
    try {
        try {
            grd::Diagnostics warnings;
            input.source =
                grd::decode(input.name, task.read(),
                            grd::input_encoding(session.language(), task.encoding), warnings);
            session.warn(warnings);
        } catch (const grd::Failure& failure) {
            grd::Diagnostic error = failure.diagnostics().front();
            if (looks_like_text(input.name) && error.name == "unreadable-file")
                error.notes.push_back({"to parse this text itself, put -e before it"});
            give_up(error);
            return Exit::cannot_run;
        }
        const std::size_t bytes = input.source->text().size();
        session.log().phase(fmt::format("read {} of {}", grd::counted(bytes, "byte"), input.name));
        input.meter =
            &meter.emplace(session.language().graph(), session.language().limits(), bytes);
        return work(session, input);
    } catch (const grd::LimitError& limit) {
        limit_reached = limit.what();
    } catch (const std::bad_alloc&) {
        // A result that is cut short must not take a file's place.
        if (session.output().bytes_taken() > written_before) throw;
        limit_reached = out_of_memory(session.limits().memory_megabytes);
    }
    give_up({grd::Severity::error,
             "limit",
             meter ? meter->with_blame(limit_reached) : limit_reached,
             {.file = input.name}});
    return Exit::limit;
}

// What a task wrote, held until its turn.
struct Transcript {
    std::vector<std::pair<bool, std::string>> pieces;  // whether it is a result, and its text
    Exit exit = Exit::yes;
    std::exception_ptr failure;
    bool is_done = false;
};

// Threads run only a little ahead of the output, which bounds what is held.
class Pool {
public:
    Pool(const Session& session, const std::vector<Task>& tasks, const Work& work, std::size_t jobs)
        : session_(session), tasks_(tasks), work_(work), ahead_(8 * jobs), done_(tasks.size()) {
        try {
            threads_.reserve(jobs);
            while (threads_.size() < jobs) threads_.emplace_back([this] { serve(); });
        } catch (const std::exception& error) {
            if (threads_.empty())
                throw grd::Failure("threads",
                                   fmt::format("cannot start a thread: {}", error.what()));
        }
    }
    Pool(const Pool&) = delete;
    Pool& operator=(const Pool&) = delete;
    ~Pool() {
        update([&] { started_ = tasks_.size(); });
        for (std::thread& thread : threads_) thread.join();
    }

    Transcript take_next() {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return done_[taken_].is_done; });
        changed_.notify_all();
        return std::move(done_[taken_++]);
    }

private:
    template <class Change>
    void update(const Change& change) {
        const std::scoped_lock lock(mutex_);
        change();
        changed_.notify_all();
    }

    void serve() {
        while (true) {
            std::unique_lock lock(mutex_);
            changed_.wait(lock,
                          [&] { return started_ == tasks_.size() || started_ < taken_ + ahead_; });
            if (started_ == tasks_.size()) return;
            const std::size_t index = started_++;
            lock.unlock();
            record(tasks_[index], done_[index]);
            update([&] { done_[index].is_done = true; });
        }
    }

    void record(const Task& task, Transcript& transcript) const {
        try {
            const Terminal terminal(session_.terminal(), [&](std::string_view text) {
                transcript.pieces.emplace_back(false, text);
            });
            Session own(session_, terminal,
                        [&](std::string_view text) { transcript.pieces.emplace_back(true, text); });
            transcript.exit = run_task(own, task, work_);
            own.output().flush();
        } catch (...) {
            transcript.failure = std::current_exception();
        }
    }

    const Session& session_;
    const std::vector<Task>& tasks_;
    const Work& work_;
    std::size_t ahead_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::size_t started_ = 0;
    std::size_t taken_ = 0;
    std::vector<Transcript> done_;
    std::vector<std::thread> threads_;
};

std::string summary_of(const std::vector<Exit>& exits) {
    const auto count = [&](Exit exit) { return std::ranges::count(exits, exit); };
    std::string summary =
        fmt::format("{}: {} accepted, {} rejected", grd::counted(exits.size(), "input"),
                    count(Exit::yes), count(Exit::no));
    if (count(Exit::cannot_run) > 0)
        summary += fmt::format(", {} unreadable", count(Exit::cannot_run));
    if (count(Exit::limit) > 0) summary += fmt::format(", {} past a limit", count(Exit::limit));
    return summary;
}

Exit run_on_threads(Session& session, const std::vector<Task>& tasks, const Work& work,
                    std::size_t jobs, const std::function<void()>& after_all) {
    constexpr std::size_t most_threads = 256;
    const Terminal& terminal = session.terminal();
    std::vector<Exit> exits;
    for (Pool pool(session, tasks, work, std::min({jobs, tasks.size(), most_threads}));
         exits.size() < tasks.size();) {
        terminal.show_progress(fmt::format("{} of {} inputs", exits.size(), tasks.size()));
        const Transcript transcript = pool.take_next();
        terminal.show_progress("");
        for (const auto& [is_result, text] : transcript.pieces) {
            if (is_result) (session.output() << text).flush();
            if (!is_result) terminal.put(text);
        }
        if (transcript.failure) std::rethrow_exception(transcript.failure);
        exits.push_back(transcript.exit);
    }
    if (after_all) after_all();
    session.warn({{.severity = grd::Severity::note, .message = summary_of(exits)}});
    return std::ranges::max(exits);
}

}  // namespace

Exit for_each_input(Session& session, const Work& work, std::optional<std::size_t> jobs,
                    const std::function<void()>& after_all) {
    const std::vector<Task> tasks = tasks_for(session);
    if (jobs) return run_on_threads(session, tasks, work, *jobs, after_all);
    Exit worst = Exit::yes;
    for (const Task& task : tasks) {
        worst = std::max(worst, run_task(session, task, work));
        session.output().flush();
    }
    if (after_all) after_all();
    return worst;
}

}  // namespace grdp

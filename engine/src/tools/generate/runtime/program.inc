// A file's bytes: mapped where the system allows, which saves copying them, and otherwise read.
class FileBytes {
public:
    explicit FileBytes(const std::string& path) {
        std::FILE* const file = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
        if (file == nullptr || !(map(file) || read(file))) problem_ = std::strerror(errno);
        if (file != nullptr && file != stdin) std::fclose(file);
    }
    FileBytes(const FileBytes&) = delete;
    FileBytes& operator=(const FileBytes&) = delete;
    ~FileBytes() {
#if defined(__linux__)
        if (mapped_ != nullptr) munmap(mapped_, text_.size());
#endif
    }

    std::string_view text() const { return text_; }
    // Empty if the file was read.
    const std::string& problem() const { return problem_; }

private:
    bool map([[maybe_unused]] std::FILE* file) {
#if defined(__linux__)
        struct stat status = {};
        if (file == stdin || fstat(fileno(file), &status) != 0 || status.st_size <= 0) return false;
        const auto size = static_cast<std::size_t>(status.st_size);
        void* const address =
            mmap(nullptr, size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, fileno(file), 0);
        if (address == MAP_FAILED) return false;
        mapped_ = address;
        text_ = std::string_view(static_cast<const char*>(address), size);
#endif
        return mapped_ != nullptr;
    }

    bool read(std::FILE* file) {
        char block[4096];
        while (const std::size_t count = std::fread(block, 1, sizeof block, file))
            copy_.append(block, count);
        text_ = copy_;
        return std::ferror(file) == 0;
    }

    void* mapped_ = nullptr;
    std::string copy_;
    std::string_view text_;
    std::string problem_;
};

inline void append_text(std::string_view text, std::string& out) {
    if (detail::reads_bytes) return grd::append_json_string(detail::as_utf8(text), out);
    grd::append_json_string(text, out);
}

inline void print_tree(const Tree& tree, bool with_labels) {
    std::string out;
    std::vector<const Node*> pending{&tree.root()};  // null closes a rule
    while (!pending.empty()) {
        const Node* const node = pending.back();
        pending.pop_back();
        if (node != nullptr && node != &tree.root()) out += ' ';
        if (node != nullptr && with_labels && node->field != Field::none)
            out.append(name_of(node->field)) += ':';
        if (node == nullptr) {
            out += ')';
        } else if (node->is_token() && node->child_count == 0) {
            append_text(tree.text(*node), out);
        } else {
            out += '(';
            if (node->is_token()) {
                append_text(tree.text(*node), out);
            } else {
                out += with_labels && node->label != Label::none ? name_of(node->label)
                                                                 : name_of(node->kind);
            }
            pending.push_back(nullptr);
            for (std::size_t i = node->child_count; i-- > 0;)
                pending.push_back(&tree.children(*node)[i]);
        }
        if (pending.empty()) out += '\n';
        if (pending.empty() || out.size() >= 65536) {
            std::fwrite(out.data(), 1, out.size(), stdout);
            out.clear();
        }
    }
}

// These two return the exit code.
inline int report(const Error& error, const std::string& path) {
    std::fflush(stdout);
    std::fprintf(stderr, "%s:%zu:%zu: error: %s%s\n", path == "-" ? "<stdin>" : path.c_str(),
                 error.line, error.column, error.message.c_str(),
                 error.message.find("max_depth") != std::string::npos && error.is_limit
                     ? ", as does --max-depth N"
                     : "");
    return error.is_limit ? 3 : 1;
}

inline int process(Parser& parser, const std::string& path, bool quiet, bool recovers,
                   bool with_labels) {
    const FileBytes file(path);
    if (!file.problem().empty()) {
        std::fprintf(stderr, "error: cannot read '%s': %s\n", path.c_str(), file.problem().c_str());
        return 2;
    }
    std::optional<Error> error = run_if_it_has_actions(parser, file.text());
    if (!error && !quiet) {
        const Result<Tree> result = parser.parse(file.text());
        error = result.error;
        if (result) print_tree(result.value, with_labels);
    } else if (!error && !has_actions) {
        error = parser.recognise(file.text()).error;
    }
    if (!error) return 0;
    if (!recovers) return report(*error, path);

    const Recovery recovery = recover(parser, file.text());
    int worst = 0;
    for (const Error& one : recovery.errors) worst = std::max(worst, report(one, path));
    if (recovery.tree && !quiet) print_tree(*recovery.tree, with_labels);
    return worst;
}

inline int run_program(int count, char** arguments) {
    Options options;
    bool quiet = false;
    bool recovers = false;
    bool with_labels = false;
    bool is_usable = true;
    std::vector<std::string> paths;
    for (int i = 1; i < count; ++i) {
        const std::string argument = arguments[i];
        if (argument == "--quiet") {
            quiet = true;
        } else if (argument == "--labels") {
            with_labels = true;
        } else if (argument == "--recover" && can_recover) {
            recovers = true;
        } else if (argument == "--max-depth" && i + 1 < count) {
            char* rest = nullptr;
            options.max_depth = std::strtoul(arguments[++i], &rest, 10);
            is_usable = is_usable && *rest == 0 && options.max_depth > 0;
        } else {
            is_usable = is_usable && argument.substr(0, 2) != "--";
            paths.push_back(argument);
        }
    }
    if (!is_usable || paths.empty()) {
        std::fprintf(stderr, "usage: %s [--quiet] [--labels] %s[--max-depth N] FILE...\n",
                     count > 0 ? arguments[0] : "parser", can_recover ? "[--recover] " : "");
        return 2;
    }
    int worst = 0;
    try {
        Parser parser(options);
        for (const std::string& path : paths)
            worst = std::max(worst, process(parser, path, quiet, recovers, with_labels));
    } catch (const std::bad_alloc&) {
        std::fputs("error: ran out of memory\n", stderr);
        return 3;
    } catch (const std::exception& thrown) {
        std::fprintf(stderr, "error: %s\n", thrown.what());
        return 2;
    }
    if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return worst;
    std::fputs("error: cannot write to standard output\n", stderr);
    return 2;
}

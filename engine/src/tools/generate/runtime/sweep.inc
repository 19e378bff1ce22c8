// Recognises in linear time and with no recursion, by following all paths a token at a time.
//
// A vertex is a place at a position, whichever calls have come there. A call has one end at most,
// so all the paths from a vertex that finish do so at one position. When one does, the vertices
// behind it are marked back to the starts of their calls, which then return. None is marked twice.
class Sweep {
public:
    explicit Sweep(At tokens) : tokens_(tokens), here_(std::size(places)) {}

    // If not, `position()` is that of the error.
    bool accepts() {
        arrivals_.push_back({nowhere, rules[start_rule].first_place});
        for (;; ++position_) {
            before_ = {vertices_.size(), edges_.size()};
            marked_.clear();
            if (goes_on_with(tokens_[position_]) && shifts_.empty()) return true;
            if (shifts_.empty()) return false;
            arrivals_.swap(shifts_);
        }
    }
    Position position() const { return position_; }

    // At an error. `resumed` gets the places at which a call that has begun goes on.
    Expected expected(std::vector<Index>& resumed) {
        Expected found;
        undo();
        is_probing_ = true;
        if (goes_on_with(grd::end_of_input)) found.add(tok_end);
        for (const Link& shift : shifts_) {
            for (Word token = 0; token < tok_none; ++token) {
                const auto symbol = static_cast<Symbol>(token);
                if (in(&symbol, places[vertices_[shift.from].place].set))
                    found.add(static_cast<Token>(token));
            }
        }
        for (std::size_t edge = before_.second; edge < edges_.size(); ++edge) {
            if (edges_[edge].from < before_.first && edges_[edge].resumes != waits)
                resumed.push_back(static_cast<Index>(edges_[edge].resumes));
        }
        is_probing_ = false;
        found.drop_barred([&](Token token) {
            undo();
            return goes_on_with(static_cast<Symbol>(token)) || !shifts_.empty();
        });
        return found;
    }

    // The events of a sentence, as the matcher would tell them.
    std::vector<Word> log(std::size_t max_depth) const {
        std::vector<Word> log;
        std::vector<std::pair<Word, std::size_t>> callers;  // where each goes on, and its depth
        std::size_t depth = 1;
        for (Word at = tell_if_ambiguous(0, start_rule, depth, log);;) {
            const Vertex& vertex = vertices_[at];
            const Place& place = places[vertex.place];
            at = vertex.way;
            if (place.kind == Place::token || place.kind == Place::emit)
                log.push_back(place.operand);
            if (depth + place.depth > max_depth) stop_at_depth(vertex.at, max_depth);
            if (place.kind == Place::call) {
                callers.emplace_back(at, depth);
                depth += place.depth;
                at = tell_if_ambiguous(vertex.callee, place.operand, depth, log);
            } else if (place.kind == Place::finish) {
                if (callers.empty()) return log;
                std::tie(at, depth) = callers.back();
                callers.pop_back();
            }
        }
    }

private:
    struct Vertex {
        Index place;
        bool has_two_ways;
        Position at;
        Word first_in;
        Word way;     // once it is marked, a vertex after it that leads to the finish
        Word callee;  // the start of what it calls
    };
    // The edge from a call to the start of its callee has this in place of a place.
    static constexpr Word waits = nowhere;
    struct Edge {
        Word from;
        Word next_in;
        Word resumes;  // the place that it leads to
    };
    struct Link {
        Word from;
        Word to;
    };

    // Returns the vertex to go on from, which is the finish if the call has several derivations.
    Word tell_if_ambiguous(Word start, Word rule, std::size_t depth, std::vector<Word>& log) const {
        bool is_ambiguous = false;
        Word last = start;
        for (; vertices_[last].way != last; last = vertices_[last].way)
            is_ambiguous = is_ambiguous || vertices_[last].has_two_ways;
        if (!is_ambiguous) return start;
        log.insert(log.end(), {log_ambiguous, rule, vertices_[start].at, vertices_[last].at,
                               static_cast<Word>(depth)});
        return last;
    }

    // Fills `shifts_`, and says whether the input could end here.
    bool goes_on_with(Symbol token) {
        token_ = token;
        shifts_.clear();
        const bool had_ended = !vertices_.empty() && vertices_[0].way != nowhere;
        for (const Link& arrival : arrivals_) reach(arrival.from, arrival.to);
        for (std::size_t next = before_.first; next < vertices_.size(); ++next) {
            leave(static_cast<Word>(next));
            while (!marks_.empty()) {
                const Link link = marks_.back();
                marks_.pop_back();
                mark(link.from, link.to);
            }
        }
        return token == grd::end_of_input && !had_ended && !vertices_.empty() &&
               vertices_[0].way != nowhere;
    }

    void undo() {
        for (const Word vertex : marked_) vertices_[vertex].way = nowhere;
        marked_.clear();
        vertices_.set_end(vertices_.data() + before_.first);
        edges_.set_end(edges_.data() + before_.second);
    }

    // Gives `nowhere` if no path from the place goes on with the token.
    Word vertex_at(Word place) {
        if (!is_probing_ && !in(&token_, places[place].set)) return nowhere;
        Word& known = here_[place];
        if (known < before_.first || known >= vertices_.size() || vertices_[known].place != place) {
            known = add_to(vertices_, Vertex{static_cast<Index>(place), false, position_, nowhere,
                                             nowhere, nowhere});
        }
        return known;
    }

    void join(Word from, Word to, Word resumes) {
        const Edge edge{from, vertices_[to].first_in, resumes};
        vertices_[to].first_in = add_to(edges_, edge);
        if (vertices_[to].way != nowhere) pass_back(edge, to);
    }
    void reach(Word from, Word place) {
        const Word to = vertex_at(place);
        if (to != nowhere && from != nowhere) join(from, to, place);
    }
    void pass_back(const Edge& edge, Word to) {
        if (edge.resumes == waits) {
            reach(edge.from, places[vertices_[edge.from].place].next);
        } else {
            marks_.push_back({edge.from, to});
        }
    }

    void mark(Word vertex, Word way) {
        vertices_[vertex].has_two_ways = vertices_[vertex].way != nowhere;
        if (vertices_[vertex].has_two_ways) return;
        vertices_[vertex].way = way;
        marked_.push_back(vertex);
        for (Word in = vertices_[vertex].first_in; in != nowhere; in = edges_[in].next_in)
            pass_back(Edge(edges_[in]), vertex);
    }

    void leave(Word vertex) {
        const Place& place = places[vertices_[vertex].place];
        if (place.kind == Place::finish) {
            marks_.push_back({vertex, vertex});
        } else if (place.kind == Place::token) {
            shifts_.push_back({vertex, place.next});
        } else if (place.kind == Place::call) {
            const Word start = vertex_at(rules[place.operand].first_place);
            vertices_[vertex].callee = start;
            if (start != nowhere) join(vertex, start, waits);
        } else {
            reach(vertex, place.next);
            if (place.kind == Place::fork) reach(vertex, place.other);
        }
    }

    At tokens_;
    Position position_ = 0;
    Symbol token_{};
    bool is_probing_ = false;  // then any token will do
    grd::Buffer<Vertex> vertices_;
    grd::Buffer<Edge> edges_;
    std::vector<Word> here_;  // by place; an entry that is out of date fails its check
    std::vector<Link> arrivals_;
    std::vector<Link> shifts_;
    std::vector<Link> marks_;  // that are still to be made
    // To undo the work at this position: how many vertices and edges there were, and its marks.
    std::pair<std::size_t, std::size_t> before_;
    std::vector<Word> marked_;
};

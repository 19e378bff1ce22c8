// Builds a tree from its events. The children of the open nodes wait on a stack, and move to the
// tree together when their parent closes.
class TreeReplay {
public:
    // The events begin at the token `from`, and make about `count` nodes at most.
    TreeReplay(const Input& input, const grd::Tokens& tokens, Position from, std::size_t count)
        : span_(tokens.spans.data() + from),
          now_(from == 0 ? static_cast<Word>(input.start()) : span_[-1].end),
          spelled_from_(now_) {
        nodes_.reserve(count);
    }

    // Takes one event, or a run of them.
    GRD_INLINE const Word* take(const Word* next, const Word* last) {
        const Event& event = events[*next++];
        switch (event.action) {
            case Event::token:
                now_ = span_->end;
                push(rule_count + event.symbol, span_++->begin, event.field);
                break;
            case Event::unit: return wrap(next - 1, last);
            case Event::open: open_.push_back({size32(stack_) - event.symbol, nullptr}); break;
            case Event::close: close(event); break;
            case Event::tail: open_.push_back({size32(stack_), &event}); break;
            case Event::name:
                stack_.back() = named(stack_.back(), event.field, stack_.back().label);
                break;
            case Event::character: now_ = span_++->end; break;
            case Event::spell: spelled_from_ = now_; break;
            case Event::spelled: push(rule_count + event.symbol, spelled_from_, event.field); break;
            case Event::mark:
            case Event::corner_mark:
                push(first_mark | event.symbol, now_, 0);
                if (event.action == Event::corner_mark)
                    std::iter_swap(stack_.end() - 1, stack_.end() - 2);
                break;
            default: break;
        }
        return next;
    }

    std::vector<Node> finish() {
        nodes_.push_back(stack_.back());
        if (nodes_.capacity() / 4 > nodes_.size()) nodes_.shrink_to_fit();
        return finished(std::move(nodes_));
    }

private:
    struct Open {
        Word first_child;
        const Event* tail;  // if it closes its parent too
    };

    template <class Values>
    static Word size32(const Values& values) {
        return static_cast<Word>(values.size());
    }

    GRD_INLINE void push(Word kind, Word begin, std::uint16_t field) {
        stack_.push_back(named(Node{static_cast<Kind>(kind), begin, now_, 0, 0}, field, 0));
    }

    // The node on top stays in registers while a ladder of unit rules is put round it.
    GRD_INLINE const Word* wrap(const Word* next, const Word* last) {
        Node top = stack_.back();
        Word placed = size32(nodes_);
        do {
            nodes_.emplace_back() = top;
            const Event& event = events[*next++];
            top = named(Node{static_cast<Kind>(event.symbol), top.begin, top.end, placed++, 1}, 0,
                        event.label);
        } while (next != last && *next < jump_bit && events[*next].action == Event::unit);
        stack_.back() = top;
        return next;
    }

    void close(const Event& closing) {
        for (const Event* event = &closing; event != nullptr; open_.pop_back()) {
            const Open open = open_.back();
            Node* const first = stack_.data() + open.first_child;
            Node* const last = stack_.end();
            const Node* with_text = first;
            while (with_text != last && with_text->begin == with_text->end) ++with_text;
            const Word begin = with_text == last ? now_ : with_text->begin;
            for (Node* empty = first; empty != with_text; ++empty) move_inside(*empty, begin);
            const Word first_child = size32(nodes_);
            for (const Node* child = first; child != last; ++child) nodes_.emplace_back() = *child;
            stack_.set_end(first);
            stack_.push_back(named(Node{static_cast<Kind>(event->symbol), begin, now_, first_child,
                                        static_cast<Word>(last - first)},
                                   open.tail == nullptr ? 0 : open.tail->field, event->label));
            event = open.tail;
        }
    }

    // An empty node lies just after the token before it, but never outside its parent.
    GRD_NOT_INLINE void move_inside(Node& empty, Word begin) {
        for (moving_.push_back(&empty); !moving_.empty();) {
            Node& node = *moving_.back();
            moving_.pop_back();
            if (node.begin >= begin) continue;
            node.begin = node.end = begin;
            for (Word i = 0; i < node.child_count; ++i)
                moving_.push_back(&nodes_[node.first_child + i]);
        }
    }

    const grd::Span* span_;
    Word now_;  // the end of the latest token
    Word spelled_from_;
    std::vector<Node> nodes_;
    grd::Buffer<Node> stack_;
    grd::Buffer<Open> open_;
    grd::Buffer<Node*> moving_;
};

// Gives `sink` the events of a log in their order, and asks `resolve` for those of each ambiguous
// call. Gives up if reused parts lie more than `headroom` rules deeper than where they were
// matched.
template <class Sink, class Resolve>
bool read_log(grd::Slice<Word> log, std::size_t headroom, Sink& sink, const Resolve& resolve) {
    struct Range {
        const Word* next;
        const Word* last;
        std::int64_t rise;
    };
    grd::Buffer<Range> outer;
    std::vector<Word> resolved;
    const Word* next = log.begin();
    const Word* last = log.end();
    for (std::int64_t rise = 0;;) {
        while (next != last) {
            const Word word = *next;
            if (word >= jump_bit) {
                next = log.begin() + (word - jump_bit);
            } else if (word > log_ambiguous) {
                next = sink.take(next, last);
            } else if (word == log_reuse) {
                outer.push_back({next + 4, last, rise});
                rise += static_cast<std::int32_t>(next[3]);
                if (rise > 0 && static_cast<std::uint64_t>(rise) > headroom) return false;
                last = log.begin() + next[2];
                next = log.begin() + next[1];
            } else {
                outer.push_back({next + 5, last, rise});
                resolved = resolve(Part{next[1], next[2], next[3]},
                                   static_cast<std::size_t>(next[4] + rise));
                next = resolved.data();
                last = next + resolved.size();
            }
        }
        if (outer.empty()) return true;
        next = outer.back().next;
        last = outer.back().last;
        rise = outer.back().rise;
        outer.pop_back();
    }
}

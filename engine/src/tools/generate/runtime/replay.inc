// GCC would keep the members of a node in one vector, and take it apart at every event. In a large
// file it would also run out of its budget for inlining.
#if defined(__GNUC__) && !defined(__clang__)
#define GRD_SCALAR [[gnu::flatten, gnu::optimize("no-tree-slp-vectorize")]]
#else
#define GRD_SCALAR
#endif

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

    // Takes events, and follows jumps from `log`, up to some other word. The last node stays in
    // registers, since most events only put a rule round it.
    GRD_NOT_INLINE GRD_SCALAR const Word* take(const Word* log, const Word* next,
                                               const Word* last) {
        Node top = top_;
        while (next != last) {
            const Word word = *next++;
            if (word >= jump_bit) {
                next = log + (word - jump_bit);
                continue;
            }
            const Event& event = events[word];
            if (event.action == Event::unit) {
                next = climb(top, next - 1, last);
            } else if (event.action == Event::token) {
                stack_.push_back(top);
                now_ = span_->end;
                top = node(rule_count + event.symbol, span_++->begin, now_, 0, 0, event.field, 0);
            } else if (event.action == Event::open) {
                open_.push_back({static_cast<Word>(stack_.size()) + 1 - event.symbol, nullptr});
            } else if (event.action == Event::close) {
                top = closed(top, event);
            } else if (event.action == Event::name) {
                top = named(top, event.field, top.label);
            } else if (word > log_ambiguous) {
                top_ = top;
                take_rare(event);
                top = top_;
            } else {
                --next;
                break;
            }
        }
        top_ = top;
        return next;
    }

    std::vector<Node> finish() {
        place(top_);
        if (nodes_.capacity() / 4 > placed_) nodes_.shrink_to_fit();
        return finished(std::move(nodes_));
    }

private:
    struct Open {
        Word first_child;
        const Event* tail;  // if it closes its parent too
    };

    GRD_INLINE static Node node(Word kind, Word begin, Word end, Word first_child, Word count,
                                std::uint16_t field, std::uint16_t label) {
        return named(Node{static_cast<Kind>(kind), begin, end, first_child, count}, field, label);
    }
    GRD_INLINE void place(const Node& child) {
        nodes_.emplace_back() = child;
        ++placed_;
    }

    // Takes a run of units.
    GRD_INLINE const Word* climb(Node& top, const Word* next, const Word* last) {
        Word index = placed_;
        do {
            const Event& event = events[*next++];
            nodes_.emplace_back() = top;
            top = node(event.symbol, top.begin, top.end, index++, 1, 0, event.label);
        } while (next != last && *next < jump_bit && events[*next].action == Event::unit);
        placed_ = index;
        return next;
    }

    GRD_NOT_INLINE void take_rare(const Event& event) {
        if (event.action == Event::tail)
            open_.push_back({static_cast<Word>(stack_.size()) + 1, &event});
        if (event.action == Event::character) now_ = span_++->end;
        if (event.action == Event::spell) spelled_from_ = now_;
        if (event.action == Event::spelled) {
            stack_.push_back(std::exchange(
                top_, node(rule_count + event.symbol, spelled_from_, now_, 0, 0, event.field, 0)));
        }
        const Node mark = node(first_mark | event.symbol, now_, now_, 0, 0, 0, 0);
        if (event.action == Event::mark) stack_.push_back(std::exchange(top_, mark));
        if (event.action == Event::corner_mark) stack_.push_back(mark);
    }

    GRD_INLINE Node closed(Node top, const Event& closing) {
        for (const Event* event = &closing; event != nullptr; open_.pop_back()) {
            const Open open = open_.back();
            const Word first_child = placed_;
            Word begin = now_;
            if (open.first_child > stack_.size()) {
                stack_.push_back(top);
            } else {
                Node* const first = stack_.data() + open.first_child;
                const Node* const last = stack_.end();
                for (const Node* child = first; child != last; ++child) place(*child);
                place(top);
                begin = first == last ? top.begin : first->begin;
                if (first == last || begin == first->end) begin = begin_of_text(first_child);
                stack_.set_end(first);
            }
            top = node(event->symbol, begin, now_, first_child, placed_ - first_child,
                       open.tail == nullptr ? 0 : open.tail->field, event->label);
            event = open.tail;
        }
        return top;
    }

    // Of the children that have just been placed.
    GRD_NOT_INLINE Word begin_of_text(Word first_child) {
        Word with_text = first_child;
        while (with_text != placed_ && nodes_[with_text].begin == nodes_[with_text].end)
            ++with_text;
        const Word begin = with_text == placed_ ? now_ : nodes_[with_text].begin;
        for (Word empty = first_child; empty != with_text; ++empty)
            move_inside(nodes_[empty], begin);
        return begin;
    }

    // An empty node lies just after the token before it, but never outside its parent.
    void move_inside(Node& empty, Word begin) {
        for (moving_.push_back(&empty); !moving_.empty();) {
            Node& inner = *moving_.back();
            moving_.pop_back();
            if (inner.begin >= begin) continue;
            inner.begin = inner.end = begin;
            for (Word i = 0; i < inner.child_count; ++i)
                moving_.push_back(&nodes_[inner.first_child + i]);
        }
    }

    const grd::Span* span_;
    Word now_;  // the end of the latest token
    Word spelled_from_;
    std::vector<Node> nodes_;
    Word placed_ = 0;  // its size, without a division
    Node top_{};       // the last of the stack, whose first is no node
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
        while ((next = sink.take(log.begin(), next, last)) != last) {
            if (*next == log_reuse) {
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

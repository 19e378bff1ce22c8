/* The words that the functions `match_` are written in.

   A function gives the end of its rule's match, or 0. Where the next token leaves a choice open it
   postpones one way, and it tries them all, so a second success shows that the call is ambiguous.
   As it goes it appends events to a log. Nothing is taken back, since a memo may refer to it; jumps
   lead round what has failed.

   The log's length is thus the work done. The matcher gives up when that is more than linear in the
   input, or when it is too deep, and leaves the input to a slower way that has neither limit. */
typedef struct Matcher Matcher;
typedef const Symbol* At;
typedef At Function(Matcher* m, At at, Word depth);

/* Besides events, a log has these words, and jumps: `jump_bit` and the index at which to go on. */
enum {
    log_reuse,    /* first, last, rise: read that part of the log, so many rules deeper */
    log_ambiguous /* rule, from, to, depth: a call with several derivations */
};
static const Word jump_bit = 0x80000000U;

/* An array that grows, up to the most work that is allowed. */
typedef struct {
    Word* first;
    Word* next;
    Word* limit;
} Words;

typedef struct {
    Function* function;
    At end;
    Word depth, first, last;
    Word earlier; /* at the same position */
} Memo;

struct Matcher {
    Words log;
    Words postponed; /* for each choice its way, its position, and the index of its jump */
    At tokens;
    Word* latest_memo; /* by position: an index from 1, or 0 */
    Memo* memos;
    Word memo_count, memo_room;
    Word most_words;
    Word most_depth;
    Word deepest;
    Word way; /* with which to go on after `back_up` */
    /* The end of the foot of a ladder, while the calls go down to the level of the operator after
       it, and where its events begin. */
    At held;
    Word held_first;
    int gave_up;
};

/* A call of a function that has open choices. */
typedef struct {
    At from;
    At end;
    Word postponed; /* by its callers */
    Word first;     /* in the log */
    Word exit;      /* the jump after its first success */
    int successes;
} Attempt;

GRD_HOT int is(At at, int token) {
    return (int)*at == token;
}

GRD_HOT int in(At at, unsigned set) {
    return (token_classes[(size_t)*at][set / 8] >> set % 8) & 1;
}

GRD_HOT Word length(const Words* words) {
    return (Word)(words->next - words->first);
}

/* If there is no more room, it gives up and starts again, so that no caller has to check. */
GRD_COLD void grow(Matcher* m, Words* words) {
    const size_t count = length(words);
    const size_t room = (size_t)(words->limit - words->first);
    Word* const larger =
        room > m->most_words ? 0 : (Word*)realloc(words->first, 2 * room * sizeof(Word));
    if (larger == 0) {
        m->gave_up = 1;
        words->next = words->first;
        return;
    }
    words->first = larger;
    words->next = larger + count;
    words->limit = larger + 2 * room;
}

GRD_HOT void append(Matcher* m, Words* words, Word word) {
    *words->next++ = word;
    if (words->next == words->limit) grow(m, words);
}

GRD_HOT void tell(Matcher* m, Word event) {
    append(m, &m->log, event);
}

GRD_HOT int shift(Matcher* m, At* at, Word event) {
    tell(m, event);
    ++*at;
    return 1;
}

GRD_HOT int take(Matcher* m, At* at, int token, Word event) {
    return is(*at, token) && shift(m, at, event);
}

GRD_HOT int take_in(Matcher* m, At* at, unsigned set, Word event) {
    return in(*at, set) && shift(m, at, event);
}

GRD_COLD int go_deeper(Matcher* m, Word depth) {
    if (depth > m->most_depth) return m->gave_up = 1;
    m->deepest = depth;
    return 0;
}

GRD_HOT int too_deep(Matcher* m, Word depth) {
    return depth > m->deepest && go_deeper(m, depth);
}

GRD_HOT Word first_word(const Matcher* m) {
    return m->held ? m->held_first : length(&m->log);
}

GRD_HOT int hold(Matcher* m, At end, Word first) {
    m->held = end;
    m->held_first = first;
    return end != 0;
}

GRD_HOT At let_go(Matcher* m) {
    const At end = m->held;
    m->held = 0;
    return end;
}

GRD_HOT At climb(Matcher* m, const Word* rungs, size_t count) {
    while ((size_t)(m->log.limit - m->log.next) <= count) grow(m, &m->log);
    memcpy(m->log.next, rungs, count * sizeof(Word));
    m->log.next += count;
    return let_go(m);
}

GRD_HOT void begin(Matcher* m, Attempt* attempt, At at) {
    attempt->from = at;
    attempt->postponed = length(&m->postponed);
    attempt->first = first_word(m);
    attempt->successes = 0;
}

GRD_WARM void postpone(Matcher* m, At at, Word way) {
    const Word jump = length(&m->log);
    tell(m, jump_bit | (jump + 1));
    append(m, &m->postponed, way);
    append(m, &m->postponed, (Word)(at - m->tokens));
    append(m, &m->postponed, jump);
}

/* Whether no other way has succeeded or is left to try. */
GRD_HOT int is_alone(const Matcher* m, const Attempt* attempt) {
    return attempt->successes == 0 && length(&m->postponed) == attempt->postponed;
}

GRD_WARM void succeed(Matcher* m, Attempt* attempt, At at) {
    if (attempt->successes++ != 0) return;
    attempt->end = at;
    attempt->exit = length(&m->log);
    tell(m, jump_bit);
}

/* Gives the position of the latest way that was postponed, or 0 if the attempt is over. */
GRD_WARM At back_up(Matcher* m, const Attempt* attempt) {
    const Word* choice;
    if (m->gave_up || attempt->successes > 1 || length(&m->postponed) == attempt->postponed)
        return 0;
    choice = m->postponed.next -= 3;
    if (attempt->successes == 0) m->log.first[choice[2]] = jump_bit | length(&m->log);
    m->way = choice[0];
    return m->tokens + choice[1];
}

GRD_WARM At outcome(Matcher* m, const Attempt* attempt, Word rule, Word depth) {
    const Word from = (Word)(attempt->from - m->tokens);
    if (m->gave_up || attempt->successes == 0) return 0;
    if (attempt->successes == 1) {
        m->log.first[attempt->exit] = jump_bit | length(&m->log);
        return attempt->end;
    }
    m->postponed.next = m->postponed.first + attempt->postponed;
    m->latest_memo[from] = 0; /* they may begin with the word that is now a jump */
    m->log.first[attempt->first] = jump_bit | length(&m->log);
    tell(m, log_ambiguous);
    tell(m, rule);
    tell(m, from);
    tell(m, (Word)(attempt->end - m->tokens));
    tell(m, depth);
    return attempt->end;
}

/* Calls a function, unless it has been called here before. */
GRD_WARM At once(Matcher* m, At at, Word depth, Function* function) {
    Word* const latest = m->latest_memo + (at - m->tokens);
    const Word first = length(&m->log);
    enum { little_work = 20 }; /* which is cheaper to do again than to remember */
    Word number;
    Memo* memo;
    if (m->held) return function(m, at, depth);
    for (number = *latest; number != 0; number = memo->earlier) {
        memo = m->memos + (number - 1);
        if (memo->function != function) continue;
        tell(m, log_reuse);
        tell(m, memo->first);
        tell(m, memo->last);
        tell(m, depth - memo->depth);
        return memo->end;
    }
    at = function(m, at, depth);
    if (length(&m->log) - first <= little_work) return at;
    if (m->memo_count == m->memo_room) {
        const Word room = m->memo_room + m->memo_room / 2 + 256;
        const size_t bytes = room * sizeof(Memo);
        memo = room > m->most_words || bytes / sizeof(Memo) != room
                   ? 0
                   : (Memo*)realloc(m->memos, bytes);
        if (memo == 0) {
            m->gave_up = 1;
            return 0;
        }
        m->memos = memo;
        m->memo_room = room;
    }
    memo = m->memos + m->memo_count;
    memo->function = function;
    memo->end = at;
    memo->depth = depth;
    memo->first = first;
    memo->last = length(&m->log);
    memo->earlier = *latest;
    *latest = ++m->memo_count;
    return at;
}

GRD_WARM int empty(Words* words) {
    enum { fewest = 1024 };
    if (words->first == 0) {
        words->first = (Word*)malloc(fewest * sizeof(Word));
        if (words->first == 0) return 0;
        words->limit = words->first + fewest;
    }
    words->next = words->first;
    return 1;
}

/* Whether the `count` tokens, which an end mark follows, are a sentence. If not, `gave_up` says
   whether they may be one. The matcher is all zeros, or has been used and keeps its memory. */
GRD_WARM int match_all(Matcher* m, Function* start, At tokens, Word count) {
    const Word most = 0x0FFFFFFF;
    const Word inputs = count + 64;
    At end = 0;
    m->tokens = tokens;
    m->most_words = inputs > most / words_for_a_token ? most : inputs * words_for_a_token;
    m->memo_count = m->deepest = 0;
    m->held = 0;
    m->latest_memo = (Word*)calloc((size_t)count + 1, sizeof(Word));
    m->gave_up = m->latest_memo == 0 || !empty(&m->log) || !empty(&m->postponed);
    if (!m->gave_up) end = start(m, tokens, 1);
    free(m->latest_memo);
    return !m->gave_up && end == tokens + count && is(end, 0);
}

GRD_WARM void release(Matcher* m) {
    free(m->log.first);
    free(m->postponed.first);
    free(m->memos);
    memset(m, 0, sizeof *m);
}

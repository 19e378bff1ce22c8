/* Finds the ambiguous matches in the tree, once it has its final shape. One that is no longer there
   is stood for by the node that has its text, or else by the smallest that holds it. */

typedef struct {
    grd_word kind, begin, end; /* the kind is GRD_NONE once it has been found */
} grd_sought;

typedef struct {
    grd_node* node;
    unsigned next_child;
} grd_visit;

typedef struct {
    GRD_LIST(grd_sought) waiting; /* in the order in which their nodes are left */
    grd_word first;
    /* An empty match has no text to go by, so it is known by its kind and the token after it. */
    grd_map empty;
    grd_word unmet;
} grd_search;

static int grd_is_left_before(const void* one, const void* other) {
    const grd_sought *const a = (const grd_sought*)one, *const b = (const grd_sought*)other;
    return a->end != b->end ? a->end < b->end : a->begin > b->begin;
}

static void grd_seek_empty(grd_parser* in, grd_search* search, grd_node* node) {
    grd_word low = 1, high = in->tokens.count - 1, *state;
    while (low < high) {
        const grd_word middle = low + (high - low) / 2;
        if (in->spans.items[middle].begin < node->begin) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    state = grd_value_at(in, &search->empty, node->kind, low, 0);
    if (*state == GRD_NONE) return;
    node->is_ambiguous = 1;
    search->unmet -= *state == 0;
    *state = 1;
}

static void grd_seek(grd_search* search, grd_node* node, const grd_node* parent) {
    const int has_text_of_parent = parent->begin == node->begin && parent->end == node->end;
    grd_word i;
    for (i = search->first; i < search->waiting.count; ++i) {
        grd_sought* const sought = &search->waiting.items[i];
        if (sought->kind != GRD_NONE) {
            if (sought->end > node->end || sought->begin < node->begin) break;
            if (has_text_of_parent && sought->begin == node->begin && sought->end == node->end &&
                sought->kind != node->kind)
                continue;
            node->is_ambiguous = 1;
            sought->kind = GRD_NONE;
        }
        if (i == search->first) ++search->first;
    }
}

static void grd_mark_ambiguous(grd_parser* in, grd_node* root) {
    GRD_LIST(grd_visit) path = {NULL, 0, 0};
    grd_visit visit;
    grd_search search;
    memset(&search, 0, sizeof search);
    while (in->ambiguous.count > 0) {
        const grd_word* const match = &in->ambiguous.items[in->ambiguous.count -= 3];
        if (match[1] == match[2]) {
            search.unmet += (grd_word)grd_insert(in, &search.empty, match[0], match[1], 0);
        } else {
            grd_sought* const sought = GRD_ADD(in, search.waiting);
            sought->kind = match[0];
            sought->begin = in->spans.items[match[1]].begin;
            sought->end = in->spans.items[match[2] - 1].end;
        }
    }
    grd_sort(search.waiting.items, search.waiting.count, sizeof(grd_sought), grd_is_left_before);
    for (visit.node = root, visit.next_child = 0;;) {
        if (visit.next_child < visit.node->child_count) {
            *GRD_ADD(in, path) = visit;
            visit.node = (grd_node*)&visit.node->children[GRD_LAST(path).next_child++];
            visit.next_child = 0;
            continue;
        }
        if (visit.node->begin == visit.node->end) grd_seek_empty(in, &search, visit.node);
        if (path.count == 0) break;
        grd_seek(&search, visit.node, GRD_LAST(path).node);
        visit = GRD_POP(path);
    }
    if (search.unmet > 0 || search.first < search.waiting.count) root->is_ambiguous = 1;
}

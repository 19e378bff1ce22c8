/* RDP's tree operators. Items are applied from left to right to the current node, which they can
   relabel or push down. So the nodes are linked until all is known. Link 0 is the root, and so
   can stand for none. */

enum { GRD_UNDER = 1, GRD_OVER, GRD_ABOVE, GRD_SILENT, GRD_LEAF, GRD_EMPTYING, GRD_STRETCH_END };

typedef struct {
    grd_node node;
    grd_word first, last, next;
} grd_linked;

typedef struct {
    const grd_node *next, *end; /* of its children */
    grd_word current;
} grd_shaped_call;

typedef struct {
    GRD_LIST(grd_linked) links;
    GRD_LIST(grd_shaped_call) calls;
    unsigned promotion, reached;
} grd_shaper;

static void grd_shape_call(grd_parser* in, grd_shaper* shaper, const grd_node* rule,
                           grd_word current) {
    grd_shaped_call* call;
    if (rule->begin > shaper->reached) shaper->reached = rule->begin;
    if (rule->child_count == 0) return;
    call = GRD_ADD(in, shaper->calls);
    call->next = rule->children;
    call->end = rule->children + rule->child_count;
    call->current = current;
}

static grd_word grd_add_link(grd_parser* in, grd_shaper* shaper, grd_word parent, grd_node node) {
    const grd_word id = shaper->links.count;
    grd_linked* link = GRD_ADD(in, shaper->links);
    link->node = node;
    link->first = link->last = link->next = 0;
    link = &shaper->links.items[parent];
    *(link->first == 0 ? &link->first : &shaper->links.items[link->last].next) = id;
    return link->last = id;
}

/* A token's span is its own text, so a node that is no longer a token needs another. */
static void grd_relabel(grd_shaper* shaper, grd_word id, const grd_node* as) {
    const grd_word first = shaper->links.items[id].first;
    grd_node* const node = &shaper->links.items[id].node;
    if (as->is_token) {
        node->begin = as->begin;
        node->end = as->end;
    } else if (node->is_token) {
        if (first != 0 && shaper->links.items[first].node.begin < node->begin)
            node->begin = shaper->links.items[first].node.begin;
        if (as->end > node->end) node->end = as->end;
    }
    node->kind = as->kind;
    node->is_token = as->is_token;
}

static void grd_shape_item(grd_parser* in, grd_shaper* shaper, const grd_node* item,
                           grd_word current) {
    if (shaper->promotion == GRD_ABOVE) {
        grd_linked below = shaper->links.items[current];
        below.next = 0;
        below.node.field = 0;
        if (!below.node.is_token)
            below.node.end =
                below.node.begin > shaper->reached ? below.node.begin : shaper->reached;
        shaper->links.items[current].first = 0;
        grd_add_link(in, shaper, current, below.node);
        GRD_LAST(shaper->links) = below;
    }
    if (shaper->promotion >= GRD_OVER) {
        grd_relabel(shaper, current, item);
        shaper->links.items[current].node.label = item->label;
    }
    if (shaper->promotion == 0) current = grd_add_link(in, shaper, current, *item);
    shaper->promotion = 0;
    if (item->is_token) {
        shaper->reached = item->end;
    } else {
        grd_shape_call(in, shaper, item, current);
    }
}

/* A mark has its sort in `field`. One that begins a stretch applies if that matches nothing. */
static void grd_apply_mark(grd_parser* in, grd_shaper* shaper, const grd_node* mark) {
    grd_shaped_call* const call = &GRD_LAST(shaper->calls);
    const grd_node empty =
        grd_leaf(GRD_FIRST_EMPTY + mark->label, shaper->reached, shaper->reached);
    const grd_node* item;
    size_t depth = 1;
    if (mark->field < GRD_SILENT) shaper->promotion = mark->field;
    if (mark->field < GRD_SILENT || mark->field == GRD_STRETCH_END) return;
    for (item = call->next; item != call->end && depth > 0; ++item) {
        if (item->kind != GRD_MARK && (item->is_token || item->begin < item->end)) return;
        if (item->kind == GRD_MARK && item->field >= GRD_SILENT)
            depth = item->field == GRD_STRETCH_END ? depth - 1 : depth + 1;
    }
    call->next = item;
    if (mark->field == GRD_LEAF) grd_add_link(in, shaper, call->current, empty);
    if (mark->field == GRD_EMPTYING) grd_relabel(shaper, call->current, &empty);
}

/* Replaces the tree that is the one unattached node. */
static void grd_shape(grd_parser* in) {
    const grd_node root = GRD_POP(in->unattached);
    grd_words path = {NULL, 0, 0}; /* links, with their heights */
    grd_word next = 0;
    grd_shaper shaper;
    memset(&shaper, 0, sizeof shaper);
    memset(GRD_ADD(in, shaper.links), 0, sizeof(grd_linked));
    shaper.links.items[0].node = root;
    grd_shape_call(in, &shaper, &root, 0);
    while (shaper.calls.count > 0) {
        grd_shaped_call* const call = &GRD_LAST(shaper.calls);
        if (call->next == call->end) {
            --shaper.calls.count;
        } else if (call->next->kind == GRD_MARK) {
            grd_apply_mark(in, &shaper, call->next++);
        } else {
            grd_shape_item(in, &shaper, call->next++, call->current);
        }
    }
    do {
        if (next != 0 || path.count == 0) {
            grd_push(in, &path, next);
            grd_push(in, &path, in->unattached.count);
            next = shaper.links.items[next].first;
        } else {
            const grd_word height = GRD_POP(path);
            const grd_linked* const link = &shaper.links.items[GRD_POP(path)];
#if !WITH_EMPTY_NODES
            if (path.count == 0 || link->node.kind < GRD_FIRST_EMPTY || link->node.is_token)
#endif
                grd_attach(in, height, link->node);
            next = link->next;
        }
    } while (path.count > 0);
    grd_release(in, shaper.links.items);
}

/* INLINE and COLLAPSE. */

enum { GRD_KEPT, GRD_INLINED, GRD_COLLAPSED };

typedef struct {
    grd_node node;
    grd_word height, next_child;
    int form;
} grd_ancestor;

/* Replaces the tree that is the one unattached node. */
static void grd_prune(grd_parser* in) {
    GRD_LIST(grd_ancestor) path = {NULL, 0, 0};
    grd_node node = GRD_POP(in->unattached);
    for (;;) {
        grd_ancestor* top = GRD_ADD(in, path);
        top->node = node;
        top->height = in->unattached.count;
        top->next_child = 0;
        top->form = node.is_token ? 0 : grd_node_forms[node.kind];
        if (path.count == 1 && top->form == GRD_INLINED) top->form = GRD_KEPT;
        for (; top->next_child == top->node.child_count; --top) {
            if (top->form == GRD_COLLAPSED && in->unattached.count == top->height + 1) {
                GRD_LAST(in->unattached).field = top->node.field;
            } else if (top->form != GRD_INLINED) {
                grd_attach(in, top->height, top->node);
            }
            if (--path.count == 0) return;
        }
        node = top->node.children[top->next_child++];
        if (top->form == GRD_INLINED && node.field == 0) node.field = top->node.field;
    }
}

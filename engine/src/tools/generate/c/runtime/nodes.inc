/* Writes a tree as the parse functions go. The children of the open nodes wait on a stack, and move
   to an array of their own when their parent is known. */

/* The kind of an instruction to the shaper, which no tree keeps. */
#define GRD_MARK 0xFFFFU

GRD_INLINE grd_node grd_leaf(unsigned kind, grd_word begin, grd_word end) {
    grd_node node;
    node.children = NULL;
    node.child_count = 0;
    node.begin = (unsigned)begin;
    node.end = (unsigned)end;
    node.kind = (unsigned short)kind;
    node.field = node.label = 0;
    node.is_token = kind >= GRD_RULES;
    node.is_ambiguous = 0;
    return node;
}

GRD_INLINE void grd_add_leaf(grd_parser* in, unsigned kind, grd_word begin, grd_word end) {
    *GRD_ADD(in, in->unattached) = grd_leaf(kind, begin, end);
}

/* Makes the nodes from `height` on the children of `node`, which takes their place. */
GRD_INLINE void grd_attach(grd_parser* in, grd_word height, grd_node node) {
    node.child_count = (unsigned)(in->unattached.count - height);
    node.children = NULL;
    if (node.child_count > 0) {
        grd_node* const children = (grd_node*)grd_take(in, node.child_count, sizeof node);
        unsigned i;
        for (i = 0; i < node.child_count; ++i) children[i] = in->unattached.items[height + i];
        node.children = children;
    }
    in->unattached.count = height;
    *GRD_ADD(in, in->unattached) = node;
}

/* An empty node lies just after the token before it, but never outside its parent. */
GRD_APART void grd_move_empty_node(grd_parser* in, grd_node* node, unsigned to) {
    for (*GRD_ADD(in, in->unmoved) = node; in->unmoved.count > 0;) {
        unsigned i;
        node = GRD_POP(in->unmoved);
        node->begin = node->end = to;
        for (i = 0; i < node->child_count; ++i)
            *GRD_ADD(in, in->unmoved) = (grd_node*)&node->children[i];
    }
}

/* Makes all that the open node holds a node of its own. */
static void grd_nest(grd_parser* in) {
    const grd_open_node open = GRD_LAST(in->open);
    grd_node* const nodes = in->unattached.items;
    grd_node node = grd_leaf(open.kind, in->last_end, in->last_end);
    grd_word i = open.first_child;
    while (i < in->unattached.count && nodes[i].begin == nodes[i].end) ++i;
    if (i < in->unattached.count) node.begin = nodes[i].begin;
    while (i-- > open.first_child) {
        if (nodes[i].begin < node.begin) grd_move_empty_node(in, &nodes[i], node.begin);
    }
    node.field = open.field;
    node.label = open.label;
    grd_attach(in, open.first_child, node);
}

typedef int grd_is_before(const void* one, const void* other);

static void grd_swap(grd_byte* one, grd_byte* other, size_t size) {
    for (; size > 0; --size) {
        const grd_byte byte = *one;
        *one++ = *other;
        *other++ = byte;
    }
}

/* Heapsort, because qsort may allocate. */
static void grd_sort(void* items, size_t count, size_t each, grd_is_before* is_before) {
    grd_byte* const all = (grd_byte*)items;
    size_t first = count / 2, parent, child;
    while (count > 1) {
        if (first > 0) {
            --first;
        } else {
            grd_swap(all, all + --count * each, each);
        }
        for (parent = first; (child = 2 * parent + 1) < count; parent = child) {
            if (child + 1 < count && is_before(all + child * each, all + (child + 1) * each))
                ++child;
            if (!is_before(all + parent * each, all + child * each)) break;
            grd_swap(all + parent * each, all + child * each, each);
        }
    }
}

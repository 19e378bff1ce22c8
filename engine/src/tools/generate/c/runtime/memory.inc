/* Memory. Running out of it stops the parse, so no caller checks. */

#ifndef GRD_NO_HEAP
static void* grd_use_heap(void* user, void* block, size_t old_size, size_t new_size) {
    (void)user;
    (void)old_size;
    if (new_size > 0) return realloc(block, new_size);
    free(block);
    return NULL;
}
#endif

typedef struct {
    char before;
    grd_block block;
} grd_aligned;
#define GRD_ALIGNMENT offsetof(grd_aligned, block)
#define GRD_ROUNDED(size) (((size) + GRD_ALIGNMENT - 1) / GRD_ALIGNMENT * GRD_ALIGNMENT)

static void grd_link(grd_parser* in, grd_block* block, grd_block* previous, size_t size) {
    grd_block** const from = previous ? &previous->link.next : &in->blocks;
    block->link.previous = previous;
    block->link.next = *from;
    block->link.size = size;
    if (*from) (*from)->link.previous = block;
    *from = block;
}

static void grd_unlink(grd_parser* in, grd_block* block) {
    *(block->link.previous ? &block->link.previous->link.next : &in->blocks) = block->link.next;
    if (block->link.next) block->link.next->link.previous = block->link.previous;
}

/* The first gap of the fixed block that is wide enough, which may overlap `old`. */
static grd_block* grd_move_in_block(grd_parser* in, grd_block* old, size_t size) {
    char* from = (char*)in + GRD_ROUNDED(sizeof *in);
    grd_block *previous = NULL, *next = in->blocks;
    for (;; previous = next, next = next->link.next) {
        char* const to = next ? (char*)next : (char*)in->options.block + in->options.block_size;
        if ((size_t)(to - from) >= size) break;
        if (!next) grd_stop(in, GRD_OUT_OF_MEMORY);
        from = to + next->link.size;
    }
    if (old) memmove(from, old, old->link.size);
    grd_link(in, (grd_block*)(void*)from, previous, size);
    return (grd_block*)(void*)from;
}

/* `memory` is NULL, or a smaller block. */
GRD_APART void* grd_resize(grd_parser* in, void* memory, size_t count, size_t each) {
    grd_block* const old = memory ? (grd_block*)memory - 1 : NULL;
    const size_t old_size = old ? old->link.size : 0;
    const size_t size = GRD_ROUNDED(sizeof(grd_block) + count * each);
    grd_block* block;
    if (count > (size_t)-1 / 2 / each) grd_stop(in, GRD_OUT_OF_MEMORY);
    if (old) grd_unlink(in, old);
    if (in->options.block) return grd_move_in_block(in, old, size) + 1;
    block = (grd_block*)in->options.reallocate(in->options.user, old, old_size, size);
    if (!block) {
        if (old) grd_link(in, old, NULL, old_size);
        grd_stop(in, GRD_OUT_OF_MEMORY);
    }
    grd_link(in, block, NULL, size);
    return block + 1;
}

GRD_APART void grd_release(grd_parser* in, void* memory) {
    grd_block* const block = memory ? (grd_block*)memory - 1 : NULL;
    if (!block) return;
    grd_unlink(in, block);
    if (!in->options.block) in->options.reallocate(in->options.user, block, block->link.size, 0);
}

GRD_STATIC void* grd_zeroed(grd_parser* in, size_t count, size_t each) {
    return memset(grd_resize(in, NULL, count, each), 0, count * each);
}

/* `items` is the address of a list's pointer. A set has two bits beside a place in a list. */
GRD_APART void grd_enlarge(grd_parser* in, void* items, grd_word* room, grd_word count,
                           grd_word more, size_t each) {
    const grd_word wanted = count + (more > count ? more : count) + 4;
    void* memory;
    if (more > GRD_NONE / 8 || count > GRD_NONE / 8 || (size_t)wanted != wanted)
        grd_stop(in, GRD_OUT_OF_MEMORY);
    memcpy(&memory, items, sizeof memory);
    memory = grd_resize(in, memory, wanted, each);
    memcpy(items, &memory, sizeof memory);
    *room = wanted;
}

GRD_STATIC void grd_push(grd_parser* in, grd_words* list, grd_word word) {
    *GRD_ADD(in, *list) = word;
}

/* Memory that never moves, cut from chunks that grow. */
GRD_STATIC void* grd_take(grd_parser* in, size_t count, size_t each) {
    const size_t size = GRD_ROUNDED(count * each);
    if (count == 0 || count > 256 || each > 64) return grd_resize(in, NULL, count, each);
    if (size > in->spare_size) {
        if (in->chunk_size < 60000U) in->chunk_size += in->chunk_size / 16 + 256;
        in->spare = (char*)grd_resize(in, NULL, size + in->chunk_size / 2, 1);
        in->spare_size = size + in->chunk_size / 2;
    }
    in->spare += size;
    in->spare_size -= size;
    return in->spare - size;
}

#if WITH_MAPS
static grd_bucket* grd_bucket_for(const grd_map* map, grd_word a, grd_word b, grd_word c) {
    grd_word hash = (grd_word)(a * 0x9E3779B1UL + b * 0x85EBCA6BUL + c * 0xC2B2AE35UL);
    for (hash ^= hash >> 15;; ++hash) {
        grd_bucket* const bucket = &map->buckets[hash & (map->room - 1)];
        if (bucket->generation != map->generation + 1 ||
            (bucket->key[0] == a && bucket->key[1] == b && bucket->key[2] == c))
            return bucket;
    }
}

/* The key's value, which is GRD_NONE if the key is new. The pointer lasts until the next call. */
GRD_STATIC grd_word* grd_value_at(grd_parser* in, grd_map* map, grd_word a, grd_word b,
                                  grd_word c) {
    grd_bucket* bucket;
    if (2 * map->count >= map->room) {
        const grd_map old = *map;
        grd_word i;
        if (old.room > GRD_NONE / 4) grd_stop(in, GRD_OUT_OF_MEMORY);
        map->room = old.room ? 2 * old.room : 16;
        map->buckets = (grd_bucket*)grd_zeroed(in, map->room, sizeof(grd_bucket));
        for (i = 0; i < old.room; ++i) {
            const grd_word* const key = old.buckets[i].key;
            if (old.buckets[i].generation == old.generation + 1)
                *grd_bucket_for(map, key[0], key[1], key[2]) = old.buckets[i];
        }
        grd_release(in, old.buckets);
    }
    bucket = grd_bucket_for(map, a, b, c);
    if (bucket->generation != map->generation + 1) {
        bucket->key[0] = a;
        bucket->key[1] = b;
        bucket->key[2] = c;
        bucket->value = GRD_NONE;
        bucket->generation = map->generation + 1;
        ++map->count;
    }
    return &bucket->value;
}

/* Adds the key, and returns whether it is new. */
GRD_STATIC int grd_insert(grd_parser* in, grd_map* map, grd_word a, grd_word b, grd_word c) {
    grd_word* const value = grd_value_at(in, map, a, b, c);
    const int is_new = *value == GRD_NONE;
    *value = 0;
    return is_new;
}

GRD_STATIC void grd_empty(grd_map* map) {
    map->count = 0;
    if (++map->generation != GRD_NONE) return;
    map->generation = 0;
    if (map->room > 0) memset(map->buckets, 0, map->room * sizeof(grd_bucket));
}

/* Keeps each pair once in `list`, and returns the place just past it, which is never 0. */
GRD_STATIC grd_word grd_pair(grd_parser* in, grd_words* list, grd_map* places, grd_word a,
                             grd_word b) {
    grd_word* const place = grd_value_at(in, places, a, b, 0);
    if (*place == GRD_NONE) {
        grd_push(in, list, a);
        grd_push(in, list, b);
        *place = list->count;
    }
    return *place;
}
#endif

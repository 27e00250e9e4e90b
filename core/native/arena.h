/* Hands out aligned pieces of one zeroed block, so that a single free() releases them all.
 *
 * A layout is run twice: first with no block, which only measures, and again after `open_arena`.
 * Its first piece may be used from the start of the block, which is the address to free. */
#pragma once

#include <stdlib.h>
#include <string.h>

#include "blocks.h"

#define ALIGNMENT (4 * WIDEST)

struct arena {
    char *block;
    size_t used;
};

static inline size_t round_up(size_t count, size_t step) {
    return (count + step - 1) / step * step;
}

static inline int32_t padded(int32_t count) { return (int32_t)round_up((size_t)count, WIDEST); }

static inline void *carve(struct arena *arena, size_t bytes) {
    void *piece = arena->block ? arena->block + arena->used : NULL;
    arena->used += round_up(bytes, ALIGNMENT);
    return piece;
}

/* Point `pointer` at `count` items, from the `arena` that is in scope. */
#define CARVE(pointer, count) ((pointer) = carve(arena, (size_t)(count) * sizeof *(pointer)))

/* Allocate what has been measured. False where memory ran out. calloc leaves a large block's pages
 * untouched, where zeroing them here would take seconds that no deadline could cut short. */
static inline bool open_arena(struct arena *arena) {
    arena->block = calloc(arena->used + ALIGNMENT, 1);
    arena->used = -(uintptr_t)arena->block % ALIGNMENT;
    return arena->block != NULL;
}

/* The arena: the blocks that a decoder owns.
 * A failure is remembered, so that set-up checks for it once. */
#ifndef SGRAND_FRAME_ARENA_H
#define SGRAND_FRAME_ARENA_H

#include "kernels/arrays.h"

struct sg_arena {
    void *last_block; /* each block starts with a pointer to the one before */
    char *shared_block;
    size_t shared_used[2]; /* from its start, and from its end */
    uint64_t bytes;        /* asked for, whether given or not */
    bool will_be_large;    /* about 128 KiB or more; set before the first array, if at all */
    bool failed;
};

/* `count` elements and SG_SLACK more, on a cache line, all zero; or NULL. */
void *sg_reserve(struct sg_arena *arena, uint64_t count, size_t size);

/* The same, but only the slack is cleared: for an array whose elements are written before use. */
void *sg_reserve_to_fill(struct sg_arena *arena, uint64_t count, size_t size);

/* The same, but not cleared: its pages stay untouched until they are used. */
void *sg_reserve_untouched(struct sg_arena *arena, uint64_t count, size_t size);

/* One zeroed struct, or NULL. */
#define SG_RESERVE_ONE(arena, type) ((type *)sg_reserve(arena, sizeof(type), 1))

struct sg_planes sg_reserve_planes(struct sg_arena *arena, size_t count, bool wide);

/* Only the keys are cleared: vectors multiply those past the end, and a subnormal would be slow. */
struct sg_keyed sg_reserve_keyed(struct sg_arena *arena, size_t count);

void sg_release(struct sg_arena *arena);

#endif

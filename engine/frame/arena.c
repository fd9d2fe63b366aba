#include "frame/arena.h"

#include "kernels/prefetch.h"

#include <stdlib.h>

/* The first arrays share a block, which saves most calls of malloc. And glibc learns from a large
 * block to keep that much when it is freed, where it would return many small ones to the system, at
 * twenty times the cost. AddressSanitizer sees an overrun only if each array has its own block. */
static size_t shared_bytes(const struct sg_arena *arena)
{
#ifdef SG_CHECK_INVARIANTS
    (void)arena;
    return 0;
#else
    return (size_t)(arena->will_be_large ? 144 : 32) << 10;
#endif
}

/* Returns the start of a cache line. */
static char *add_block(struct sg_arena *arena, uint64_t bytes)
{
    bytes += sizeof(void *) + SG_CACHE_LINE;
    arena->bytes += bytes;
    char *block = arena->failed || bytes > SIZE_MAX / 2 ? NULL : malloc((size_t)bytes);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    memcpy(block, &arena->last_block, sizeof(void *));
    arena->last_block = block;
    block += sizeof(void *);
    return block + (SG_CACHE_LINE - (uintptr_t)block % SG_CACHE_LINE);
}

enum side { WRITTEN, UNTOUCHED };

/* Each new page that set-up writes to costs a fault. So the arrays that it writes lie side by side
 * at the start of the shared block, and the others at its end. */
static char *take(struct sg_arena *arena, uint64_t count, size_t size, enum side side)
{
    const uint64_t bytes = (count + SG_SLACK) * size;
    const uint64_t taken = bytes + -bytes % SG_CACHE_LINE;
    const size_t shared = shared_bytes(arena);
    const size_t used = arena->shared_used[WRITTEN] + arena->shared_used[UNTOUCHED];
    if ((!arena->will_be_large && bytes > shared / 6) || taken > shared - used) {
        return add_block(arena, bytes);
    }
    if (!used) {
        arena->shared_block = add_block(arena, shared);
    }
    const size_t before = arena->shared_used[side];
    arena->shared_used[side] += (size_t)taken;
    return arena->failed
               ? NULL
               : arena->shared_block + (side == WRITTEN ? before : shared - before - taken);
}

void *sg_reserve_untouched(struct sg_arena *arena, uint64_t count, size_t size)
{
    return take(arena, count, size, UNTOUCHED);
}

void *sg_reserve(struct sg_arena *arena, uint64_t count, size_t size)
{
    void *elements = take(arena, count, size, WRITTEN);
    return elements ? memset(elements, 0, (size_t)(count + SG_SLACK) * size) : NULL;
}

void *sg_reserve_to_fill(struct sg_arena *arena, uint64_t count, size_t size)
{
    char *elements = take(arena, count, size, WRITTEN);
    if (elements) {
        memset(elements + count * size, 0, SG_SLACK * size);
    }
    return elements;
}

struct sg_planes sg_reserve_planes(struct sg_arena *arena, size_t count, bool wide)
{
    struct sg_planes planes;
    planes.low = sg_reserve(arena, count, sizeof(uint32_t));
    planes.high = wide ? sg_reserve(arena, count, sizeof(uint32_t)) : NULL;
    return planes;
}

struct sg_keyed sg_reserve_keyed(struct sg_arena *arena, size_t count)
{
    struct sg_keyed keyed;
    keyed.keys = sg_reserve(arena, count, sizeof *keyed.keys);
    keyed.positions = sg_reserve_to_fill(arena, count, sizeof *keyed.positions);
    return keyed;
}

void sg_release(struct sg_arena *arena)
{
    while (arena->last_block) {
        void *block = arena->last_block;
        memcpy(&arena->last_block, block, sizeof(void *));
        free(block);
    }
}

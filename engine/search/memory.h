/* The blocks that a decoder owns. A failure is remembered, so that set-up checks for it once. */
#ifndef SGRAND_SEARCH_MEMORY_H
#define SGRAND_SEARCH_MEMORY_H

#include "kernels/kernels.h"

struct sg_memory {
    void *last_block; /* each block starts with a pointer to the one before */
    uint64_t bytes;   /* asked for, whether given or not */
    bool failed;
};

/* `count` elements and SG_SLACK more, on a cache line, all zero; or NULL. */
void *sg_reserve(struct sg_memory *memory, uint64_t count, size_t size);

/* The same, but not cleared: its pages stay untouched until they are used. */
void *sg_reserve_untouched(struct sg_memory *memory, uint64_t count, size_t size);

struct sg_planes sg_reserve_planes(struct sg_memory *memory, size_t count, bool wide);
struct sg_keyed sg_reserve_keyed(struct sg_memory *memory, size_t count);

void sg_release(struct sg_memory *memory);

#endif

/* Fetching ahead, for batches.
 *
 * A prefetch cannot fault, but in a virtual machine one of a page that is not in memory can take
 * longer than decoding a frame. So they keep to the caller's arrays, within a few lines. */
#ifndef SGRAND_KERNELS_PREFETCH_H
#define SGRAND_KERNELS_PREFETCH_H

#include "arrays.h"

struct sg_span {
    const char *start;
    size_t size;
};

struct sg_region {
    const char *start;
    size_t taken, size; /* in bytes */
};

/* Frames come from memory more slowly than easy ones are decoded. So loops ask for later
 * ones as they go, at about the pace that memory delivers them. The last region goes first. */
struct sg_prefetch {
    struct sg_region regions[5];
    size_t count;
};

enum { SG_CACHE_LINE = 64 };

/* Takes some lines of a region to ask for, or gives NULL. */
static inline const char *sg_take_lines(struct sg_prefetch *prefetch, size_t lines)
{
    if (!prefetch->count) {
        return NULL;
    }
    struct sg_region *region = &prefetch->regions[prefetch->count - 1];
    const size_t bytes = lines * SG_CACHE_LINE;
    region->taken += bytes;
    if (region->taken >= region->size) {
        region->taken = region->size;
        prefetch->count--;
    }
    return region->taken >= bytes ? region->start + (region->taken - bytes) : NULL;
}

/* Takes what is left of the first `size` bytes of the region at `start`, if it is its turn. */
static inline struct sg_span sg_take_up_to(struct sg_prefetch *prefetch, const char *start,
                                           size_t size)
{
    struct sg_region *region = prefetch->count ? &prefetch->regions[prefetch->count - 1] : NULL;
    if (!region || region->start != start || region->taken >= size) {
        return (struct sg_span){start, 0};
    }
    const size_t before = region->taken;
    region->taken = size < region->size ? size : region->size;
    prefetch->count -= region->taken == region->size;
    return (struct sg_span){start + before, region->taken - before};
}

/* Into the second-level cache. */
static inline void sg_prefetch_from(const char *start, size_t lines)
{
    for (size_t line = 0; line < lines; line++) {
        __builtin_prefetch(start + line * SG_CACHE_LINE, 0, 2);
    }
}

/* Asks for some of the lines taken, if there were any. */
static inline void sg_prefetch_lines(const char *taken, size_t first, size_t count)
{
    if (taken) {
        sg_prefetch_from(taken + first * SG_CACHE_LINE, count);
    }
}

#endif

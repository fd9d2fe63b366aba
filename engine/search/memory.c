#include "search/memory.h"

#include <stdlib.h>

enum { CACHE_LINE = 64 };

void *sg_reserve_untouched(struct sg_memory *memory, uint64_t count, size_t size)
{
    const uint64_t bytes = (count + SG_SLACK) * size + sizeof(void *) + CACHE_LINE;
    memory->bytes += bytes;
    char *block = memory->failed || bytes > SIZE_MAX / 2 ? NULL : malloc((size_t)bytes);
    if (!block) {
        memory->failed = true;
        return NULL;
    }
    memcpy(block, &memory->last_block, sizeof(void *));
    memory->last_block = block;
    block += sizeof(void *);
    return block + (CACHE_LINE - (uintptr_t)block % CACHE_LINE);
}

void *sg_reserve(struct sg_memory *memory, uint64_t count, size_t size)
{
    void *elements = sg_reserve_untouched(memory, count, size);
    return elements ? memset(elements, 0, (size_t)(count + SG_SLACK) * size) : NULL;
}

struct sg_planes sg_reserve_planes(struct sg_memory *memory, size_t count, bool wide)
{
    struct sg_planes planes;
    planes.low = sg_reserve(memory, count, sizeof(uint32_t));
    planes.high = wide ? sg_reserve(memory, count, sizeof(uint32_t)) : NULL;
    return planes;
}

struct sg_keyed sg_reserve_keyed(struct sg_memory *memory, size_t count)
{
    const struct sg_planes arrays = sg_reserve_planes(memory, count, true);
    return (struct sg_keyed){arrays.low, arrays.high};
}

void sg_release(struct sg_memory *memory)
{
    while (memory->last_block) {
        void *block = memory->last_block;
        memcpy(&memory->last_block, block, sizeof(void *));
        free(block);
    }
}

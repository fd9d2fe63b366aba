#include "allocator.h"

#include <stdbool.h>

static _Thread_local struct allocations seen;
static _Thread_local size_t failing_call;

void watch_allocations(size_t failing)
{
    seen = (struct allocations){0};
    failing_call = failing;
}

struct allocations allocations_so_far(void)
{
    return seen;
}

static bool grant(size_t bytes)
{
    seen.bytes += bytes;
    return ++seen.calls != failing_call;
}

static void *count_block(void *block)
{
    seen.live += block != NULL;
    return block;
}

/* The linker's --wrap chooses these names. NOLINTBEGIN(bugprone-reserved-identifier) */
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), *__wrap_realloc(void *block, size_t size);
void __real_free(void *block), __wrap_free(void *block);

void *__wrap_malloc(size_t size)
{
    return grant(size) ? count_block(__real_malloc(size)) : NULL;
}

void *__wrap_calloc(size_t count, size_t size)
{
    return grant(count * size) ? count_block(__real_calloc(count, size)) : NULL;
}

void *__wrap_realloc(void *block, size_t size)
{
    const bool is_new = block == NULL;
    void *moved = grant(size) ? __real_realloc(block, size) : NULL;
    return is_new ? count_block(moved) : moved;
}

void __wrap_free(void *block)
{
    seen.live -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

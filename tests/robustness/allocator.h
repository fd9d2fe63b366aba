/* Watches the calling thread's allocations, and makes one of them fail. */
#ifndef SGRAND_TESTS_ALLOCATOR_H
#define SGRAND_TESTS_ALLOCATOR_H

#include <stddef.h>

struct allocations {
    size_t calls, bytes; /* asked for, granted or not */
    long live;           /* blocks granted less blocks freed */
};

/* Starts counting from zero. Call number `failing`, from 1, gets NULL; with 0 none does. */
void watch_allocations(size_t failing);

struct allocations allocations_so_far(void);

#endif

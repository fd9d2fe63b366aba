/* The heap strategy: SGRAND as published, one query at a time by rising weight. */
#ifndef SGRAND_SEARCH_HEAP_H
#define SGRAND_SEARCH_HEAP_H

#include "search/queue.h"
#include "search/winners.h"

struct sg_heap {
    struct sg_queue queue;
    uint64_t queries;     /* made on this frame */
    uint64_t first_place; /* the query that gave the first winner */
};

/* The most queries that the nodes can number. */
uint64_t sg_heap_max_queries(size_t items);

void sg_heap_init(struct sg_heap *heap, struct sg_memory *memory, const struct sg_search *search,
                  uint64_t max_queries);

/* Offers codewords to `winners` until none lighter than its bound is left, and returns true; or
 * returns false after `max_queries`, which is no more than it was set up for. The empty pattern
 * is a query, but the caller has counted its work. */
bool sg_heap_search(struct sg_heap *heap, struct sg_search *search, struct sg_winners *winners,
                    uint64_t max_queries);

#endif

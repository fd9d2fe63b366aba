/* The lightest patterns found that give codewords. */
#ifndef SGRAND_SEARCH_WINNERS_H
#define SGRAND_SEARCH_WINNERS_H

#include "search/search.h"

struct sg_winners {
    struct sg_pattern **heap; /* heaviest first, until sorted; then the vacant ones */
    size_t count, capacity;
    double bound; /* only lighter patterns are of interest */
};

void sg_winners_init(struct sg_winners *winners, struct sg_memory *memory, size_t capacity);

static inline void sg_winners_reset(struct sg_winners *winners, size_t capacity, double bound)
{
    winners->count = 0;
    winners->capacity = capacity;
    winners->bound = bound;
}

/* Where to write a pattern for sg_winners_admit. */
static inline struct sg_pattern *sg_winners_vacancy(const struct sg_winners *winners)
{
    return winners->heap[winners->count];
}

/* Takes the pattern in the vacancy, which is lighter than the bound. A full list drops its
 * heaviest, and its bound falls to the heaviest that it keeps. */
void sg_winners_admit(struct sg_winners *winners);

/* Puts the lightest first. Nothing can be admitted afterwards. */
void sg_winners_sort(struct sg_winners *winners);

#endif

/* Proofs that settle most frames from their lightest few bits. */
#ifndef SGRAND_SEARCH_SHORTCUT_H
#define SGRAND_SEARCH_SHORTCUT_H

#include "search/search.h"

struct sg_shortcut {
    uint16_t *slots; /* a hash table of the columns: one more than a bit's place, or 0 */
    unsigned hash_shift;
    float first_pivots, most_pivots; /* for sg_weight_guess */
    struct sg_light light;
};

void sg_shortcut_init(struct sg_shortcut *shortcut, struct sg_memory *memory,
                      const sgrand_code *code);

/* The first bit with this column, or n. */
size_t sg_bit_of_column(const struct sg_shortcut *shortcut, const sgrand_code *code,
                        uint64_t column);

/* For a syndrome that is not zero: true if `best` is proven the lightest. Otherwise `best` is the
 * lightest seen, or has an infinite weight. */
bool sg_shortcut_search(struct sg_shortcut *shortcut, struct sg_search *search,
                        struct sg_pattern *best);

#endif

/* Linear maps between packed words, each held in the form that is fastest to apply. */
#ifndef SGRAND_GF2_LINEAR_MAP_H
#define SGRAND_GF2_LINEAR_MAP_H

#include "gf2/bits.h"

/* A matrix: byte or nibble tables while they stay in the cache, and plain rows beyond. */
struct sg_matrix_map {
    size_t in_bits, out_words;
    size_t digit_bits; /* 8 or 4 input bits to a table, or 0 for rows */
    uint64_t *entries;
};

/* Input bit i maps to the `out_bits` bits at images + i·stride. False if memory is short. */
bool sg_matrix_map_init(struct sg_matrix_map *map, const uint64_t *images, size_t stride,
                        size_t in_bits, size_t out_bits);
void sg_matrix_map_release(struct sg_matrix_map *map);

/* out = offset + the image of `in`. `out` may be `offset`. */
void sg_matrix_map_apply(const struct sg_matrix_map *map, const uint64_t *in,
                         const uint64_t *offset, uint64_t *out);

/* Adds the images of `count` inputs to as many outputs. Each array has them end to end. */
void sg_matrix_map_add_images(const struct sg_matrix_map *map, const uint64_t *in, size_t count,
                              uint64_t *out);

/* A choice of positions in a word, moved a run at a time. */
struct sg_selection {
    bool is_prefix; /* position i is i */
    size_t run_count;
    struct sg_run *runs;
};

/* False if memory is short. */
bool sg_selection_init(struct sg_selection *selection, const uint16_t *positions, size_t count);
void sg_selection_release(struct sg_selection *selection);

/* Adds bit positions[i] of `word` to bit i of `chosen`; scatter adds the other way. */
void sg_selection_gather(const struct sg_selection *selection, const uint64_t *word,
                         uint64_t *chosen);
void sg_selection_scatter(const struct sg_selection *selection, const uint64_t *chosen,
                          uint64_t *word);

#endif

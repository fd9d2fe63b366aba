/* The middle step of a counting sort. One count at a time, it is a long chain of additions. */
#ifndef SGRAND_FRAME_RUNNING_TOTALS_H
#define SGRAND_FRAME_RUNNING_TOTALS_H

#include <stdint.h>
#include <string.h>

typedef uint16_t sg_eight_counts __attribute__((vector_size(16)));

/* Lanes of `v` by their numbers, and zeros from 8 on. gcc has clang's builtin only from 12 on. */
#ifdef __clang__
#define SG_PICK_LANES(v, ...) __builtin_shufflevector(v, (sg_eight_counts){0}, __VA_ARGS__)
#else
#define SG_PICK_LANES(v, ...)                                                                      \
    __builtin_shuffle(v, (sg_eight_counts){0}, (sg_eight_counts){__VA_ARGS__})
#endif

/* Adds to each count those before it. The range is widened to whole groups of eight, whose other
 * counts must be zero. */
static inline void sg_make_running_totals(uint16_t *counts, size_t first, size_t last)
{
    sg_eight_counts before = {0};
    for (size_t at = first - first % 8; at <= last; at += 8) {
        sg_eight_counts v;
        memcpy(&v, counts + at, sizeof v);
        v += SG_PICK_LANES(v, 15, 0, 1, 2, 3, 4, 5, 6);
        v += SG_PICK_LANES(v, 14, 15, 0, 1, 2, 3, 4, 5);
        v += SG_PICK_LANES(v, 12, 13, 14, 15, 0, 1, 2, 3);
        const sg_eight_counts totals = v + before;
        memcpy(counts + at, &totals, sizeof totals);
        before += v[7];
    }
}

#endif

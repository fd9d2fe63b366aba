/* The list of decoding paths. Each has a lane, so that the work on all of them vectorises. */
#ifndef SGRAND_SCL_PATHS_H
#define SGRAND_SCL_PATHS_H

#include "scl/scl.h"

struct paths {
    size_t lanes;
    float metrics[SCL_MAX_LIST];    /* the |LLR| that a path went against; infinite: a free lane */
    uint8_t parities[SCL_MAX_LIST]; /* bit j: the sum of the information inputs i ≡ j (mod 5) */
};

/* For each lane, the lane that its path had at some earlier time. */
struct ancestry {
    uint8_t origins[SCL_MAX_LIST];
    uint32_t moved; /* a bit for each lane that may not be its own origin */
};

/* A row has a value for each lane. Rows of decided bits hold +1 for 0 and -1 for 1. */

void paths_start(struct paths *paths);

/* Decides `rows` bits that are all 0. */
void paths_take_zeros(struct paths *paths, const float *llrs, size_t rows, float *signs);

void paths_take_parity(struct paths *paths, size_t input, const float *llrs, float *signs);

/* Extends each path by both values of an information bit, and keeps the best. A path keeps its
 * lane while it lives, and a fork takes that of a path that dies. */
void paths_fork(struct paths *paths, size_t input, const float *llrs, float *signs,
                struct ancestry *ancestry);

/* Gives the lane of the best path and drops that path. False if none is left. */
bool paths_pop(struct paths *paths, size_t *lane);

#endif

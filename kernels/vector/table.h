/* Builds a set's table from the operations of lanes.h. */
#ifndef SGRAND_KERNELS_VECTOR_TABLE_H
#define SGRAND_KERNELS_VECTOR_TABLE_H

#include "vector/eliminate.h"
#include "vector/frame.h"
#include "vector/sieve.h"
#include "vector/sort.h"
#include "vector/sweep.h"

#define VECTOR_KERNELS                                                                             \
    {                                                                                              \
        .scan = scan, .widen = widen, .unpack = unpack, .select = select_keys, .rank = rank,       \
        .extend = extend, .find = find, .eliminate = eliminate, .reduce_light = reduce_light,      \
        .quantise = quantise, .screen = screen, .screen_pairs = screen_pairs,                      \
    }

#endif

/* Builds a set's table from the operations of lanes.h. */
#ifndef SGRAND_KERNELS_VECTOR_TABLE_H
#define SGRAND_KERNELS_VECTOR_TABLE_H

#include "vector/eliminate.h"
#include "vector/frame.h"
#include "vector/light.h"
#include "vector/sieve.h"
#include "vector/sort.h"
#include "vector/sweep.h"

#define VECTOR_KERNELS                                                                             \
    {                                                                                              \
        .scan = scan, .widen = widen, .unpack = unpack, .pack = pack, .select = select_keys,       \
        .rank = rank, .extend = extend, .find = find, .eliminate = eliminate,                      \
        .solve_light = solve_light, .count = count_keys, .quantise = quantise, .screen = screen,   \
        .screen_pairs = screen_pairs,                                                              \
    }

#endif

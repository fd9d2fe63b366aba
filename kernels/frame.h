/* Kernels that take a frame in and out. */
#ifndef SGRAND_KERNELS_FRAME_H
#define SGRAND_KERNELS_FRAME_H

#include "arrays.h"

/* A frame after the hard decision. */
struct sg_scan {
    uint32_t *keys;    /* each |LLR|; padded by the caller, once */
    uint64_t *hard;    /* packed bits, lowest first; exact */
    uint64_t syndrome; /* of `hard` */
    uint32_t largest;  /* of the keys: above SG_KEY_INFINITY for a NaN */
    float least_sum;   /* the least key at each offset into a block, summed by folding in half */
};

struct sg_frame_kernels {
    /* The hard decision on n floats (exact), each first XORed with `sign`. */
    void (*scan)(const void *llrs, size_t n, uint32_t sign, struct sg_planes columns,
                 struct sg_scan *scan);

    /* `bytes` is exact. */
    void (*widen)(const int8_t *bytes, size_t n, float *values);

    /* Writes n packed bits as bytes (exact). */
    void (*unpack)(const uint64_t *words, size_t n, uint8_t *bits);

    /* Writes packed bits as `count` bytes (exact), with the first bit of each highest. For whole
     * words, `bytes` may be `words`. */
    void (*pack)(const uint64_t *words, size_t count, uint8_t *bytes);
};

#endif

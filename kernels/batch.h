/* Kernels that decode the frames of a batch side by side, one in each 16-bit lane. */
#ifndef SGRAND_KERNELS_BATCH_H
#define SGRAND_KERNELS_BATCH_H

#include "prefetch.h"

enum {
    SG_LANE_MIN_N = SG_BLOCK,
    SG_LANE_MAX_N = 256, /* a position is the low byte of a lane */
    SG_MAX_GROUP = 2 * SG_BLOCK,
    SG_PLANE_ROWS = 16,
    SG_LANE_PLANES = 2,
    SG_LANE_ROWS = SG_LANE_PLANES * SG_PLANE_ROWS,
    SG_PAIRED_BITS = 8,  /* 12 proved no more than they cost */
    SG_TYPICAL_COST = 36 /* of the 14th least reliable bit; 127 is then past nearly any proof */
};

#define SG_LEAST_DOUBLE 0x1p-119F /* such doubles are simply rounded to floats */

/* The first rows of a code's columns, in planes of 16 rows. Positions from n on have columns of
 * zero. */
struct sg_lane_code {
    uint16_t columns[SG_LANE_PLANES][SG_LANE_MAX_N];
    uint8_t column_bytes[2 * SG_LANE_PLANES][SG_LANE_MAX_N];
    uint16_t nibbles[SG_LANE_MAX_N][SG_LANE_ROWS / 4]; /* as offsets into tables of vectors */
    size_t n;
};

static inline void sg_set_lane_column(struct sg_lane_code *code, size_t position, uint32_t column)
{
    for (size_t plane = 0; plane < SG_LANE_PLANES; plane++) {
        code->columns[plane][position] = (uint16_t)(column >> plane * SG_PLANE_ROWS);
    }
    for (size_t byte = 0; byte < SG_LANE_ROWS / 8; byte++) {
        code->column_bytes[byte][position] = (uint8_t)(column >> 8 * byte);
    }
    /* Times 8, so that the index into a table of vectors needs no shift of its own. */
    for (size_t nibble = 0; nibble < SG_LANE_ROWS / 4; nibble++) {
        code->nibbles[position][nibble] =
            (uint16_t)(8 * (16 * nibble + (column >> 4 * nibble & 15)));
    }
}

/* Frames at equal steps. Kernels read each up to a multiple of SG_SLACK values. */
struct sg_frames {
    const char *values;
    size_t n;
    size_t size;   /* of a value, which tells its type: int8_t, int16_t, float or double */
    size_t stride; /* in bytes; 0 if all are the same frame */
};

static inline const char *sg_values_of(const struct sg_frames *frames, size_t frame)
{
    return frames->values + frame * frames->stride;
}

/* A group of frames, one for each lane. A bit's cost is its weight times the frame's scale, rounded
 * down and at most 128. It may be too high by one rounding of a float. */
struct sg_lane_group {
    uint8_t costs[SG_MAX_GROUP * SG_LANE_MAX_N + SG_SLACK]; /* working space */
    const char *values[SG_MAX_GROUP];
    uint16_t syndromes[SG_LANE_PLANES][SG_MAX_GROUP]; /* zero in the lanes past `count` */
    size_t count, size;                               /* as in sg_frames */

    /* For each lane, a pattern that meets the checks in use, and a cost that no other such pattern
     * is under. Unless the pattern costs less than that, it is left out and the cost is 0. */
    float scales[SG_MAX_GROUP]; /* 1 for bytes */
    uint16_t rival_costs[SG_MAX_GROUP];
    uint16_t flip_counts[SG_MAX_GROUP];
    uint32_t flips[SG_MAX_GROUP * (SG_LANE_ROWS + 2) + SG_SLACK]; /* (lane + 1) << 8 | position */
    size_t flip_count;
};

enum {
    SG_BASIS_RANKS = 2 * SG_BLOCK,
    SG_BASIS_CHECKS = 24, /* with more, those ranks would often hold no basis */
    SG_POSITION_BYTE = 255
};

/* The least reliable bits of some frames, and the elimination on them, with a lane for each frame.
 * A bit takes the lowest free row of its column, or none if it depends on those before. */
struct sg_lane_bases {
    uint32_t keys[SG_BASIS_RANKS][SG_BLOCK]; /* rising, with the position for a low byte */
    uint32_t rows[SG_BASIS_RANKS][SG_BLOCK];
    uint32_t added[SG_BASIS_CHECKS][SG_BLOCK]; /* to a column, for each row that it has */
};

struct sg_lane_basis {
    const struct sg_lane_bases *bases; /* NULL if there is none */
    size_t lane;
};

enum { SG_MAPPED_BYTES = 16 };

/* A linear map over GF(2) of words of one or two 64-bit elements to words of the same size. */
struct sg_word_map {
    /* By a nibble of the word, a byte of its image and the value of that nibble. */
    uint8_t tables[2 * SG_MAPPED_BYTES][SG_MAPPED_BYTES][16];
    size_t elements;
};

/* Gives the image of a bit. Those of a nibble must all be given, in order. */
static inline void sg_set_image(struct sg_word_map *map, size_t bit, const uint64_t *image)
{
    const size_t known = (size_t)1 << bit % 4;
    for (size_t byte = 0; byte < 8 * map->elements; byte++) {
        uint8_t *table = map->tables[bit / 4][byte];
        table[0] = 0;
        for (size_t value = 0; value < known; value++) {
            table[known + value] = table[value] ^ (uint8_t)(image[byte / 8] >> byte % 8 * 8);
        }
    }
}

struct sg_batch_kernels {
    size_t group_size; /* 0 for a set without these kernels */

    /* Writes each frame's hard decision, in whole words, and its syndrome. `columns` is zero from n
     * on. Returns false if a value read is a NaN, or a double that is not
     * between SG_LEAST_DOUBLE and its inverse in size. It asks for `wanted` as it goes. */
    bool (*decide)(const struct sg_frames *frames, size_t count, bool positive_is_one,
                   struct sg_planes columns, uint64_t *hard, uint64_t *syndromes,
                   struct sg_span wanted);

    /* For each listed frame, counts the bits whose keys are under a given one, which for bytes
     * is that of a whole number up to 127. */
    void (*count_lighter)(const struct sg_frames *frames, const uint16_t *list,
                          const uint32_t *keys, size_t count, uint16_t *counts);

    /* For each listed frame, sums its weights, each taken as at most a given cap. For bytes that is
     * a whole number up to 255. Floats may be added in any order. */
    void (*sum_capped)(const struct sg_frames *frames, const uint16_t *list, const float *caps,
                       size_t count, float *sums, struct sg_prefetch *prefetch);

    /* Decodes a group on its first 16 or 32 checks, or all if there are fewer, taking the
     * least reliable bits as pivots as far as they are independent. A rival cost is at most that of
     * the least other bit and the next one. With `pairs`, for fewer than 32 checks, it is at most
     * that with the next one twice, and at most twice that of the one after the least
     * SG_PAIRED_BITS. */
    void (*solve_group)(const struct sg_lane_code *code, unsigned checks, bool pairs,
                        struct sg_lane_group *group, struct sg_prefetch *prefetch);

    /* Takes up to half a group of listed frames, of at least SG_BASIS_RANKS bits and at most
     * SG_BASIS_CHECKS checks. */
    void (*find_bases)(const struct sg_frames *frames, const uint16_t *list, size_t count,
                       const uint32_t *columns, struct sg_lane_bases *bases);

    /* Reduces the columns by a lane's elimination, and returns the syndrome reduced likewise. */
    uint32_t (*apply_basis)(struct sg_lane_basis basis, uint32_t syndrome, const uint32_t *columns,
                            size_t n, uint32_t *reduced);

    /* Writes the image of each word, plus an offset. The words lie end to end, and are taken up to
     * a multiple of SG_SLACK. NULL where vectors are so short that plain tables are faster. */
    void (*map_words)(const struct sg_word_map *map, const uint64_t *in, size_t count,
                      const uint64_t *offset, uint64_t *out, struct sg_prefetch *prefetch);
};

#endif

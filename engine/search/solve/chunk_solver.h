/* What the steps of solving a chunk share. */
#ifndef SGRAND_SEARCH_SOLVE_CHUNK_SOLVER_H
#define SGRAND_SEARCH_SOLVE_CHUNK_SOLVER_H

#include "search/solve/chunk.h"

#include <math.h>

enum {
    SG_POSITION_SLOT_BITS = 12
}; /* so that few columns share a slot, and lose their early stop */

/* Its columns and syndromes have their checks mixed, as chunk.c explains. */
struct sg_chunk_solver {
    union {
        struct sg_lane_group group;
        struct sg_lane_bases bases; /* once the groups are done */
    };

    /* Set-up writes only these and the chunk's first field, so that it touches one page. */
    const struct sg_plan *plan;
    struct sg_planes planes;
    uint8_t *pairs; /* as `positions`, for sums of two columns; or NULL */
    unsigned pair_slot_bits;
    bool prepared;
    bool has_ample_work; /* with so much, no full search ends among its pairs */
    bool has_pairs;      /* `pairs` is filled */
    size_t frames_seen;  /* until then */
    struct sg_chunk chunk;

    struct sg_lane_code code;
    sg_syndrome columns[SG_LANE_MAX_N];
    uint8_t positions[1 << SG_POSITION_SLOT_BITS]; /* by the hash of a column */

    struct sg_frames frames;
    struct sg_prefetch *prefetch;
    struct sg_lane_basis basis; /* of the left-over frame at hand */
    sg_syndrome syndromes[SG_CHUNK_FRAMES];
};

static inline float sg_weight_at(const char *values, size_t size, size_t position)
{
    union {
        int16_t i16;
        float f32;
        double f64;
    } llr;
    values += position * size;
    switch (size) {
    case sizeof(int8_t):
        return fabsf((float)*(const int8_t *)values);
    case sizeof(int16_t):
        memcpy(&llr.i16, values, sizeof llr.i16);
        return fabsf((float)llr.i16);
    case sizeof(float):
        memcpy(&llr.f32, values, sizeof llr.f32);
        return fabsf(llr.f32);
    default:
        memcpy(&llr.f64, values, sizeof llr.f64);
        return fabsf((float)llr.f64);
    }
}

void sg_reserve_chunk_stops(struct sg_chunk_solver *solver, struct sg_arena *arena);
void sg_prepare_chunk_stops(struct sg_chunk_solver *solver); /* given the columns */

/* Of `count` frames from `first` on, solves those that are clean or that one or two bits plainly
 * settle, and adds the others to the open ones. */
void sg_stop_chunk_early(struct sg_chunk_solver *solver, size_t first, size_t count,
                         sg_syndrome target);

/* Takes the open frames through the lanes. */
void sg_solve_chunk_in_groups(struct sg_chunk_solver *solver);

#endif

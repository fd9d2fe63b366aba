/* The kernels that find a basis in each lane, against a plain sort and the scalar elimination. */
#include "kernels/kernels.h"
#include "support/support.h"

enum { TRIALS = 40, FRAMES = SG_BLOCK, ROOM = SG_LANE_MAX_N + SG_SLACK };

static int by_key(const void *a, const void *b)
{
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

static void check_basis(const struct sg_kernels *kernels, struct sg_lane_basis basis,
                        const float *llrs, const uint32_t *columns, size_t n, uint32_t syndrome)
{
    uint32_t order[SG_LANE_MAX_N];
    for (uint32_t i = 0; i < n; i++) {
        order[i] = (sg_key_of(fabsf(llrs[i])) & ~(uint32_t)SG_POSITION_BYTE) | i;
    }
    qsort(order, n, sizeof *order, by_key);
    for (size_t rank = 0; rank < SG_BASIS_RANKS; rank++) {
        cr_assert_eq(basis.bases->keys[rank][basis.lane], order[rank]);
        order[rank] &= SG_POSITION_BYTE;
    }

    struct sg_kernels scalar;
    cr_assert(sg_kernels_of(SG_SET_SCALAR, &scalar));
    uint32_t expected[ROOM];
    memcpy(expected, columns, sizeof expected);
    struct sg_elimination elimination = {.syndrome = syndrome, .free_rows = UINT32_MAX};
    scalar.elimination.eliminate((struct sg_planes){expected, NULL}, n, order, SG_BASIS_RANKS,
                                 &elimination);
    uint32_t taken = 0;
    for (size_t rank = 0; rank < SG_BASIS_RANKS; rank++) {
        const uint32_t row = basis.bases->rows[rank][basis.lane];
        cr_assert(!row || elimination.pivots[__builtin_ctz(row)] == order[rank]);
        taken += row;
    }
    cr_assert_eq(taken, (uint32_t)~elimination.free_rows);

    uint32_t reduced[ROOM];
    cr_assert_eq(kernels->batch.apply_basis(basis, syndrome, columns, n, reduced),
                 elimination.syndrome);
    cr_assert_arr_eq(reduced, expected, n * sizeof *reduced);
}

/* Odd trials have bytes, with many ties and zeros. */
static void try_group(const struct sg_kernels *kernels, size_t trial, uint64_t *seed)
{
    static float floats[FRAMES][ROOM];
    static int8_t bytes[FRAMES][ROOM];
    static struct sg_lane_bases bases;
    const size_t longer = random_below(seed, SG_LANE_MAX_N - SG_BASIS_RANKS);
    const size_t n = trial < 2 ? SG_LANE_MAX_N : SG_BASIS_RANKS + (trial < 4 ? 0 : longer);
    const unsigned shift = 64 - SG_BASIS_CHECKS + (unsigned)(trial % 5 * 3);
    uint32_t columns[ROOM] = {0};
    for (size_t i = 0; i < n; i++) {
        columns[i] = (uint32_t)(random_bits(seed) >> shift);
    }
    uint16_t list[FRAMES];
    for (size_t frame = 0; frame < FRAMES; frame++) {
        list[frame] = (uint16_t)random_below(seed, FRAMES);
        for (size_t i = 0; i < n; i++) {
            bytes[frame][i] = (int8_t)((int)random_below(seed, 256) - 128);
            floats[frame][i] = trial % 2 ? (float)bytes[frame][i] : (float)random_normal(seed);
        }
    }
    const struct sg_frames frames =
        trial % 2 ? (struct sg_frames){(const char *)bytes, n, 1, sizeof *bytes}
                  : (struct sg_frames){(const char *)floats, n, sizeof(float), sizeof *floats};
    const size_t count = kernels->batch.group_size / 2 - trial % 3;
    kernels->batch.find_bases(&frames, list, count, columns, &bases);
    for (size_t lane = 0; lane < count; lane++) {
        check_basis(kernels, (struct sg_lane_basis){&bases, lane}, floats[list[lane]], columns, n,
                    (uint32_t)(random_bits(seed) >> shift));
    }
}

Test(bases, are_those_of_frames_alone)
{
    for (int set = 0; set < SG_SET_COUNT; set++) {
        struct sg_kernels kernels;
        if (!sg_kernels_of((enum sg_kernel_set)set, &kernels) || !kernels.batch.group_size) {
            continue;
        }
        uint64_t seed = 1;
        for (size_t trial = 0; trial < TRIALS; trial++) {
            try_group(&kernels, trial, &seed);
        }
    }
}

#include "scl/paths.h"

#include <math.h>
#include <string.h>

enum { LANE_BITS = SCL_MAX_LIST - 1, PARITY_PERIOD = 5 };

void paths_start(struct paths *paths)
{
    for (size_t lane = 0; lane < paths->lanes; lane++) {
        paths->metrics[lane] = lane == 0 ? 0 : INFINITY;
        paths->parities[lane] = 0;
    }
}

static float penalty(float llr_for_choice)
{
    return llr_for_choice < 0 ? -llr_for_choice : 0;
}

void paths_take_zeros(struct paths *paths, const float *llrs, size_t rows, float *signs)
{
    for (size_t row = 0; row < rows; row++) {
        for (size_t lane = 0; lane < paths->lanes; lane++) {
            paths->metrics[lane] += penalty(*llrs++);
            *signs++ = 1;
        }
    }
}

void paths_take_parity(struct paths *paths, size_t input, const float *llrs, float *signs)
{
    for (size_t lane = 0; lane < paths->lanes; lane++) {
        signs[lane] = paths->parities[lane] >> input % PARITY_PERIOD & 1 ? -1.F : 1.F;
        paths->metrics[lane] += penalty(signs[lane] * llrs[lane]);
    }
}

/* Orders as the metric does and carries the lane in its last bits, so that a plain minimum, which
 * vectorises, finds both. */
static int32_t key_of(float metric, int32_t lane)
{
    int32_t bits;
    memcpy(&bits, &metric, sizeof bits);
    return (bits & ~LANE_BITS) | lane;
}

static int32_t least_key(const float *metrics, int32_t lanes)
{
    int32_t least = INT32_MAX;
    for (int32_t lane = 0; lane < lanes; lane++) {
        const int32_t key = key_of(metrics[lane], lane);
        least = key < least ? key : least;
    }
    return least;
}

static int32_t greatest_key(const float *metrics, int32_t lanes)
{
    int32_t greatest = 0;
    for (int32_t lane = 0; lane < lanes; lane++) {
        const int32_t key = key_of(metrics[lane], lane);
        greatest = key > greatest ? key : greatest;
    }
    return greatest;
}

/* Every path first follows its LLR. Then the best fork against an LLR replaces the worst path, for
 * as long as that is a gain. Neither a fork nor its parent is worse than a later fork, so neither
 * is replaced. */
void paths_fork(struct paths *paths, size_t input, const float *restrict llrs,
                float *restrict signs, struct ancestry *ancestry)
{
    const int32_t lanes = (int32_t)paths->lanes;
    float forks[SCL_MAX_LIST];
    for (int32_t lane = 0; lane < lanes; lane++) {
        signs[lane] = llrs[lane] < 0 ? -1.F : 1.F;
        forks[lane] = paths->metrics[lane] + fabsf(llrs[lane]);
    }
    for (;;) {
        const int32_t best = least_key(forks, lanes);
        const int32_t worst = greatest_key(paths->metrics, lanes);
        if ((best | LANE_BITS) >= (worst | LANE_BITS)) {
            break;
        }
        const size_t parent = best & LANE_BITS;
        const size_t lane = worst & LANE_BITS;
        paths->metrics[lane] = forks[parent];
        paths->parities[lane] = paths->parities[parent];
        signs[lane] = -signs[parent];
        ancestry->origins[lane] = parent;
        ancestry->moved |= 1U << lane;
        forks[parent] = forks[lane] = INFINITY;
    }
    const uint8_t parity_bit = 1 << input % PARITY_PERIOD;
    for (int32_t lane = 0; lane < lanes; lane++) {
        paths->parities[lane] ^= signs[lane] < 0 ? parity_bit : 0;
    }
}

bool paths_pop(struct paths *paths, size_t *lane)
{
    *lane = least_key(paths->metrics, (int32_t)paths->lanes) & LANE_BITS;
    const bool alive = paths->metrics[*lane] < INFINITY;
    paths->metrics[*lane] = INFINITY;
    return alive;
}

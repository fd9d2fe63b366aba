/* The kernels for the confidence in plain C. The order of the floating-point
 * operations is part of their definition. The vector kernels explain the methods. */
#include "soft.h"

#define LOG2_E 1.4426950408889634
#define LN_2 0.69314718055994531

static float half_to_the(int power)
{
    return sg_value_of((uint32_t)(127 - power) << 23);
}

static double precise_likelihood(float weight, float cap)
{
    static const double factorials[] = {1,   1,    2,     6,      24,      120,
                                        720, 5040, 40320, 362880, 3628800, 39916800};
    const double capped = weight < cap ? weight : cap;
    const double octaves = capped * LOG2_E + 0x1p52 - 0x1p52;
    const double x = octaves * LN_2 - capped;
    double even = 1 / factorials[10];
    double odd = 1 / factorials[11];
    for (int power = 8; power >= 0; power -= 2) {
        even = even * (x * x) + 1 / factorials[power];
        odd = odd * (x * x) + 1 / factorials[power + 1];
    }
    const uint64_t bits = (uint64_t)(1023 - (int)octaves) << 52;
    double scale;
    memcpy(&scale, &bits, sizeof scale);
    return (even + x * odd) * scale;
}

static void likelihoods_of(const uint32_t *keys, size_t n, double *likelihoods)
{
    for (size_t i = 0; i < n; i++) {
        const float weight = sg_value_of(keys[i]);
        likelihoods[i] = weight < SG_ZERO_LIKELIHOOD ? precise_likelihood(weight, weight) : 0;
    }
}

struct products {
    double plus[8], minus[8];
};

/* Multiplies by constant + term and by constant - term, where the first three checks may change the
 * sign of the term. */
static void multiply_in(struct products *groups, uint32_t column, double constant, double term)
{
    for (uint32_t checks = 0; checks < 8; checks++) {
        const double signed_term = 0x96 >> (column & checks) & 1 ? -term : term;
        groups[column / 8].plus[checks] *= constant + signed_term;
        groups[column / 8].minus[checks] *= constant - signed_term;
    }
}

static void butterfly(struct products *first, struct products *second)
{
    const struct products a = *first;
    const struct products b = *second;
    for (size_t i = 0; i < 8; i++) {
        first->plus[i] = a.plus[i] * b.plus[i];
        first->minus[i] = a.minus[i] * b.minus[i];
        second->plus[i] = a.plus[i] * b.minus[i];
        second->minus[i] = a.minus[i] * b.plus[i];
    }
}

static struct sg_dual_sum sum_over_dual(const uint32_t *keys, const uint32_t *columns, size_t n,
                                        unsigned r, uint32_t syndrome)
{
    struct products groups[(1 << SG_MAX_DUAL_ROWS) / 8];
    const size_t half = r > 4 ? (size_t)1 << (r - 4) : 1;
    const size_t count = 2 * half;
    for (size_t i = 0; i < 8 * count; i++) {
        groups[i / 8].plus[i % 8] = groups[i / 8].minus[i % 8] = 1;
    }
    multiply_in(groups, syndrome, 0, 1);
    for (size_t i = 0; i < n; i++) {
        multiply_in(groups, columns[i], 1, precise_likelihood(sg_value_of(keys[i]), 64));
    }
    for (size_t check = 1; check < half; check *= 2) {
        for (size_t group = 0; group < count; group = (group + check + 1) & ~check) {
            butterfly(&groups[group], &groups[group + check]);
        }
    }
    double sum = 0;
    for (size_t checks = 0; checks < 8; checks++) {
        double part = 0;
        for (size_t group = 0; group < half; group++) {
            const struct products *other = &groups[half + group];
            part += groups[group].plus[checks] * (other->plus[checks] + other->minus[checks]);
        }
        sum += part;
    }
    return (struct sg_dual_sum){sum / (double)(8 * count),
                                groups[0].plus[0] * groups[half].plus[0]};
}

static float rough_likelihood(float weight)
{
    const float exponent = weight * (float)LOG2_E;
    const float octaves = exponent + 0x1p23F - 0x1p23F;
    const float x = octaves - exponent;
    return (1 + x * (sg_exp2_terms[0] + x * (sg_exp2_terms[1] + x * sg_exp2_terms[2]))) *
           half_to_the((int)octaves);
}

static int steps_of(float weight, float start)
{
    return (int)((weight < start ? weight : start) * (SG_TAIL_STEPS / start) + 0x1p23F - 0x1p23F);
}

struct heavy_sums {
    float any, several, single;
};

static struct sg_tail sum_tail(const uint32_t *keys, size_t n, float start, struct sg_keyed scratch)
{
    (void)scratch;
    struct sg_tail tail = {0};
    float from[SG_TAIL_STEPS + 1] = {SG_TAIL_SCALE};
    for (size_t i = 0; i < n; i++) {
        const float weight = sg_value_of(keys[i]);
        if (weight < start / 2) {
            const float likelihood = rough_likelihood(weight);
            const int added = steps_of(weight, start);
            for (int steps = SG_TAIL_STEPS; steps >= 0; steps--) {
                from[steps] += likelihood * from[steps > added ? steps - added : 0];
            }
            tail.light_weight += weight;
            tail.light_count++;
        }
    }

    struct heavy_sums lanes[SG_BLOCK] = {{0}};
    for (size_t i = 0; i < n; i++) {
        const float weight = sg_value_of(keys[i]);
        if (weight >= start / 2 && weight < SG_TAIL_CUT_OFF) {
            struct heavy_sums *lane = &lanes[i % SG_BLOCK];
            const float likelihood = rough_likelihood(weight);
            lane->single += likelihood * from[SG_TAIL_STEPS - steps_of(weight, start)];
            lane->several += likelihood * lane->any;
            lane->any += likelihood + likelihood * lane->any;
        }
    }
    for (size_t half = SG_BLOCK / 2; half; half /= 2) {
        for (size_t i = 0; i < half; i++) {
            const struct heavy_sums other = lanes[i + half];
            lanes[i].single += other.single;
            lanes[i].several += other.several + other.any * lanes[i].any;
            lanes[i].any += other.any + other.any * lanes[i].any;
        }
    }
    tail.likelihood = from[SG_TAIL_STEPS] + lanes[0].single + lanes[0].several * from[0];
    return tail;
}

const struct sg_soft_kernels sg_scalar_soft = {
    .likelihoods = likelihoods_of,
    .sum_over_dual = sum_over_dual,
    .sum_tail = sum_tail,
};

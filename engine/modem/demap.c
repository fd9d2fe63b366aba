/* From samples to soft values. In double precision no product of a float sample and the inverse of
 * a float N0 overflows, so no infinity arises that could turn into a NaN. */
#include "error.h"
#include "modem/constellation.h"
#include "modem/elementary.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

/* Symbols go through in blocks. Each axis of each symbol has a lane, and the inner loops run over
 * the lanes, so that they vectorise. */
enum { LANES = 32 };

struct block {
    size_t symbols, lanes;
    double samples[LANES];
    double inverse_n0[LANES];
    double losses[SG_MAX_LEVELS][LANES]; /* log-likelihood lost against the nearest level */
};

struct input {
    const void *iq, *noise;
    size_t symbols, noise_count;
};

/* The buffers may have any alignment. */
static double load(const void *floats, size_t index)
{
    float value;
    memcpy(&value, (const char *)floats + index * sizeof value, sizeof value);
    return value;
}

/* Each keeps a NaN in `value`. */
static double at_most(double value, double limit)
{
    return value > limit ? limit : value;
}

static double at_least(double value, double limit)
{
    return value < limit ? limit : value;
}

static void store(void *floats, size_t index, double value)
{
    const float saturated =
        (float)at_least(at_most(value, SGRAND_MAX_SOFT_VALUE), -SGRAND_MAX_SOFT_VALUE);
    memcpy((char *)floats + index * sizeof saturated, &saturated, sizeof saturated);
}

/* With N0 = 0 even the least float sample saturates. */
static double inverse_of(double n0)
{
    return n0 > 0 ? 1 / n0 : 1e100;
}

static void load_block(const struct input *input, size_t first, size_t axes, struct block *block)
{
    const size_t left = input->symbols - first;
    block->symbols = left < LANES / axes ? left : LANES / axes;
    block->lanes = 0;
    double inverse_n0 = inverse_of(load(input->noise, 0));
    for (size_t symbol = first; symbol < first + block->symbols; symbol++) {
        if (input->noise_count > 1) {
            inverse_n0 = inverse_of(load(input->noise, symbol));
        }
        for (size_t axis = 0; axis < axes; axis++) {
            const double sample = load(input->iq, 2 * symbol + axis);
            block->samples[block->lanes] = at_least(at_most(sample, FLT_MAX), -FLT_MAX);
            block->inverse_n0[block->lanes++] = inverse_n0;
        }
    }
}

static void find_losses(const struct sg_constellation *constellation, struct block *block)
{
    const unsigned count = 1U << constellation->axis_bits;
    const double unit = constellation->unit;
    double nearest[LANES];
    for (size_t lane = 0; lane < block->lanes; lane++) {
        const double size = fabs(block->samples[lane]);
        unsigned level = 1;
        for (unsigned border = 2; border < count; border += 2) {
            level += 2 * (size > border * unit);
        }
        nearest[lane] = copysign(level * unit, block->samples[lane]);
    }
    for (unsigned label = 0; label < count; label++) {
        const double level = constellation->levels[label] * unit;
        for (size_t lane = 0; lane < block->lanes; lane++) {
            /* The difference of two squared distances, factored so that nothing cancels. */
            block->losses[label][lane] = (nearest[lane] - level) *
                                         (2 * block->samples[lane] - (nearest[lane] + level)) *
                                         block->inverse_n0[lane];
        }
    }
}

/* The levels on which a bit has one value. */
struct side {
    double least[LANES]; /* loss */
    double sum[LANES];   /* of the likelihoods, with the greatest as 1 */
};

static void add_level(const double *restrict losses, size_t lanes, struct side *restrict side)
{
    /* Further down, a term vanishes in a sum with 1. */
    const double lowest = -40;
    double exponents[LANES];
    for (size_t lane = 0; lane < lanes; lane++) {
        exponents[lane] = at_least(side->least[lane] - losses[lane], lowest);
    }
    for (size_t lane = 0; lane < lanes; lane++) {
        side->sum[lane] += sg_exp(exponents[lane]);
    }
}

static void find_bit_llrs(const struct block *block, unsigned count, unsigned label_bit, bool exact,
                          double *restrict llrs)
{
    struct side sides[2] = {{.sum = {0}}};
    memcpy(sides[0].least, block->losses[0], sizeof sides[0].least);
    memcpy(sides[1].least, block->losses[label_bit], sizeof sides[1].least);
    for (unsigned label = 1; label < count; label++) {
        double *least = sides[(label & label_bit) != 0].least;
        for (size_t lane = 0; lane < block->lanes; lane++) {
            least[lane] = at_most(least[lane], block->losses[label][lane]);
        }
    }
    for (size_t lane = 0; lane < block->lanes; lane++) {
        llrs[lane] = sides[1].least[lane] - sides[0].least[lane];
    }
    if (!exact) {
        return;
    }
    for (unsigned label = 0; label < count; label++) {
        add_level(block->losses[label], block->lanes, &sides[(label & label_bit) != 0]);
    }
    for (size_t lane = 0; lane < block->lanes; lane++) {
        llrs[lane] += sg_log(sides[0].sum[lane] / sides[1].sum[lane]);
    }
}

static void write_antipodal_llrs(double unit, const struct block *block, void *rows)
{
    for (size_t lane = 0; lane < block->lanes; lane++) {
        store(rows, lane, 4 * unit * block->samples[lane] * block->inverse_n0[lane]);
    }
}

static void write_qam_llrs(unsigned axis_bits, const struct block *block, bool exact, void *rows)
{
    const unsigned count = 1U << axis_bits;
    for (unsigned bit = 0; bit < axis_bits; bit++) {
        double llrs[LANES];
        find_bit_llrs(block, count, count >> (bit + 1), exact, llrs);
        for (size_t lane = 0; lane < block->lanes; lane++) {
            store(rows, 2 * (lane / 2 * axis_bits + bit) + lane % 2, llrs[lane]);
        }
    }
}

static void write_likelihoods(const struct sg_constellation *constellation,
                              const struct block *block, void *rows)
{
    /* The bits of a label moved to every second place, where the two axes interleave. */
    static const uint8_t spread[SG_MAX_LEVELS] = {0, 1, 4, 5, 16, 17, 20, 21};
    const unsigned count = 1U << constellation->axis_bits;
    for (size_t symbol = 0; symbol < block->symbols; symbol++) {
        for (unsigned i = 0; i < count; i++) {
            if (constellation->axes == 1) {
                store(rows, symbol * count + i, 0 - block->losses[i][symbol]);
                continue;
            }
            for (unsigned q = 0; q < count; q++) {
                store(rows, symbol * count * count + 2 * spread[i] + spread[q],
                      0 - block->losses[i][2 * symbol] - block->losses[q][2 * symbol + 1]);
            }
        }
    }
}

static sgrand_errc check_noise(const float *noise, size_t count, size_t symbols,
                               sgrand_error *error)
{
    if (count != 1 && count != symbols) {
        return SG_FAIL(error, SGRAND_ERROR_ARGUMENT,
                       "%zu noise values for %zu symbols: give one, or one for each", count,
                       symbols);
    }
    for (size_t i = 0; i < count; i++) {
        if (!(load(noise, i) >= 0)) {
            return SG_FAIL(error, SGRAND_ERROR_ARGUMENT, "noise value %zu is %s: N0 is a variance",
                           i, load(noise, i) < 0 ? "negative" : "NaN");
        }
    }
    return SGRAND_OK;
}

static void demap(const struct sg_constellation *constellation, sgrand_demapping demapping,
                  const struct input *input, char *soft)
{
    const unsigned bits = constellation->axes * constellation->axis_bits;
    const size_t row_size = sizeof(float) * (demapping == SGRAND_DEMAP_SYMBOLS ? 1U << bits : bits);
    struct block block = {.symbols = 0};
    for (size_t first = 0; first < input->symbols; first += block.symbols) {
        char *rows = soft + first * row_size;
        load_block(input, first, constellation->axes, &block);
        if (demapping == SGRAND_DEMAP_SYMBOLS) {
            find_losses(constellation, &block);
            write_likelihoods(constellation, &block, rows);
        } else if (constellation->axis_bits > 1) {
            find_losses(constellation, &block);
            write_qam_llrs(constellation->axis_bits, &block, demapping == SGRAND_DEMAP_EXACT, rows);
        } else {
            write_antipodal_llrs(constellation->unit, &block, rows);
        }
    }
}

sgrand_errc sgrand_demap(sgrand_modulation modulation, sgrand_demapping demapping, const float *iq,
                         size_t symbols, const float *noise, size_t noise_count, float *soft,
                         sgrand_error *error)
{
    if ((unsigned)demapping > SGRAND_DEMAP_SYMBOLS) {
        return SG_FAIL(error, SGRAND_ERROR_ARGUMENT, "unknown demapping %d", (int)demapping);
    }
    const struct sg_constellation *constellation = NULL;
    sgrand_errc outcome = sg_find_constellation(&constellation, modulation, error);
    if (outcome != SGRAND_OK || symbols == 0) {
        return outcome;
    }
    if (!iq || !noise || !soft) {
        return SG_FAIL(error, SGRAND_ERROR_ARGUMENT, "`%s` is NULL",
                       !iq ? "iq" : (!noise ? "noise" : "soft"));
    }
    outcome = check_noise(noise, noise_count, symbols, error);
    if (outcome == SGRAND_OK) {
        demap(constellation, demapping, &(struct input){iq, noise, symbols, noise_count},
              (char *)soft);
    }
    return outcome;
}

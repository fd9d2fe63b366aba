/* From samples to soft values. In double precision no product of a float sample and the inverse of
 * a float N0 overflows, so no infinity arises that could turn into a NaN. */
#include "error.h"
#include "modem/constellation.h"
#include "modem/elementary.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

/* The buffers may have any alignment. */
static double load(const void *floats, size_t index)
{
    float value;
    memcpy(&value, (const char *)floats + index * sizeof value, sizeof value);
    return value;
}

static double clamp(double value, double limit)
{
    value = value > limit ? limit : value;
    return value < -limit ? -limit : value;
}

static void store(void *floats, size_t index, double value)
{
    const float saturated = (float)clamp(value, SGRAND_MAX_SOFT_VALUE);
    memcpy((char *)floats + index * sizeof saturated, &saturated, sizeof saturated);
}

/* With N0 = 0 even the least float sample saturates. */
static double inverse_of(double n0)
{
    return n0 > 0 ? 1 / n0 : 1e100;
}

/* What each level of one axis loses in log-likelihood against the nearest. */
static void find_losses(const struct sg_constellation *constellation, double sample,
                        double inverse_n0, double *losses)
{
    const unsigned count = 1U << constellation->axis_bits;
    const double size = fabs(sample);
    double nearest = 1;
    for (unsigned border = 2; border < count; border += 2) {
        nearest += 2 * (size > border * constellation->unit);
    }
    nearest = copysign(nearest, sample) * constellation->unit;
    for (unsigned label = 0; label < count; label++) {
        /* The difference of two squared distances, factored so that nothing cancels. */
        const double level = constellation->levels[label] * constellation->unit;
        losses[label] = (nearest - level) * (2 * sample - (nearest + level)) * inverse_n0;
    }
}

static double bit_llr(const double *losses, unsigned count, unsigned label_bit, bool exact)
{
    double least[2] = {losses[0], losses[label_bit]};
    for (unsigned label = 1; label < count; label++) {
        double *side = &least[(label & label_bit) != 0];
        *side = losses[label] < *side ? losses[label] : *side;
    }
    const double max_log = least[1] - least[0];
    if (!exact || isnan(max_log)) {
        return max_log;
    }
    double sums[2] = {0, 0};
    for (unsigned label = 0; label < count; label++) {
        const bool side = label & label_bit;
        sums[side] += sg_exp_minus(losses[label] - least[side]);
    }
    return max_log + sg_log_ratio(sums[0], sums[1]);
}

struct symbol {
    double samples[2];
    double inverse_n0;
};

static void write_llrs(const struct sg_constellation *constellation, const struct symbol *symbol,
                       bool exact, void *row)
{
    const unsigned count = 1U << constellation->axis_bits;
    for (unsigned axis = 0; axis < constellation->axes; axis++) {
        const double sample = symbol->samples[axis];
        if (count == 2) {
            store(row, axis, 4 * constellation->unit * sample * symbol->inverse_n0);
            continue;
        }
        double losses[SG_MAX_LEVELS] = {0};
        find_losses(constellation, sample, symbol->inverse_n0, losses);
        for (unsigned bit = 0; bit < constellation->axis_bits; bit++) {
            store(row, bit * constellation->axes + axis,
                  bit_llr(losses, count, count >> (bit + 1), exact));
        }
    }
}

static void write_likelihoods(const struct sg_constellation *constellation,
                              const struct symbol *symbol, void *row)
{
    /* The bits of a label moved to every second place, where the two axes interleave. */
    static const uint8_t spread[SG_MAX_LEVELS] = {0, 1, 4, 5, 16, 17, 20, 21};
    const unsigned count = 1U << constellation->axis_bits;
    double losses[2][SG_MAX_LEVELS] = {{0}};
    for (unsigned axis = 0; axis < constellation->axes; axis++) {
        find_losses(constellation, symbol->samples[axis], symbol->inverse_n0, losses[axis]);
    }
    for (unsigned i = 0; i < count; i++) {
        if (constellation->axes == 1) {
            store(row, i, 0 - losses[0][i]);
            continue;
        }
        for (unsigned q = 0; q < count; q++) {
            store(row, 2 * spread[i] + spread[q], 0 - losses[0][i] - losses[1][q]);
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
                  const float *iq, size_t symbols, const float *noise, size_t noise_count,
                  char *row)
{
    const unsigned bits = constellation->axes * constellation->axis_bits;
    struct symbol symbol = {.inverse_n0 = 0};
    for (size_t i = 0; i < symbols; i++) {
        symbol.samples[0] = clamp(load(iq, 2 * i), FLT_MAX);
        symbol.samples[1] = clamp(load(iq, 2 * i + 1), FLT_MAX);
        if (i < noise_count) {
            symbol.inverse_n0 = inverse_of(load(noise, i));
        }
        if (demapping == SGRAND_DEMAP_SYMBOLS) {
            write_likelihoods(constellation, &symbol, row);
            row += sizeof(float) << bits;
        } else {
            write_llrs(constellation, &symbol, demapping == SGRAND_DEMAP_EXACT, row);
            row += sizeof(float) * bits;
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
        demap(constellation, demapping, iq, symbols, noise, noise_count, (char *)soft);
    }
    return outcome;
}

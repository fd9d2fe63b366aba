/* The modem against the formulas of TS 38.211 and sums over whole constellations. */
#include "support/support.h"

#include <complex.h>
#include <float.h>
#include <stdbool.h>
#include <string.h>

enum { MODULATIONS = 4, DEMAPPINGS = 3, MAX_POINTS = 64 };
static const unsigned bits_of[MODULATIONS] = {1, 2, 4, 6};

static double complex standard_point(unsigned m, unsigned index)
{
    double s[6] = {0};
    for (unsigned j = 0; j < m; j++) {
        s[j] = (index >> (m - 1 - j) & 1) ? -1 : 1;
    }
    switch (m) {
    case 1:
        return s[0];
    case 2:
        return (s[0] + I * s[1]) / sqrt(2);
    case 4:
        return (s[0] * (2 - s[2]) + I * s[1] * (2 - s[3])) / sqrt(10);
    default:
        return (s[0] * (4 - s[2] * (2 - s[4])) + I * s[1] * (4 - s[3] * (2 - s[5]))) / sqrt(42);
    }
}

/* The log of the summed, or of the greatest, likelihood of the points with index & mask = value. */
static double log_likelihood(unsigned m, const float *iq, double n0, unsigned mask, unsigned value,
                             bool summed)
{
    double terms[MAX_POINTS];
    double best = -INFINITY;
    for (unsigned index = 0; index < 1U << m; index++) {
        const double distance = cabs(iq[0] + I * (double)iq[1] - standard_point(m, index));
        terms[index] = (index & mask) == value ? -distance * distance / n0 : -INFINITY;
        best = fmax(best, terms[index]);
    }
    double sum = 0;
    for (unsigned index = 0; index < 1U << m; index++) {
        sum += exp(terms[index] - best);
    }
    return summed ? best + log(sum) : best;
}

static double reference(unsigned m, sgrand_demapping demapping, const float *iq, double n0,
                        unsigned place)
{
    if (demapping == SGRAND_DEMAP_SYMBOLS) {
        return log_likelihood(m, iq, n0, ~0U, place, false) -
               log_likelihood(m, iq, n0, 0, 0, false);
    }
    const unsigned mask = 1U << (m - 1 - place);
    const bool summed = demapping == SGRAND_DEMAP_EXACT;
    return log_likelihood(m, iq, n0, mask, 0, summed) -
           log_likelihood(m, iq, n0, mask, mask, summed);
}

static unsigned row_length(sgrand_modulation modulation, sgrand_demapping demapping)
{
    return demapping == SGRAND_DEMAP_SYMBOLS ? 1U << bits_of[modulation] : bits_of[modulation];
}

Test(modem, maps_as_the_standard_says)
{
    for (sgrand_modulation modulation = 0; (int)modulation < MODULATIONS; modulation++) {
        const unsigned m = bits_of[modulation];
        cr_assert_eq(sgrand_modulation_bits(modulation), m);
        uint8_t bits[6 * MAX_POINTS];
        for (unsigned j = 0; j < m << m; j++) {
            bits[j] = ((j / m) >> (m - 1 - j % m) & 1) * (1 + j % 200);
        }
        float iq[2 * MAX_POINTS];
        cr_assert_eq(sgrand_modulate(modulation, bits, 1U << m, iq, NULL), SGRAND_OK);
        for (unsigned index = 0; index < 1U << m; index++) {
            cr_assert_float_eq(iq[2 * index], creal(standard_point(m, index)), 1e-7);
            cr_assert_float_eq(iq[2 * index + 1], cimag(standard_point(m, index)), 1e-7);
        }
    }
}

static void check_random_symbols(sgrand_modulation modulation, sgrand_demapping demapping,
                                 bool shared_noise, uint64_t *seed)
{
    enum { SYMBOLS = 60 };
    float iq[2 * SYMBOLS];
    float noise[SYMBOLS];
    float soft[SYMBOLS * MAX_POINTS];
    for (size_t i = 0; i < SYMBOLS; i++) {
        iq[2 * i] = (float)random_normal(seed);
        iq[2 * i + 1] = (float)random_normal(seed);
        noise[i] = (float)pow(10, 7 * random_uniform(seed) - 4);
    }
    cr_assert_eq(sgrand_demap(modulation, demapping, iq, SYMBOLS, noise, shared_noise ? 1 : SYMBOLS,
                              soft, NULL),
                 SGRAND_OK);
    const unsigned length = row_length(modulation, demapping);
    for (size_t i = 0; i < SYMBOLS * length; i++) {
        const double expected = reference(bits_of[modulation], demapping, &iq[i / length * 2],
                                          noise[shared_noise ? 0 : i / length], i % length);
        cr_assert_float_eq(soft[i], expected, 1e-7 * fabs(expected) + 1e-10,
                           "%s, demapping %d, value %zu: %.9g, not %.9g",
                           sgrand_modulation_name(modulation), demapping, i, soft[i], expected);
    }
}

Test(modem, demaps_as_a_sum_over_all_points)
{
    uint64_t seed = 1;
    for (int i = 0; i < 2 * MODULATIONS * DEMAPPINGS; i++) {
        check_random_symbols(i % MODULATIONS, i / MODULATIONS % DEMAPPINGS,
                             i < MODULATIONS * DEMAPPINGS, &seed);
    }
}

static void check_extreme(sgrand_modulation modulation, sgrand_demapping demapping, const float *iq,
                          float n0)
{
    float soft[MAX_POINTS];
    cr_assert_eq(sgrand_demap(modulation, demapping, iq, 1, &n0, 1, soft, NULL), SGRAND_OK);
    float best = -INFINITY;
    for (unsigned i = 0; i < row_length(modulation, demapping); i++) {
        cr_assert_leq(fabsf(soft[i]), isinf(n0) ? 0 : SGRAND_MAX_SOFT_VALUE,
                      "%s, demapping %d, (%g, %g), N0 %g: %g", sgrand_modulation_name(modulation),
                      demapping, iq[0], iq[1], n0, soft[i]);
        best = fmaxf(best, soft[i]);
    }
    if (demapping == SGRAND_DEMAP_SYMBOLS) {
        cr_assert_eq(best, 0);
    } else if (fabsf(iq[0]) > 0.1F && n0 < 1e6F) {
        cr_assert_gt(soft[0] * copysignf(1, iq[0]), 0);
    }
}

Test(modem, stays_finite_at_any_snr)
{
    const float samples[] = {0,      -0.0F,   1e-45F,   -0.6324555F, 1,
                             -1e20F, FLT_MAX, INFINITY, -INFINITY};
    const float noises[] = {0, -0.0F, 1e-45F, FLT_MIN, 1e-10F, 1, 1e20F, FLT_MAX, INFINITY};
    for (int mode = 0; mode < MODULATIONS * DEMAPPINGS; mode++) {
        for (size_t i = 0; i < COUNT_OF(samples) * COUNT_OF(samples); i++) {
            const float iq[2] = {samples[i % COUNT_OF(samples)], samples[i / COUNT_OF(samples)]};
            for (size_t j = 0; j < COUNT_OF(noises); j++) {
                check_extreme(mode % MODULATIONS, mode / MODULATIONS, iq, noises[j]);
            }
        }
    }
}

Test(modem, a_huge_sample_leaves_the_other_axis_exact)
{
    const float n0 = 0.5F;
    float soft[6];
    sgrand_demap(SGRAND_MODULATION_64QAM, SGRAND_DEMAP_EXACT, (float[]){1e25F, 0.3F}, 1, &n0, 1,
                 soft, NULL);
    for (unsigned bit = 1; bit < 6; bit += 2) {
        cr_assert_float_eq(soft[bit], reference(6, SGRAND_DEMAP_EXACT, (float[]){0, 0.3F}, n0, bit),
                           1e-6);
    }
}

Test(modem, a_nan_sample_marks_its_own_symbol)
{
    const float iq[] = {NAN, 0.5F, 0.5F, 0.5F};
    const float n0 = 1;
    for (int mode = 0; mode < MODULATIONS * DEMAPPINGS; mode++) {
        float soft[2 * MAX_POINTS];
        sgrand_demap(mode % MODULATIONS, mode / MODULATIONS, iq, 2, &n0, 1, soft, NULL);
        cr_assert(isnan(soft[0]));
        cr_assert_not(isnan(soft[row_length(mode % MODULATIONS, mode / MODULATIONS)]));
    }
}

Test(modem, takes_any_alignment)
{
    _Alignas(float) char bytes[1 + 5 * sizeof(float)];
    const float n0 = 0.5F;
    memcpy(bytes + 9, &n0, sizeof n0);
    sgrand_modulate(SGRAND_MODULATION_QPSK, (uint8_t[]){0, 1}, 1, (void *)(bytes + 1), NULL);
    sgrand_demap(SGRAND_MODULATION_QPSK, SGRAND_DEMAP_EXACT, (void *)(bytes + 1), 1,
                 (void *)(bytes + 9), 1, (void *)(bytes + 13), NULL);
    float llrs[2];
    memcpy(llrs, bytes + 13, sizeof llrs);
    cr_assert_float_eq(llrs[0], 4, 1e-6);
    cr_assert_float_eq(llrs[1], -4, 1e-6);
}

static void check_refusal(int modulation, int demapping, const float *noise, size_t noise_count,
                          const char *cause)
{
    const float iq[6] = {0};
    float soft[3] = {7};
    sgrand_error error = {0};
    cr_assert_eq(sgrand_demap(modulation, demapping, iq, 3, noise, noise_count, soft, &error),
                 SGRAND_ERROR_ARGUMENT);
    cr_assert_not_null(strstr(error.message, cause), "%s", error.message);
    cr_assert_eq(soft[0], 7);
}

Test(modem, names_what_is_wrong)
{
    const float noise[] = {1, 1, -1};
    check_refusal(4, 0, noise, 1, "modulation 4");
    check_refusal(-1, 0, noise, 1, "modulation -1");
    check_refusal(0, 3, noise, 1, "demapping 3");
    check_refusal(0, 0, NULL, 1, "`noise` is NULL");
    check_refusal(0, 0, noise, 2, "2 noise values for 3 symbols");
    check_refusal(0, 0, noise, 3, "value 2 is negative");
    check_refusal(0, 0, (float[]){NAN}, 1, "value 0 is NaN");
    cr_assert_eq(sgrand_modulate(0, NULL, 1, (float[2]){0}, NULL), SGRAND_ERROR_ARGUMENT);
    cr_assert_eq(sgrand_modulate(0, NULL, 0, NULL, NULL), SGRAND_OK);
    cr_assert_eq(sgrand_modulation_bits(4), 0);
    cr_assert_null(sgrand_modulation_name(4));
    cr_assert_str_eq(sgrand_modulation_name(SGRAND_MODULATION_16QAM), "16qam");
}

/* exp and log from the four basic operations. Those of libm differ in the last bit between CPUs,
 * and a seeded simulation must not. Both are good to about 1e-14, pass a NaN on, and have no
 * branches, so loops over them vectorise. */
#ifndef SGRAND_ENGINE_MODEM_ELEMENTARY_H
#define SGRAND_ENGINE_MODEM_ELEMENTARY_H

#include <stddef.h>
#include <stdint.h>

#define SG_LN2 0.69314718055994531

union sg_double {
    double value;
    uint64_t bits;
};

/* The even and the odd terms are summed apart, which halves the chain of dependent steps. */
static inline double sg_polynomial(const double *terms, size_t pairs, double x)
{
    double even = terms[2 * pairs - 2];
    double odd = terms[2 * pairs - 1];
    for (size_t pair = pairs - 1; pair-- > 0;) {
        even = even * (x * x) + terms[2 * pair];
        odd = odd * (x * x) + terms[2 * pair + 1];
    }
    return even + x * odd;
}

/* For |x| up to 700. */
static inline double sg_exp(double x)
{
    static const double taylor[] = {1,          1,           1. / 2,       1. / 6,
                                    1. / 24,    1. / 120,    1. / 720,     1. / 5040,
                                    1. / 40320, 1. / 362880, 1. / 3628800, 1. / 39916800};
    /* Adding this rounds to a whole number and leaves it, with the bias, in the lowest bits. */
    const double rounder = 0x1p52 + 1023;
    const union sg_double octaves = {x * (1 / SG_LN2) + rounder};
    const union sg_double power = {.bits = octaves.bits << 52};
    return sg_polynomial(taylor, 6, x - (octaves.value - rounder) * SG_LN2) * power.value;
}

/* For a positive, normal x. */
static inline double sg_log(double x)
{
    static const double atanh_series[] = {2,      2. / 3,  2. / 5,  2. / 7,
                                          2. / 9, 2. / 11, 2. / 13, 2. / 15};
    const uint64_t exponent = (union sg_double){x * 1.41421356}.bits >> 52;
    const union sg_double power = {.bits = exponent << 52};
    const union sg_double octaves = {.bits = (union sg_double){0x1p52}.bits | exponent};
    const double t = (x - power.value) / (x + power.value);
    return (octaves.value - (0x1p52 + 1023)) * SG_LN2 + t * sg_polynomial(atanh_series, 4, t * t);
}

#endif

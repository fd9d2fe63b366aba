/* exp and log from the four basic operations. Those of libm differ in the last bit between CPUs,
 * and a seeded simulation must not. Both are good to about 1e-14. */
#ifndef SGRAND_ENGINE_MODEM_ELEMENTARY_H
#define SGRAND_ENGINE_MODEM_ELEMENTARY_H

#include <stdint.h>

#define SG_LN2 0.69314718055994531

/* e^-x for x >= 0, or 0 where that would vanish in a sum with 1. */
static inline double sg_exp_minus(double x)
{
    static const double taylor[] = {1. / 39916800, 1. / 3628800, 1. / 362880, 1. / 40320,
                                    1. / 5040,     1. / 720,     1. / 120,    1. / 24,
                                    1. / 6,        1. / 2,       1,           1};
    if (x > 37) {
        return 0;
    }
    const int halvings = (int)(x * (1 / SG_LN2) + 0.5);
    const double rest = halvings * SG_LN2 - x;
    double sum = 0;
    for (unsigned i = 0; i < sizeof taylor / sizeof taylor[0]; i++) {
        sum = sum * rest + taylor[i];
    }
    return sum * 0x1p-60 * (double)(INT64_C(1) << (60 - halvings));
}

/* log(a / b) for positive a and b within a few octaves of each other. */
static inline double sg_log_ratio(double a, double b)
{
    static const double atanh_series[] = {2. / 15, 2. / 13, 2. / 11, 2. / 9,
                                          2. / 7,  2. / 5,  2. / 3,  2};
    int octaves = 0;
    for (; a > 1.42 * b; octaves++) {
        b *= 2;
    }
    for (; b > 1.42 * a; octaves--) {
        a *= 2;
    }
    const double t = (a - b) / (a + b);
    double sum = 0;
    for (unsigned i = 0; i < sizeof atanh_series / sizeof atanh_series[0]; i++) {
        sum = sum * (t * t) + atanh_series[i];
    }
    return octaves * SG_LN2 + t * sum;
}

#endif

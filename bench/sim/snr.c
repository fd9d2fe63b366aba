#include "sim/snr.h"

#include "sim/settings.h"

#include <math.h>

snr_point snr_from_decibels(double decibels)
{
    return (snr_point)lround(decibels * 1e6);
}

double snr_decibels(snr_point point)
{
    return point / 1e6;
}

/* pow may differ in its last bit from one libm to the next, but sqrt is exactly rounded. Each
 * binary digit of the exponent picks one of the repeated square roots of 10^32. */
double power_ratio(double decibels)
{
    double rest = fabs(decibels) / 320;
    double root = 1e32;
    double ratio = 1;
    for (int digit = 0; digit < 56; digit++) {
        if (rest >= 1) {
            ratio *= root;
            rest -= 1;
        }
        rest *= 2;
        root = sqrt(root);
    }
    return decibels < 0 ? 1 / ratio : ratio;
}

double snr_per_code_bit(snr_point point, const sgrand_code *code)
{
    return power_ratio(snr_decibels(point)) * sgrand_code_k(code) / sgrand_code_n(code);
}

double snr_crossover(snr_point point, const sgrand_code *code)
{
    return erfc(sqrt(snr_per_code_bit(point, code))) / 2;
}

snr_point snr_from_crossover(double crossover, const sgrand_code *code)
{
    snr_point low = snr_from_decibels(-MAX_DECIBELS);
    snr_point high = snr_from_decibels(MAX_DECIBELS);
    while (high - low > 1) {
        const snr_point middle = low + (high - low) / 2;
        *(snr_crossover(middle, code) > crossover ? &low : &high) = middle;
    }
    return high;
}

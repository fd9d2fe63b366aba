#include "modem/constellation.h"

#include "error.h"

#include <string.h>

/* TS 38.211, 5.1.3 to 5.1.5. The units are 1/√2, 1/√10 and 1/√42. */
static const struct sg_constellation constellations[] = {
    [SGRAND_MODULATION_BPSK] = {"bpsk", 1, 1, 1, {1, -1}},
    [SGRAND_MODULATION_QPSK] = {"qpsk", 2, 1, 0.70710678118654752, {1, -1}},
    [SGRAND_MODULATION_16QAM] = {"16qam", 2, 2, 0.31622776601683793, {1, 3, -1, -3}},
    [SGRAND_MODULATION_64QAM] = {"64qam", 2, 3, 0.15430334996209191, {3, 1, 5, 7, -3, -1, -5, -7}},
};

sgrand_errc sg_find_constellation(const struct sg_constellation **constellation,
                                  sgrand_modulation modulation, sgrand_error *error)
{
    if ((size_t)modulation >= sizeof constellations / sizeof constellations[0]) {
        return SG_FAIL(error, SGRAND_ERROR_ARGUMENT, "unknown modulation %d", (int)modulation);
    }
    *constellation = &constellations[modulation];
    return SGRAND_OK;
}

size_t sgrand_modulation_bits(sgrand_modulation modulation)
{
    const struct sg_constellation *found = NULL;
    return sg_find_constellation(&found, modulation, NULL) ? 0 : found->axes * found->axis_bits;
}

const char *sgrand_modulation_name(sgrand_modulation modulation)
{
    const struct sg_constellation *found = NULL;
    return sg_find_constellation(&found, modulation, NULL) ? NULL : found->name;
}

static float amplitude(const struct sg_constellation *constellation, const uint8_t *axis_bits)
{
    unsigned label = 0;
    for (unsigned bit = 0; bit < constellation->axis_bits; bit++) {
        label = 2 * label + (axis_bits[bit * constellation->axes] != 0);
    }
    return (float)(constellation->unit * constellation->levels[label]);
}

sgrand_errc sgrand_modulate(sgrand_modulation modulation, const uint8_t *bits, size_t symbols,
                            float *iq, sgrand_error *error)
{
    const struct sg_constellation *constellation = NULL;
    const sgrand_errc outcome = sg_find_constellation(&constellation, modulation, error);
    if (outcome != SGRAND_OK || symbols == 0) {
        return outcome;
    }
    if (!bits || !iq) {
        return SG_FAIL(error, SGRAND_ERROR_ARGUMENT, "`%s` is NULL", bits ? "iq" : "bits");
    }
    for (size_t symbol = 0; symbol < symbols; symbol++) {
        const float point[2] = {amplitude(constellation, bits),
                                constellation->axes == 2 ? amplitude(constellation, bits + 1) : 0};
        memcpy((char *)iq + symbol * sizeof point, point, sizeof point);
        bits += constellation->axes * constellation->axis_bits;
    }
    return SGRAND_OK;
}

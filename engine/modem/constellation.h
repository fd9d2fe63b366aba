/* Every constellation here is one amplitude ladder on each axis, so the axes separate. */
#ifndef SGRAND_ENGINE_MODEM_CONSTELLATION_H
#define SGRAND_ENGINE_MODEM_CONSTELLATION_H

#include "sgrand/modem.h"

enum { SG_MAX_AXIS_BITS = 3, SG_MAX_LEVELS = 1 << SG_MAX_AXIS_BITS };

/* Bit j of a symbol belongs to axis j % axes. An axis's first bit is the highest of its label. */
struct sg_constellation {
    const char *name;
    unsigned axes;
    unsigned axis_bits;
    double unit;                  /* scales `levels` to unit mean energy */
    double levels[SG_MAX_LEVELS]; /* by label */
};

/* Errors: ARGUMENT. */
sgrand_errc sg_find_constellation(const struct sg_constellation **constellation,
                                  sgrand_modulation modulation, sgrand_error *error);

#endif

/* The list of points to simulate, such as "1,2:0.5:4". */
#include "formats/number.h"
#include "sim/failure.h"
#include "sim/settings.h"

#include <math.h>
#include <string.h>

struct range {
    double from, step, to;
};

/* Reads up to the next comma or the end, and leaves *text there. */
static bool read_range(const char **text, struct range *range)
{
    double values[3];
    for (size_t count = 1; count <= 3; count++, ++*text) {
        const size_t length = strcspn(*text, ":,");
        if (sg_parse_number(*text, length, '.', &values[count - 1]) != SG_NUMBER_OK ||
            !isfinite(values[count - 1])) {
            return false;
        }
        *text += length;
        if (**text != ':') {
            *range = (struct range){values[0], count == 3 ? values[1] : 1, values[count - 1]};
            return count != 2;
        }
    }
    return false;
}

static bool add_point(struct settings *settings, const char *option, double point,
                      sgrand_error *error)
{
    if (settings->point_count == MAX_POINTS) {
        return FAIL_USAGE(error, "--%s gives more than %d points", option, MAX_POINTS);
    }
    if (settings->by_crossover && !(point > 0 && point < 0.5)) {
        return FAIL_USAGE(error, "--%s: %g is not above 0 and below 0.5", option, point);
    }
    if (fabs(point) > MAX_DECIBELS) {
        return FAIL_USAGE(error, "--%s: %g is not within %d dB of 0", option, point, MAX_DECIBELS);
    }
    settings->points[settings->point_count++] = point;
    return true;
}

bool parse_points(struct settings *settings, const char *option, const char *text,
                  sgrand_error *error)
{
    settings->point_count = 0;
    const char *rest = text;
    do {
        struct range range;
        if (!read_range(&rest, &range)) {
            return FAIL_USAGE(error, "--%s takes numbers or FROM:STEP:TO ranges, not '%s'", option,
                              text);
        }
        /* The margin keeps the end of 0:0.1:0.3, which rounding puts just out of reach. */
        const double steps = range.to == range.from ? 0 : (range.to - range.from) / range.step;
        if (steps < 0 || isinf(steps)) {
            return FAIL_USAGE(error, "--%s: steps of %g do not lead from %g to %g (FROM:STEP:TO)",
                              option, range.step, range.from, range.to);
        }
        for (int i = 0; i <= steps + 1e-9; i++) {
            if (!add_point(settings, option, range.from + i * range.step, error)) {
                return false;
            }
        }
    } while (*rest++ == ',');
    return true;
}

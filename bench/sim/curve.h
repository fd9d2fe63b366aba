/* Rank 0's part of a run: it takes the team through the points, reports them and stores them. */
#ifndef SGRAND_SIM_CURVE_H
#define SGRAND_SIM_CURVE_H

#include "sim/team.h"

/* Sets *stop_signal to the signal that cut the run short, or 0. */
bool measure_curve(struct team *team, const struct settings *settings, const sgrand_code *code,
                   int *stop_signal, sgrand_error *error);

#endif

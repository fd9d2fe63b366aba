/* The tallies of a run's points, and the resume file that stores them. */
#ifndef SGRAND_SIM_RESULTS_H
#define SGRAND_SIM_RESULTS_H

#include "sim/settings.h"
#include "sim/snr.h"
#include "sim/tally.h"

struct record {
    struct record *next;
    snr_point point;
    struct tally tally;
};

enum { IDENTITY_LINES = 10, IDENTITY_WIDTH = 96 };

struct results {
    /* Every setting that the counts depend on. Runs that differ here cannot be joined. */
    char identity[IDENTITY_LINES][IDENTITY_WIDTH];
    struct record *records;
};

void results_init(struct results *results, const struct settings *settings,
                  const sgrand_code *code);
void results_free(struct results *results);

/* The tally of a point, new and empty if there was none. NULL if memory is short. */
struct tally *results_at(struct results *results, snr_point point);

/* A file that is absent or empty holds no points. */
bool results_load(struct results *results, const char *path, sgrand_error *error);

/* Replaces the file in one step, so a crash leaves the old counts or the new. */
bool results_save(const struct results *results, const char *path, sgrand_error *error);

#endif

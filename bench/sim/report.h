/* Where results go: the table, the CSV file and the progress line. */
#ifndef SGRAND_SIM_REPORT_H
#define SGRAND_SIM_REPORT_H

#include "sim/row.h"

struct report {
    const struct settings *settings;
    FILE *table, *csv; /* each may be NULL */
    bool shows_progress;
    int progress_width; /* of the line now on the screen */
};

/* Writes the heads. Close the report after a failure too. */
bool report_open(struct report *report, const struct settings *settings, const sgrand_code *code,
                 sgrand_error *error);
bool report_close(struct report *report, sgrand_error *error);

void report_progress(struct report *report, const struct row *row);

/* The row is flushed, so a later crash cannot lose it. */
bool report_row(struct report *report, const struct row *row, sgrand_error *error);

#endif

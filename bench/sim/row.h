/* One point's results as a row of the table or of the CSV file. */
#ifndef SGRAND_SIM_ROW_H
#define SGRAND_SIM_ROW_H

#include "sim/settings.h"
#include "sim/snr.h"
#include "sim/tally.h"

#include <stdio.h>

/* The tally has at least one frame. */
struct row {
    const struct settings *settings;
    const sgrand_code *code;
    snr_point point;
    const struct tally *tally;
    bool complete;
};

void write_table_head(FILE *file, const struct settings *settings, const sgrand_code *code);
void write_table_row(FILE *file, const struct row *row);

void write_csv_head(FILE *file);
void write_csv_row(FILE *file, const struct row *row);

#endif

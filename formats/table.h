/* Rows of numbers from text: plain columns, CSV of any dialect, or a MATLAB or Python literal. */
#ifndef SGRAND_FORMATS_TABLE_H
#define SGRAND_FORMATS_TABLE_H

#include "heading.h"
#include "lines.h"
#include "row.h"

/* When a field such as 0110 is four bits, and not a number. */
typedef enum sg_runs {
    SG_RUNS_NEVER,
    SG_RUNS_ALWAYS,
    SG_RUNS_UNLESS_PAIR, /* two fields may be the size of a matrix */
    SG_RUNS_IF_ALONE     /* if it is all of its line, and has `lone_run` digits or more */
} sg_runs;

/* Set lines.source, and zero the rest. The settings may change between rows. */
typedef struct sg_table {
    sg_lines lines;
    sg_runs runs;
    size_t lone_run;
    bool pairs; /* a line "1,5" is two numbers, not one with a decimal comma */

    sg_row row; /* the last one given */
    sg_heading heading;

    char *rest; /* of the line, inside brackets */
    size_t depth;
    uint64_t bracket_line;
    bool started, has_index, row_given;
} sg_table;

/* Reads the next row that has values into table->row. */
sg_step sg_table_next(sg_table *table, bool may_wait, sg_problem *problem);

void sg_table_free(sg_table *table);

#endif

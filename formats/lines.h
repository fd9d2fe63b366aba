/* Text as lines, whatever its encoding and line ends. */
#ifndef SGRAND_FORMATS_LINES_H
#define SGRAND_FORMATS_LINES_H

#include "source.h"

enum { SG_MAX_LINE_MIB = 32 };

typedef enum sg_step {
    SG_STEP_READY,
    SG_STEP_WAIT, /* more must be read first, and the caller did not want to wait for it */
    SG_STEP_END,
    SG_STEP_FAILED
} sg_step;

/* Set `source`, and zero the rest. */
typedef struct sg_lines {
    sg_source *source;
    uint64_t number; /* of the last line given, from 1 */

    char *text; /* decoded; [start, scanned) is known to hold no line end */
    size_t capacity, start, scanned, end;
    size_t unit;      /* the bytes of a code unit: 1, 2 or 4; 0 before the first read */
    uint8_t carry[4]; /* the start of a code unit that has not fully arrived */
    size_t carried;
    bool big_endian, after_return, ended;
} sg_lines;

/* Gives the next line without its end, with every kind of space as ' ' or '\t'. The caller may
 * change it, and it lasts until the next call. */
sg_step sg_lines_next(sg_lines *lines, bool may_wait, char **line, sg_problem *problem);

void sg_lines_free(sg_lines *lines);

/* Whether the bytes at hand are text in an encoding that sg_lines_next reads. */
bool sg_looks_like_text(sg_source *source);

#endif

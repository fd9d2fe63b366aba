/* Frames from a file or a pipe, in any input format, as the library takes them. */
#ifndef SGRAND_CLI_FRAMES_H
#define SGRAND_CLI_FRAMES_H

#include "formats/npy.h"
#include "formats/table.h"
#include "sgrand/decoder.h"

#include <stdio.h>

enum input_format {
    FORMAT_AUTO,
    FORMAT_F32,
    FORMAT_F64,
    FORMAT_I8,
    FORMAT_I16,
    FORMAT_NPY,
    FORMAT_TEXT,
    FORMAT_BITS
};

/* By enum input_format, then NULL. */
extern const char *const input_format_names[];

struct frame_layout {
    enum input_format format;
    bool ignore_lines;      /* take the values of a text in order, however its lines are broken */
    bool needs_every_value; /* refuse a row of empty cells, which is otherwise NaN */
    size_t length;          /* the values in a frame */
    size_t row_length;      /* the log-likelihoods of a symbol; 0 for LLRs and bits */
    const char *unit;       /* what messages call a frame */
};

/* A mapped part of a file. If the file shrinks, the rest of its last page turns to zeros, and
 * touching a later page raises SIGBUS. */
struct window {
    uint8_t *bytes; /* NULL if there is none */
    int64_t start, end;
};

void window_close(struct window *window);

/* Some consecutive frames. */
struct frames {
    const uint8_t *values; /* in the buffer or the window */
    uint8_t *buffer;
    uint8_t *stored;     /* as the file has them; the buffer itself where nothing is converted */
    int64_t window_size; /* 0, unless set by a caller that calls frames_confirm */
    struct window window;
    int64_t mapped_end; /* in the file; 0 if the values are in the buffer */
    uint64_t first;     /* the number of the first, from 0 */
    size_t count;
    int64_t offset; /* where in the file they still are, or -1 */
    bool converted;
};

struct binary_reader {
    size_t frame_size;
    uint64_t left;    /* the bytes that a header promises, or UINT64_MAX */
    int64_t position; /* in a regular file, or -1 */
    uint8_t *partial; /* the start of a frame that has not fully arrived */
    size_t partial_size;
};

struct npy_reader {
    sg_npy header;
    bool converts, by_columns;
    size_t frame_axes; /* the leading axes, which count frames */
    FILE *spool;       /* a copy of a pipe that must be read out of order */
    int descriptor;
    int64_t start;
};

struct text_reader {
    sg_table table;
    size_t width; /* the values of every line; 0 before the first */
    uint64_t first_line;
    char separator;   /* of that line */
    bool has_row;     /* the table's row is complete */
    uint64_t missing; /* the NaNs that empty cells put before that row */
    size_t taken;     /* of that row */
    double *frame;    /* one that spans lines */
    size_t filled;
    bool told_of_empty_row;
};

/* What the first frames have shown. */
struct inspection {
    size_t values;
    bool has_fractions, done;
};

struct frame_reader {
    struct frame_layout layout;
    sg_source source;
    sgrand_input type;
    size_t frame_size; /* in bytes, as that type */
    bool inferred;     /* the user named no format */
    uint64_t frames_read;
    int64_t file_size; /* when it was opened; -1 if it is no regular file */
    struct inspection inspection;
    sg_problem doubt; /* a warning that the caller should show and clear */

    bool is_text, is_npy;
    struct binary_reader binary;
    struct npy_reader npy;
    struct text_reader text;
};

/* Starts on a descriptor, which it borrows. `path` helps to tell the format, and is NULL for
 * standard input. Call frame_reader_close whatever it returns. */
bool frame_reader_open(struct frame_reader *reader, int descriptor, const char *path,
                       struct frame_layout layout, sg_problem *problem);
void frame_reader_close(struct frame_reader *reader);

/* The number of frames in all, estimated for a text, or 0 if it cannot be told. */
uint64_t frames_expected(const struct frame_reader *reader);

/* How many frames are read fastest at a time. */
size_t frames_best_taken(const struct frame_reader *reader);

bool frames_allocate(struct frames *frames, const struct frame_reader *reader, size_t capacity);
void frames_free(struct frames *frames);

/* Takes up to `most` frames, and waits only while it has none. It gives READY if more may follow.
 * The frames that it took are good even with END or FAILED. One thread at a time. */
sg_step frames_take(struct frame_reader *reader, struct frames *frames, size_t most,
                    sg_problem *problem);

/* Fills frames->values, or sets the count to 0 and fails. This is the part of reading that any
 * number of threads may do at once. A second call does nothing. */
bool frames_load(const struct frame_reader *reader, struct frames *frames, sg_problem *problem);

/* Call it after using the values and before trusting the result: they may have been mapped from a
 * part of the file that is gone. */
bool frames_confirm(const struct frame_reader *reader, const struct frames *frames,
                    sg_problem *problem);

#endif

/* The file that the command line names, as frames. */
#ifndef SGRAND_CLI_INPUT_FILE_H
#define SGRAND_CLI_INPUT_FILE_H

#include "input/frames.h"
#include "report.h"

struct input_file {
    const char *name; /* for messages */
    int descriptor;
    struct frame_reader reader;
};

/* `path` is NULL or "-" for standard input. On failure it reports why, and leaves nothing open. */
enum status input_file_open(struct input_file *input, const char *path, struct frame_layout layout);
void input_file_close(struct input_file *input);

#endif

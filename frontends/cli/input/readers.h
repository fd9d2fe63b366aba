/* The parts of a frame reader. */
#ifndef SGRAND_CLI_READERS_H
#define SGRAND_CLI_READERS_H

#include "frames.h"

#define FILE_SHRANK "the file shrank while it was read"

/* A thread takes a huge page of a file at a time, which the kernel can often map in one step.
 * What is copied should stay in the L2 cache until it is decoded. */
enum { HUGE_PAGE_BYTES = 2 << 20, COPY_BYTES = 256 << 10 };

enum { NOT_A_BIT = 2 };
enum { TELLING_VALUES = 7 }; /* fewer could look like anything by chance */

/* Sets the type, and the frame size with it. */
void frame_reader_set_type(struct frame_reader *reader, sgrand_input type);

/* Settles layout.format, is_text and is_npy from the user's word, the name and the first bytes. */
bool detect_format(struct frame_reader *reader, const char *path, sg_problem *problem);

/* Looks at the first frames for signs that they are not what they are read as. */
bool inspect_frames(struct frame_reader *reader, struct frames *frames, bool are_last,
                    sg_problem *problem);

/* `size` is the number of bytes to come, or UINT64_MAX for all that there are. */
bool binary_open(struct frame_reader *reader, size_t value_size, uint64_t size,
                 sg_problem *problem);
sg_step binary_take(struct frame_reader *reader, struct frames *frames, size_t most,
                    sg_problem *problem);
bool binary_load(const struct frame_reader *reader, struct frames *frames, sg_problem *problem);
bool binary_read_at(int descriptor, uint8_t *buffer, size_t size, int64_t offset,
                    sg_problem *problem);

bool npy_open(struct frame_reader *reader, sg_problem *problem);
void npy_convert(const struct frame_reader *reader, struct frames *frames);

/* For arrays in Fortran order, where the values of a frame lie far apart. */
bool columns_open(struct frame_reader *reader, sg_problem *problem);
sg_step columns_take(const struct frame_reader *reader, struct frames *frames, size_t most);
bool columns_load(const struct frame_reader *reader, struct frames *frames, sg_problem *problem);

bool text_open(struct frame_reader *reader, sg_problem *problem);
sg_step text_take(struct frame_reader *reader, struct frames *frames, size_t most,
                  sg_problem *problem);
uint64_t text_frames_expected(const struct frame_reader *reader);

#endif

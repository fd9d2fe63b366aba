/* What the fuzzers of the command's frame readers share. */
#ifndef SGRAND_FUZZ_FRAME_READING_H
#define SGRAND_FUZZ_FRAME_READING_H

#include "frontends/cli/input/frames.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Reads the bytes from a file a frame at a time and from a pipe in batches. Aborts unless both
 * give the same frames and the same end, with a one-line cause for a failure. */
void check_reading(const uint8_t *data, size_t size, struct frame_layout layout);

#endif

/* One decoder's whole contract on a few frames, for the tests and the fuzzer. Each function gives
 * NULL, or the condition that was broken. */
#ifndef SGRAND_TESTS_SEARCH_TRIAL_H
#define SGRAND_TESTS_SEARCH_TRIAL_H

#include "referee.h"

struct trial {
    const sgrand_code *code;
    struct referee *referee; /* NULL past 64 checks, or for answers that need not be the best */
    sgrand_options options;
    sgrand_input type;
    const void *frames;
    size_t count;

    /* The answers of single calls on the scalar kernels. */
    sgrand_result *results;
    uint8_t *codewords, *messages;
};

/* Decodes the frames one by one, and has the referee judge each. Call trial_end after it. */
const char *trial_begin(struct trial *trial);
void trial_end(struct trial *trial);

/* Decodes a batch of `length` frames, drawn at random from the trial's, and then one of them alone.
 * Every byte of each answer must be as before. The seed also picks the form of the output. */
const char *trial_batch(const struct trial *trial, sgrand_kernel kernel, size_t length,
                        uint64_t *seed);

/* For options with soft_output. The posteriors of a batch on `kernel` must be those of single
 * frames on the scalar kernels, and NaN just where a frame is invalid. */
const char *trial_soft(const struct trial *trial, sgrand_kernel kernel);

/* Lists the first frame's codewords under every strategy, on the scalar kernels and on `kernel`. */
const char *trial_lists(const struct trial *trial, sgrand_kernel kernel, uint32_t list_size);

#endif

/* Noticing LLRs that have the opposite sign convention. */
#ifndef SGRAND_CLI_SIGN_CHECK_H
#define SGRAND_CLI_SIGN_CHECK_H

#include "input/frames.h"

enum { SIGN_AS_TOLD, SIGN_FLIPPED, SIGN_READINGS };

/* All zeros is a check that does nothing. */
struct sign_check {
    sgrand_decoder *decoders[SIGN_READINGS];
    double evidence[SIGN_READINGS]; /* the log-odds of each reading against noise */
    double cosets, harmonic_sum;
    size_t frames_left;
    bool positive_is_one; /* as told */
};

/* False if the opposite of a codeword is a codeword too. */
bool sign_flip_is_visible(const sgrand_code *code);

/* False if memory ran out. */
bool sign_check_start(struct sign_check *check, const sgrand_code *code,
                      const sgrand_options *options);
void sign_check_free(struct sign_check *check);

/* Weighs the next frames while frames_left is not 0. True, once, when the signs look flipped. */
bool sign_check_finds_flip(struct sign_check *check, const struct frame_reader *reader,
                           const struct frames *frames);

#endif

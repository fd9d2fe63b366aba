/* Random codes and awkward frames, and decoders to try them on. */
#ifndef SGRAND_TESTS_SEARCH_CASES_H
#define SGRAND_TESTS_SEARCH_CASES_H

#include "support/support.h"

enum { MAX_BITS = 320, STRATEGIES = 3, KERNEL_SETS = 4 };

extern const sgrand_strategy strategies[STRATEGIES];

/* A random affine code. An awkward one has repeated and all-zero columns. */
sgrand_code *random_code(uint64_t *seed, size_t n, size_t r, bool awkward);

enum texture { NOISY, TIED, FLAT, ERASED, KNOWN, OUTLIERS, TINY, LARGE, TEXTURES };

/* A random codeword's LLRs at this noise level, then made awkward. */
void random_frame(uint64_t *seed, const sgrand_code *code, double ebn0_db, enum texture texture,
                  float *llrs);

struct decoded {
    sgrand_result result;
    uint8_t codeword[MAX_BITS];
};

sgrand_options options_for(sgrand_strategy strategy);
sgrand_decoder *decoder_of(const sgrand_code *code, sgrand_options options);

/* Decodes, and checks that the codeword, message, weight and flips fit each other. */
struct decoded decode_checked(sgrand_decoder *decoder, const sgrand_code *code, const float *llrs);

/* The same with a decoder for this call. */
struct decoded decode_once(const sgrand_code *code, sgrand_options options, const float *llrs);

/* Bit for bit, NaNs too. */
bool same_result(const sgrand_result *a, const sgrand_result *b);

/* Within the contract's 1e-5. */
bool weights_tie(double a, double b);

#endif

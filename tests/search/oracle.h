/* Slow, plain answers that share no code with the decoder. */
#ifndef SGRAND_TESTS_SEARCH_ORACLE_H
#define SGRAND_TESTS_SEARCH_ORACLE_H

#include "sgrand/sgrand.h"

enum { MAX_BRUTE_BITS = 14 };

double weight_of(const uint8_t *word, const float *llrs, size_t n);

/* The codeword whose message is the bits of `index`. */
void codeword_number(const sgrand_code *code, size_t index, uint8_t *codeword);

/* Sorts weights and counts the finite ones. */
size_t sort_weights(double *weights, size_t count);

/* The weights of all codewords, sorted, for k <= MAX_BRUTE_BITS. Counts the finite ones. */
size_t brute_force_weights(const sgrand_code *code, const float *llrs, double *weights);

/* The least weight of a codeword by the Viterbi algorithm, for r <= MAX_BRUTE_BITS. */
double trellis_weight(const sgrand_code *code, const float *llrs);

/* The first and last place that a pattern of this weight can have, for n <= MAX_BRUTE_BITS. */
void brute_force_places(const float *llrs, size_t n, double weight, uint64_t places[2]);

#endif

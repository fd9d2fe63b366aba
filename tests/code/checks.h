/* Properties that every code must have, checked through the public API. */
#ifndef SGRAND_TESTS_CODE_CHECKS_H
#define SGRAND_TESTS_CODE_CHECKS_H

#include "support/support.h"

/* H, G, the target, the encoder, the syndrome and message extraction agree with each other. */
void check_consistent(const sgrand_code *code);

/* The message comes back from its codeword with a few weak bits wrong. */
void check_decodes(const sgrand_code *code, const uint8_t *message);

/* Counts the differences from one codeword to all others by weight, into n + 1 counts, and gives
 * the minimum distance. It walks all 2^k messages. */
size_t weigh_codewords(const sgrand_code *code, uint64_t *counts);

/* The minimum distance of any code with n - k up to about 22, from a search over its syndromes. */
size_t distance_by_syndromes(const sgrand_code *code);

/* The SPEC is refused with this code, and the message holds `words`. */
void check_refused(const char *spec, sgrand_errc expected, const char *words);

__attribute__((format(printf, 1, 2))) sgrand_code *code_of_format(const char *format, ...);

/* Zeroed memory; fails the test if there is none. */
uint8_t *new_bits(size_t count);

#endif

/* Symbol-level decoding. Each other value of a symbol is an item: it weighs the log-likelihood that
 * it loses against the best value, and its syndrome is that of the bits in which they differ. */
#ifndef SGRAND_SEARCH_SYMBOLS_H
#define SGRAND_SEARCH_SYMBOLS_H

#include "search/input.h"

enum sg_symbols_state { SG_SYMBOLS_READY, SG_SYMBOLS_INVALID, SG_SYMBOLS_IMPOSSIBLE };

/* Fills search->columns with the items' syndromes. */
void sg_symbols_columns(const struct sg_search *search, unsigned symbol_bits);

/* Makes the frame, without the code's target. */
enum sg_symbols_state sg_symbols_load(struct sg_input *input, struct sg_search *search,
                                      unsigned symbol_bits, sgrand_input type, const void *values);

/* Applies a pattern to a packed word. Returns the number of bits flipped. */
uint32_t sg_symbols_flip(unsigned symbol_bits, const struct sg_pattern *pattern, uint64_t *word);

#endif

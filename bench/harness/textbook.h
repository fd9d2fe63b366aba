/* The baseline: SGRANDAB as a good programmer would first write it. It has qsort, a binary heap of
 * structs and an incremental syndrome, and no SIMD. It skips the sort on a clean frame, allocates
 * nothing per frame, and is compiled with the library's flags. */
#ifndef SGRAND_BENCH_TEXTBOOK_H
#define SGRAND_BENCH_TEXTBOOK_H

#include "sgrand/code.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

struct textbook;

/* NULL if memory runs out. */
struct textbook *textbook_create(const sgrand_code *code, uint32_t budget);
void textbook_free(struct textbook *decoder);

/* Writes the codeword, a byte a bit, and the queries made. Returns false for an erasure. */
bool textbook_decode(struct textbook *decoder, const float *llrs, uint8_t *codeword,
                     uint32_t *queries);

#ifdef __cplusplus
}
#endif

#endif

/* CRC-aided successive-cancellation list decoding (Tal and Vardy) of the 5G NR polar codes: the
 * usual decoder for them, as a baseline for error rates. It uses min-sum LLR updates, and always
 * the whole list. */
#ifndef SGRAND_SCL_SCL_H
#define SGRAND_SCL_SCL_H

#include "sgrand/code.h"

#include <stdbool.h>

enum { SCL_MAX_LIST = 32 };

struct scl;

/* `code` was built from `spec` and must outlive the decoder.
 * Errors: ARGUMENT (not an NR code), MEMORY. */
sgrand_errc scl_create(struct scl **scl, const char *spec, const sgrand_code *code,
                       size_t list_size, sgrand_error *error);
void scl_free(struct scl *scl);

/* Writes the best word of the list that passes the CRC, or returns false if none does. */
bool scl_decode(struct scl *scl, const float *llrs, uint8_t *codeword);

#endif

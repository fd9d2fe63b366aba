/* Decimal numbers, read the same way in every locale. */
#ifndef SGRAND_FORMATS_NUMBER_H
#define SGRAND_FORMATS_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

typedef enum sg_number_status {
    SG_NUMBER_OK,
    SG_NUMBER_MALFORMED,
    SG_NUMBER_OUT_OF_RANGE /* finite as written, but too large for a double */
} sg_number_status;

/* Reads all `length` bytes as one number, correctly rounded. `point` is the decimal mark. It takes
 * inf, infinity and nan in any case, a typeset minus or infinity sign, and Fortran's D exponent. */
sg_number_status sg_parse_number(const char *text, size_t length, char point, double *value);

/* Whether `length` bytes spell the lower-case ASCII `word`, in any case. */
bool sg_equals_word(const char *text, size_t length, const char *word);

static inline bool sg_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

#endif

#include "number.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MINUS_SIGN "\xE2\x88\x92"
#define INFINITY_SIGN "\xE2\x88\x9E"

enum {
    MAX_DIGITS = 800,  /* more than can matter to the rounding of a double */
    WHOLE_DIGITS = 19, /* fit 64 bits */
    EXACT_POWER = 22,  /* of ten, in a double */
    WHOLE_POWER = 27   /* of five, in 63 bits */
};

/* The value digits · 10^exponent. */
struct decimal {
    char digits[MAX_DIGITS + 32];
    size_t count;
    int64_t exponent;
    uint64_t whole; /* the digits as a number, if there are at most WHOLE_DIGITS */
};

bool sg_equals_word(const char *text, size_t length, const char *word)
{
    for (size_t i = 0; i < length; i++) {
        const int lower = text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i];
        if (!word[i] || lower != word[i]) {
            return false;
        }
    }
    return !word[length];
}

static const char *skip_sign(const char *at, const char *end, bool *negative)
{
    if (end - at >= 3 && memcmp(at, MINUS_SIGN, 3) == 0) {
        *negative = true;
        return at + 3;
    }
    *negative = at < end && *at == '-';
    return at + (at < end && (*at == '-' || *at == '+'));
}

/* These two return the end of what they read, or NULL if there is no digit. */
static const char *read_significand(const char *at, const char *end, char point,
                                    struct decimal *decimal)
{
    bool any_digit = false;
    bool in_fraction = false;
    size_t count = 0;
    int64_t exponent = 0;
    uint64_t whole = 0;
    for (; at < end; at++) {
        if (*at == point && !in_fraction) {
            in_fraction = true;
            continue;
        }
        if (!sg_is_digit(*at)) {
            break;
        }
        any_digit = true;
        exponent -= in_fraction;
        if (count == MAX_DIGITS) {
            exponent++;
            decimal->digits[count - 1] |= *at != '0'; /* keeps it off a rounding tie */
        } else {
            decimal->digits[count] = *at;
            whole = whole * 10 + (uint64_t)(*at - '0');
            count += count > 0 || *at != '0';
        }
    }
    decimal->whole = whole;
    decimal->count = count;
    decimal->exponent = exponent;
    return any_digit ? at : NULL;
}

static const char *read_exponent(const char *at, const char *end, struct decimal *decimal)
{
    bool negative = false;
    const char *first = at = skip_sign(at, end, &negative);
    int64_t exponent = 0;
    for (; at < end && sg_is_digit(*at); at++) {
        if (exponent < INT32_MAX) {
            exponent = exponent * 10 + (*at - '0');
        }
    }
    decimal->exponent += negative ? -exponent : exponent;
    return at > first ? at : NULL;
}

/* The usual numbers, from exact operands and one rounding, many times faster than strtod. */
static bool round_quickly(uint64_t whole, int64_t exponent, double *value)
{
    static const double powers[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (whole >> DBL_MANT_DIG == 0 && llabs(exponent) <= EXACT_POWER) {
        *value =
            exponent < 0 ? (double)whole / powers[-exponent] : (double)whole * powers[exponent];
        return true;
    }
#ifdef __SIZEOF_INT128__
    /* NumPy writes 19 digits. Divide by 5^e to 63 bits or more, with the last one set if any are
     * lost. */
    if (exponent < 0 && exponent >= -WHOLE_POWER) {
        uint64_t divisor = 1;
        for (int64_t i = exponent; i < 0; i++) {
            divisor *= 5;
        }
        const int shift = __builtin_clzll(whole) + 63 - __builtin_clzll(divisor);
        const __uint128_t dividend = (__uint128_t)whole << shift;
        const uint64_t quotient = (uint64_t)(dividend / divisor);
        *value = ldexp((double)(quotient | ((__uint128_t)quotient * divisor != dividend)),
                       (int)exponent - shift);
        return true;
    }
#endif
    return false;
}

static double round_decimal(struct decimal *decimal)
{
    double value = 0;
    if (decimal->count == 0 || (decimal->count <= WHOLE_DIGITS &&
                                round_quickly(decimal->whole, decimal->exponent, &value))) {
        return value;
    }
    /* Without a decimal mark, strtod reads the same in every locale. */
    (void)snprintf(decimal->digits + decimal->count, sizeof decimal->digits - decimal->count,
                   "e%lld", (long long)decimal->exponent);
    return strtod(decimal->digits, NULL);
}

static sg_number_status read_word(const char *text, size_t length, bool negative, double *value)
{
    if (sg_equals_word(text, length, "inf") || sg_equals_word(text, length, "infinity") ||
        sg_equals_word(text, length, INFINITY_SIGN)) {
        *value = negative ? -INFINITY : INFINITY;
        return SG_NUMBER_OK;
    }
    if (sg_equals_word(text, length, "nan")) {
        *value = NAN;
        return SG_NUMBER_OK;
    }
    return SG_NUMBER_MALFORMED;
}

sg_number_status sg_parse_number(const char *text, size_t length, char point, double *value)
{
    const char *end = text + length;
    bool negative = false;
    const char *start = skip_sign(text, end, &negative);
    struct decimal decimal;
    const char *at = read_significand(start, end, point, &decimal);
    if (!at) {
        return read_word(start, (size_t)(end - start), negative, value);
    }
    if (at < end && (*at == 'e' || *at == 'E' || *at == 'd' || *at == 'D')) {
        at = read_exponent(at + 1, end, &decimal);
    }
    if (at != end) {
        return SG_NUMBER_MALFORMED;
    }
    const double magnitude = round_decimal(&decimal);
    *value = negative ? -magnitude : magnitude;
    return isinf(magnitude) ? SG_NUMBER_OUT_OF_RANGE : SG_NUMBER_OK;
}

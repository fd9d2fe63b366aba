#include "csv.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { DIGITS = 7, REAL_ROOM = 24, COUNT_ROOM = 20, OTHER_ROOM = 32 };

size_t csv_row_room(size_t n, size_t k)
{
    return n + k + 2 * REAL_ROOM + 2 * COUNT_ROOM + OTHER_ROOM;
}

/* With at least `width` digits. */
static char *put_count(char *out, uint64_t count, size_t width)
{
    char digits[COUNT_ROOM];
    size_t length = 0;
    for (; count > 0 || length < width; count /= 10) {
        digits[length++] = (char)('0' + count % 10);
    }
    while (length > 0) {
        *out++ = digits[--length];
    }
    return out;
}

/* Seven significant digits, without trailing zeros. NaN leaves the field empty. */
static char *put_real(char *out, double value)
{
    if (isnan(value)) {
        return out;
    }
    if (value == 0) {
        return put_count(out, 0, 1);
    }
    if (value < 1e-4 || value >= 1e7) {
        return out + snprintf(out, REAL_ROOM, "%.*g", DIGITS, value);
    }
    uint64_t scale = 1;
    size_t decimals = 0;
    for (; value * (double)scale < 1e6; scale *= 10) {
        decimals++;
    }
    const uint64_t scaled = (uint64_t)llrint(value * (double)scale);
    out = put_count(out, scaled / scale, 1);
    if (scaled % scale == 0) {
        return out;
    }
    *out++ = '.';
    out = put_count(out, scaled % scale, decimals);
    while (out[-1] == '0') {
        out--;
    }
    return out;
}

/* It writes whole bytes' worth, so up to 7 characters past the end. */
static char *put_bits(char *out, const uint8_t *packed, size_t count)
{
    for (size_t i = 0; i < count; i += 8) {
        /* The product holds a copy of the byte every 9 bits, so bit 7 - j lands on top of byte j.
         */
        const uint64_t spread = (packed[i / 8] * UINT64_C(0x8040201008040201)) >> 7;
        const uint64_t characters =
            (spread & UINT64_C(0x0101010101010101)) | UINT64_C(0x3030303030303030);
        memcpy(out + i, &characters, sizeof characters);
    }
    return out + count;
}

char *csv_write_row(char *out, const struct csv_row *row)
{
    const sgrand_result *result = row->result;
    out = put_count(out, row->frame, 1);
    *out++ = ',';
    for (const char *name = sgrand_status_name(result->status); *name;) {
        *out++ = *name++;
    }
    *out++ = ',';
    out = put_count(out, result->queries, 0);
    *out++ = ',';
    out = put_real(out, result->weight);
    *out++ = ',';
    out = put_real(out, result->confidence);
    *out++ = ',';
    out = put_bits(out, row->codeword, result->has_codeword ? row->n : 0);
    *out++ = ',';
    out = put_bits(out, row->message, result->has_codeword ? row->k : 0);
    *out++ = '\n';
    return out;
}

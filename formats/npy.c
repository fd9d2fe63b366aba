#include "npy.h"

#include "fields.h"
#include "number.h"

#include <math.h>
#include <string.h>

#define MAGIC "\x93NUMPY"

enum { MAGIC_SIZE = sizeof MAGIC - 1, MAX_HEADER = 10000 /* as NumPy's own */ };

bool sg_is_npy(sg_source *source)
{
    return sg_source_starts_with(source, MAGIC, MAGIC_SIZE);
}

static bool read_exactly(sg_source *source, void *buffer, size_t size, sg_problem *problem)
{
    size_t count = 0;
    return sg_source_read(source, buffer, size, size, &count, problem) &&
           (count == size || SG_REFUSE(problem, 0, "the .npy header is cut off"));
}

static bool read_dictionary(sg_source *source, char *text, sg_problem *problem)
{
    uint8_t start[MAGIC_SIZE + 2];
    uint8_t length[4] = {0};
    if (!sg_is_npy(source)) {
        return SG_REFUSE(problem, 0, "not a .npy file: it does not start with \\x93NUMPY");
    }
    if (!read_exactly(source, start, sizeof start, problem)) {
        return false;
    }
    const int version = start[MAGIC_SIZE];
    if (version < 1 || version > 3) {
        return SG_REFUSE(problem, 0, ".npy version %d is unknown; 1 to 3 are read", version);
    }
    if (!read_exactly(source, length, version == 1 ? 2 : 4, problem)) {
        return false;
    }
    const size_t size = length[0] | length[1] << 8;
    if (size > MAX_HEADER || length[2] || length[3]) {
        return SG_REFUSE_AS(SG_PROBLEM_LIMIT, problem, 0,
                            "the .npy header is past the limit of %d bytes", MAX_HEADER);
    }
    text[size] = '\0';
    return read_exactly(source, text, size, problem);
}

/* The text after 'key': in a Python dictionary, or "" if there is none. */
static const char *value_of(const char *dictionary, const char *key)
{
    const char *at = strstr(dictionary, key);
    if (!at) {
        return "";
    }
    at += strlen(key);
    at += strspn(at, "'\" ");
    return *at == ':' ? at + 1 + strspn(at + 1, " ") : "";
}

static bool read_type(const char *text, sg_npy *npy, sg_problem *problem)
{
    static const char types[][3] = {"f2", "f4", "f8", "i1", "i2", "i4",
                                    "i8", "u1", "u2", "u4", "u8", "b1"};
    const bool quoted = *text == '\'' || *text == '"';
    const sg_field type = {.text = text + quoted,
                           .length = strcspn(text + quoted, quoted ? "'\"" : "}")};
    for (size_t i = 0; quoted && type.length == 3 && i < sizeof types / sizeof *types; i++) {
        if (memcmp(type.text + 1, types[i], 2) == 0 &&
            strchr(types[i][1] == '1' ? "<>|" : "<>", type.text[0])) {
            npy->big_endian = type.text[0] == '>';
            npy->kind = types[i][0];
            npy->size = (size_t)(types[i][1] - '0');
            return true;
        }
    }
    return SG_REFUSE(
        problem, 0,
        "the .npy dtype \"%s\" is not a real number of up to 64 bits (complex, object, "
        "string and structured arrays are not read)",
        sg_field_excerpt(&type).text);
}

static bool read_shape(const char *at, sg_npy *npy, sg_problem *problem)
{
    static const uint64_t most = (uint64_t)1 << 58;
    if (*at != '(') {
        return SG_REFUSE(problem, 0, "the .npy header has no shape");
    }
    uint64_t product = 1; /* without the empty axes, so that each part of the shape is bounded */
    bool empty = false;
    for (at += 1 + strspn(at + 1, " "); sg_is_digit(*at); at += strspn(at, "L, ")) {
        uint64_t length = 0;
        for (; sg_is_digit(*at) && length <= most; at++) {
            length = length * 10 + (uint64_t)(*at - '0');
        }
        if (npy->axes == SG_NPY_MAX_AXES || length > most / product) {
            return SG_REFUSE_AS(SG_PROBLEM_LIMIT, problem, 0,
                                "the .npy shape is past the limit of %d axes and 2^58 values",
                                SG_NPY_MAX_AXES);
        }
        npy->shape[npy->axes++] = length;
        product *= length ? length : 1;
        empty |= length == 0;
    }
    npy->count = empty ? 0 : product;
    return *at == ')' || SG_REFUSE(problem, 0, "the .npy header has a broken shape");
}

bool sg_npy_read_header(sg_source *source, sg_npy *npy, sg_problem *problem)
{
    char dictionary[MAX_HEADER + 1];
    *npy = (sg_npy){0};
    if (!read_dictionary(source, dictionary, problem)) {
        return false;
    }
    const char *order = value_of(dictionary, "fortran_order");
    npy->fortran_order = strncmp(order, "True", 4) == 0;
    if (!npy->fortran_order && strncmp(order, "False", 5) != 0) {
        return SG_REFUSE(problem, 0, "the .npy header has no fortran_order");
    }
    return read_type(value_of(dictionary, "descr"), npy, problem) &&
           read_shape(value_of(dictionary, "shape"), npy, problem);
}

bool sg_npy_check_end(sg_source *source, sg_problem *problem)
{
    return sg_source_peek(source, 1, problem) &&
           (source->held_count == 0 || SG_REFUSE(problem, 0, SG_NPY_TRAILING_BYTES));
}

static double from_half(uint64_t bits)
{
    const int exponent = (int)(bits >> 10 & 0x1F);
    const double fraction = (double)(bits & 0x3FF);
    double magnitude = exponent ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24);
    if (exponent == 0x1F) {
        magnitude = fraction == 0 ? INFINITY : NAN;
    }
    return bits >> 15 ? -magnitude : magnitude;
}

double sg_npy_value(const sg_npy *npy, const uint8_t *bytes)
{
    const bool negative = npy->kind == 'i' && bytes[npy->big_endian ? 0 : npy->size - 1] >> 7;
    union {
        uint64_t bits;
        int64_t whole;
        double real;
    } wide = {negative ? UINT64_MAX : 0};
    for (size_t i = 0; i < npy->size; i++) {
        wide.bits = wide.bits << 8 | bytes[npy->big_endian ? i : npy->size - 1 - i];
    }
    if (npy->kind != 'f') {
        return negative ? (double)wide.whole : (double)wide.bits;
    }
    const union {
        uint32_t bits;
        float real;
    } narrow = {(uint32_t)wide.bits};
    return npy->size == 8 ? wide.real : npy->size == 4 ? narrow.real : from_half(wide.bits);
}

#include "search/input.h"

#include <float.h>

void sg_input_init(struct sg_input *input, struct sg_memory *memory, size_t values)
{
    input->floats = sg_reserve(memory, values, sizeof *input->floats);
    input->doubles = sg_reserve_untouched(memory, values, sizeof *input->doubles);
}

size_t sg_input_size(sgrand_input type)
{
    switch (type) {
    case SGRAND_INPUT_F64:
        return sizeof(double);
    case SGRAND_INPUT_F32:
        return sizeof(float);
    case SGRAND_INPUT_I16:
        return sizeof(int16_t);
    case SGRAND_INPUT_I8:
    case SGRAND_INPUT_BITS:
        return 1;
    }
    return 0;
}

static float f32_at(const void *values, size_t i)
{
    float value;
    memcpy(&value, (const char *)values + i * sizeof value, sizeof value);
    return value;
}

static float i16_at(const void *values, size_t i)
{
    int16_t value;
    memcpy(&value, (const char *)values + i * sizeof value, sizeof value);
    return value;
}

void sg_input_widen(struct sg_input *input, sgrand_input type, const void *values, size_t count)
{
    if (type == SGRAND_INPUT_F64) {
        memcpy(input->doubles, values, count * sizeof(double));
        return;
    }
    for (size_t i = 0; i < count; i++) {
        input->doubles[i] = type == SGRAND_INPUT_F32   ? f32_at(values, i)
                            : type == SGRAND_INPUT_I16 ? i16_at(values, i)
                                                       : (float)((const int8_t *)values)[i];
    }
}

static bool has_exponent(double value)
{
    return value != 0 && isfinite(value);
}

/* Brings values of any range into that of a float. Their ratios are kept, except that gaps of more
 * than 2^28 shrink to that, where the smaller values already count for nothing beside the larger.
 */
static void squeeze(const double *doubles, size_t count, float *floats)
{
    enum { LOWEST = DBL_MIN_EXP - DBL_MANT_DIG, EXPONENTS = DBL_MAX_EXP - LOWEST };
    enum { TOP = 119, WIDEST_GAP = 28 };
    int16_t shifts[EXPONENTS] = {0};
    for (size_t i = 0; i < count; i++) {
        if (has_exponent(doubles[i])) {
            shifts[ilogb(doubles[i]) - LOWEST] = 1;
        }
    }
    int placed = TOP + WIDEST_GAP;
    int gap = WIDEST_GAP;
    for (int exponent = DBL_MAX_EXP - 1; exponent >= LOWEST; exponent--) {
        gap += gap < WIDEST_GAP;
        if (shifts[exponent - LOWEST]) {
            placed -= gap;
            gap = 0;
            shifts[exponent - LOWEST] = (int16_t)(placed - exponent);
        }
    }
    for (size_t i = 0; i < count; i++) {
        floats[i] = (float)doubles[i];
        if (has_exponent(doubles[i])) {
            const double moved = ldexp(fabs(doubles[i]), shifts[ilogb(doubles[i]) - LOWEST]);
            floats[i] = (float)copysign(fmax(moved, FLT_TRUE_MIN), doubles[i]);
        }
    }
}

static void scan(struct sg_search *search, const void *floats, uint32_t sign)
{
    search->kernels->scan(floats, search->items, sign, search->columns, &search->frame);
}

void sg_input_scan_doubles(struct sg_input *input, struct sg_search *search, uint32_t sign)
{
    const double *doubles = input->doubles;
    float *floats = input->floats;
    const size_t count = search->items;
    uint32_t extreme = 0;
    for (size_t i = 0; i < count; i++) {
        floats[i] = (float)doubles[i];
        extreme |= (fabsf(floats[i]) < FLT_MIN) | (fabsf(floats[i]) > SG_SAFE_TO_ADD);
    }
    input->squeezed = false;
    for (size_t i = 0; extreme && i < count; i++) {
        const double size = fabs(doubles[i]);
        input->squeezed |= has_exponent(size) && (size < FLT_MIN || size > SG_SAFE_TO_ADD);
    }
    if (input->squeezed) {
        squeeze(doubles, count, floats);
    }
    scan(search, floats, sign);
}

static bool load_bits(float *floats, const uint8_t *bits, size_t n)
{
    uint8_t all = 0;
    for (size_t i = 0; i < n; i++) {
        floats[i] = (float)(1 - 2 * bits[i]);
        all |= bits[i];
    }
    return all <= 1;
}

bool sg_input_load(struct sg_input *input, struct sg_search *search, sgrand_input type,
                   const void *values)
{
    const size_t n = search->items;
    float *floats = input->floats;
    input->squeezed = false;
    switch (type) {
    case SGRAND_INPUT_F32:
        sg_input_scan(input, search, values, &search->frame);
        if (sg_input_accept(input, &search->frame)) {
            break;
        }
        /* fall through */
    case SGRAND_INPUT_F64:
        sg_input_widen(input, type, values, n);
        sg_input_scan_doubles(input, search, input->sign);
        break;
    case SGRAND_INPUT_I8:
        search->kernels->widen(values, n, floats);
        scan(search, floats, input->sign);
        break;
    case SGRAND_INPUT_I16:
        for (size_t i = 0; i < n; i++) {
            floats[i] = i16_at(values, i);
        }
        scan(search, floats, input->sign);
        break;
    case SGRAND_INPUT_BITS:
        if (!load_bits(floats, values, n)) {
            return false;
        }
        scan(search, floats, 0);
        break;
    }
    return search->frame.heaviest <= SG_KEY_INFINITY;
}

void sg_input_unsqueeze(struct sg_input *input, struct sg_search *search)
{
    const uint64_t syndrome = search->frame.syndrome;
    for (size_t i = 0; i < search->items; i++) {
        const double size = fabs(input->doubles[i]);
        input->floats[i] = (float)(isfinite(size) ? fmin(size, SG_SAFE_TO_ADD) : size);
    }
    scan(search, input->floats, 0);
    search->frame.syndrome = syndrome;
    input->squeezed = false;
    sg_forget_ranking(search);
}

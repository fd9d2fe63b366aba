#include "frame/input.h"

#include <float.h>

struct sg_scan sg_reserve_scan(struct sg_arena *arena, const struct sg_plan *plan)
{
    struct sg_scan scan = {.keys = sg_reserve_to_fill(arena, plan->capacity, sizeof *scan.keys)};
    scan.hard = sg_reserve(arena, SG_WORDS(plan->capacity), sizeof *scan.hard);
    for (size_t i = plan->capacity; i % SG_STRIDE && scan.keys; i++) {
        scan.keys[i] = SG_KEY_INFINITY;
    }
    return scan;
}

void sg_frame_init(struct sg_frame *frame, struct sg_arena *arena, const struct sg_plan *plan)
{
    *frame = (struct sg_frame){.plan = plan, .length = plan->capacity};
    frame->scan = sg_reserve_scan(arena, plan);
    frame->order.sorted = sg_reserve_keyed(arena, plan->capacity);
    frame->scratch = sg_reserve_keyed(arena, plan->capacity);
    frame->floats = sg_reserve_to_fill(arena, sg_values_in_frame(plan), sizeof *frame->floats);
    frame->doubles = sg_reserve_untouched(arena, sg_values_in_frame(plan), sizeof *frame->doubles);
    frame->sign = plan->options.positive_is_one ? SG_SIGN_BIT : 0;
    /* Only solve adds weights in double precision. */
    frame->largest_plain = plan->options.strategy == SGRAND_STRATEGY_SOLVE
                               ? SG_KEY_INFINITY
                               : sg_key_of(SG_SAFE_TO_ADD);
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

static float narrow_at(sgrand_input type, const void *values, size_t i)
{
    return type == SGRAND_INPUT_F32   ? f32_at(values, i)
           : type == SGRAND_INPUT_I16 ? i16_at(values, i)
                                      : (float)((const int8_t *)values)[i];
}

double sg_input_weigh(sgrand_input type, const void *values, const struct sg_pattern *pattern)
{
    double weight = 0;
    for (size_t i = 0; i < pattern->count; i++) {
        double llr;
        if (type == SGRAND_INPUT_F64) {
            memcpy(&llr, (const char *)values + pattern->items[i] * sizeof llr, sizeof llr);
        } else {
            llr = narrow_at(type, values, pattern->items[i]);
        }
        weight += fabs(llr);
    }
    return weight;
}

void sg_input_widen(struct sg_frame *frame, sgrand_input type, const void *values, size_t count)
{
    if (type == SGRAND_INPUT_F64) {
        memcpy(frame->doubles, values, count * sizeof(double));
        return;
    }
    for (size_t i = 0; i < count; i++) {
        frame->doubles[i] = narrow_at(type, values, i);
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

static void scan(struct sg_frame *frame, const void *floats, uint32_t sign)
{
    frame->plan->kernels.frame.scan(floats, frame->length, sign, frame->plan->columns,
                                    &frame->scan);
}

void sg_input_scan_doubles(struct sg_frame *frame, uint32_t sign)
{
    const double *doubles = frame->doubles;
    float *floats = frame->floats;
    const size_t count = frame->length;
    uint32_t extreme = 0;
    for (size_t i = 0; i < count; i++) {
        floats[i] = (float)doubles[i];
        extreme |= (fabsf(floats[i]) < FLT_MIN) | (fabsf(floats[i]) > SG_SAFE_TO_ADD);
    }
    frame->squeezed = false;
    for (size_t i = 0; extreme && i < count; i++) {
        const double size = fabs(doubles[i]);
        frame->squeezed |= has_exponent(size) && (size < FLT_MIN || size > SG_SAFE_TO_ADD);
    }
    if (frame->squeezed) {
        squeeze(doubles, count, floats);
    }
    scan(frame, floats, sign);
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

static bool has_keys_between(const struct sg_frame *frame, uint32_t from, uint32_t below)
{
    const struct sg_order_kernels *kernels = &frame->plan->kernels.order;
    return kernels->count(frame->scan.keys, frame->length, from) !=
           kernels->count(frame->scan.keys, frame->length, below);
}

/* Known bits hide the range of the others from the scan. */
static bool is_plain_beside_known_bits(const struct sg_frame *frame)
{
    return frame->scan.largest == SG_KEY_INFINITY &&
           !has_keys_between(frame, 1, sg_key_of(FLT_MIN)) &&
           !has_keys_between(frame, sg_key_of(SG_SAFE_TO_ADD) + 1, SG_KEY_INFINITY);
}

enum sg_loading sg_input_convert(struct sg_frame *frame, sgrand_input type, const void *values)
{
    const size_t n = frame->length;
    float *floats = frame->floats;
    frame->squeezed = false;
    if (type == SGRAND_INPUT_F32 && is_plain_beside_known_bits(frame)) {
        return SG_LOADED;
    }
    switch (type) {
    case SGRAND_INPUT_F32:
    case SGRAND_INPUT_F64:
        sg_input_widen(frame, type, values, n);
        sg_input_scan_doubles(frame, frame->sign);
        break;
    case SGRAND_INPUT_I8:
        frame->plan->kernels.frame.widen(values, n, floats);
        scan(frame, floats, frame->sign);
        break;
    case SGRAND_INPUT_I16:
        for (size_t i = 0; i < n; i++) {
            floats[i] = i16_at(values, i);
        }
        scan(frame, floats, frame->sign);
        break;
    case SGRAND_INPUT_BITS:
        if (!load_bits(floats, values, n)) {
            return SG_INVALID;
        }
        scan(frame, floats, 0);
        break;
    }
    return frame->scan.largest <= SG_KEY_INFINITY ? SG_LOADED : SG_INVALID;
}

void sg_input_unsqueeze(struct sg_frame *frame)
{
    const sg_syndrome syndrome = frame->scan.syndrome;
    for (size_t i = 0; i < frame->length; i++) {
        const double size = fabs(frame->doubles[i]);
        frame->floats[i] = (float)(isfinite(size) ? fmin(size, SG_SAFE_TO_ADD) : size);
    }
    uint64_t *const hard = frame->scan.hard;
    frame->scan.hard = (void *)frame->scratch.keys; /* the hard decision stays as it is */
    scan(frame, frame->floats, 0);
    frame->scan.hard = hard;
    frame->scan.syndrome = syndrome;
    frame->squeezed = false;
    sg_forget_order(frame);
}

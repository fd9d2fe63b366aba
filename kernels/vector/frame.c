/* Vector kernels that take a frame in and out. */
#include "frame.h"

#include SG_CPU_LANES

struct scan_state {
    vec low, high, largest, least[BLOCK_VECTORS];
};

/* Scans the block at `start`, of which `count` values are real and the rest zero. Returns its hard
 * decisions. */
INLINE uint64_t scan_block(const char *values, size_t start, size_t count, vec flip, uint32_t *keys,
                           struct sg_planes columns, bool wide, struct scan_state *state)
{
    mask ones[BLOCK_VECTORS];
    UNROLLED
    for (size_t v = 0; v < BLOCK_VECTORS; v++) {
        const size_t i = start + v * LANES;
        const vec llr = vec_load(values + v * sizeof(vec));
        vec key = vec_and(llr, vec_splat(~SG_SIGN_BIT));
        ones[v] = vec_less(vec_splat(0), vec_xor(llr, flip));
        state->largest = vec_max(state->largest, key);
        if (count < SG_BLOCK) {
            const vec offsets = vec_add(vec_lane_numbers(), vec_splat((uint32_t)(v * LANES + 1)));
            const mask padding = vec_less(vec_splat((uint32_t)count), offsets);
            key = vec_xor_where(padding, key, vec_splat(SG_KEY_INFINITY));
        }
        state->least[v] = vec_min(state->least[v], key);
        state->low = vec_xor_where(ones[v], state->low, vec_load(columns.low + i));
        if (wide) {
            state->high = vec_xor_where(ones[v], state->high, vec_load(columns.high + i));
        }
        vec_store(keys + i, key);
    }
    return block_bits(ones);
}

INLINE void scan_planes(const char *llrs, size_t n, uint32_t sign, struct sg_planes columns,
                        bool wide, struct sg_scan *out)
{
    /* With the sign bit flipped, an LLR below zero is a positive integer, and -0.0 is not. */
    const vec flip = vec_splat(sign ^ SG_SIGN_BIT);
    uint32_t *const keys = out->keys;
    struct scan_state state;
    state.low = state.high = state.largest = vec_splat(0);
    UNROLLED
    for (size_t v = 0; v < BLOCK_VECTORS; v++) {
        state.least[v] = vec_splat(SG_KEY_INFINITY);
    }

    size_t i = 0;
    uint64_t *hard = out->hard;
    for (; i + 64 <= n; i += 64) {
        uint64_t word = 0;
        UNROLLED
        for (size_t offset = 0; offset < 64; offset += SG_BLOCK) {
            const char *block = llrs + (i + offset) * sizeof(float);
            word |= scan_block(block, i + offset, SG_BLOCK, flip, keys, columns, wide, &state)
                    << offset;
        }
        *hard++ = word;
    }
    if (i < n) {
        uint64_t word = 0;
        for (; i + SG_BLOCK <= n; i += SG_BLOCK) {
            const char *block = llrs + i * sizeof(float);
            word |= scan_block(block, i, SG_BLOCK, flip, keys, columns, wide, &state) << i % 64;
        }
        if (i < n) {
            char rest[SG_BLOCK * sizeof(float)];
            copy_partial_block(rest, llrs + i * sizeof(float), n - i);
            word |= scan_block(rest, i, n - i, flip, keys, columns, wide, &state) << i % 64;
        }
        *hard = word;
    }

    UNROLLED
    for (size_t half = BLOCK_VECTORS / 2; half; half /= 2) {
        UNROLLED
        for (size_t v = 0; v < half; v++) {
            state.least[v] = vec_add_floats(state.least[v], state.least[v + half]);
        }
    }
    out->least_sum = vec_sum_floats_across(state.least[0]);
    out->largest = vec_max_across(state.largest);
    out->syndrome =
        vec_xor_across(state.low) | (wide ? (uint64_t)vec_xor_across(state.high) << 32 : 0);
}

static void scan(const void *llrs, size_t n, uint32_t sign, struct sg_planes columns,
                 struct sg_scan *out)
{
    if (columns.high) {
        scan_planes(llrs, n, sign, columns, true, out);
    } else {
        scan_planes(llrs, n, sign, columns, false, out);
    }
}

static void widen(const int8_t *from, size_t n, float *values)
{
    size_t i = 0;
    for (; i + LANES <= n; i += LANES) {
        vec_store(values + i, vec_load_i8_as_floats(from + i));
    }
    for (; i < n; i++) {
        values[i] = from[i];
    }
}

/* Of n > 64 that end inside a word. */
INLINE uint64_t last_64_bits(const uint64_t *words, size_t n)
{
    return words[n / 64 - 1] >> n % 64 | words[n / 64] << (64 - n % 64);
}

INLINE void unpack_word(uint8_t *bits, uint64_t word)
{
    UNROLLED
    for (size_t offset = 0; offset < 64; offset += BYTE_LANES) {
        bytes_store_bits(bits + offset, word >> offset);
    }
}

static void unpack(const uint64_t *words, size_t n, uint8_t *bits)
{
    if (n < 64) {
        uint8_t all[64];
        unpack_word(all, words[0]);
        memcpy(bits, all, n);
        return;
    }
    for (size_t i = 0; i < n / 64; i++) {
        unpack_word(bits + 64 * i, words[i]);
    }
    if (n % 64) { /* the last 64 bits overlap those before */
        unpack_word(bits + n - 64, last_64_bits(words, n));
    }
}

/* Stores the low `count` bytes of a word, lowest first. With a constant count this is one store. */
INLINE void store_low_bytes(uint8_t *to, uint64_t word, size_t count)
{
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        to[i] = (uint8_t)(word >> 8 * i);
    }
}

static void pack(const uint64_t *words, size_t count, uint8_t *to)
{
    if (count < 8) {
        store_low_bytes(to, reverse_each_byte(words[0]), count);
        return;
    }
    static const uint8_t reversed[2][16] = {{0x00, 0x80, 0x40, 0xC0, 0x20, 0xA0, 0x60, 0xE0, 0x10,
                                             0x90, 0x50, 0xD0, 0x30, 0xB0, 0x70, 0xF0},
                                            {0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15}};
    size_t done = 0;
    for (; done + BYTE_LANES <= count; done += BYTE_LANES) {
        const bytes some = bytes_load((const uint8_t *)words + done);
        vec_store(to + done, (vec)bytes_xor(bytes_look_up_low(bytes_table(reversed[0]), some),
                                            bytes_look_up_high(bytes_table(reversed[1]), some)));
    }
    for (size_t i = done / 8; i < count / 8; i++) {
        store_low_bytes(to + 8 * i, reverse_each_byte(words[i]), 8);
    }
    if (count % 8) { /* the last 8 bytes overlap those before */
        store_low_bytes(to + count - 8, reverse_each_byte(last_64_bits(words, 8 * count)), 8);
    }
}

const struct sg_frame_kernels KERNELS(frame) = {
    .scan = scan,
    .widen = widen,
    .unpack = unpack,
    .pack = pack,
};

/* A matrix is applied by the method of four Russians: the input is cut into digits, a table for
 * each digit holds the images of all its values, and by linearity their sum is the image of the
 * whole. */
#include "gf2/linear_map.h"

#include <stdlib.h>
#include <string.h>

/* An entry is two output words, for one vector register, or the only one. Entries lie in the order:
 * pair of output words, digit (byte or nibble) of the input, value of that digit. */
enum { PAIR = 2 };
typedef uint64_t word_pair __attribute__((vector_size(PAIR * sizeof(uint64_t)), may_alias,
                                          aligned(_Alignof(max_align_t))));

/* In entries. Byte tables cover 128 bits in and 128 out, and larger ones would crowd the decoder
 * out of the cache. Nibble tables may take half of a small (256 KiB) second-level cache. */
enum { MAX_BYTE_ENTRIES = 4 << 10, MAX_NIBBLE_ENTRIES = 8 << 10 };

/* Bits that lie side by side, within one element, both in the word and among the chosen. */
struct sg_run {
    uint64_t mask; /* as many low bits as the run is long */
    uint16_t word_index, chosen_index;
    uint8_t word_shift, chosen_shift;
};

static size_t entry_words(size_t out_words)
{
    return out_words < PAIR ? 1 : PAIR;
}

/* For one pair of output words. The tables cover whole input words. */
static size_t entries_of_pair(size_t in_bits, size_t digit_bits)
{
    return SG_WORDS(in_bits) * (64 / digit_bits) << digit_bits;
}

static size_t entry_count(const struct sg_matrix_map *map, size_t digit_bits)
{
    return (map->out_words + 1) / PAIR * entries_of_pair(map->in_bits, digit_bits);
}

SG_INLINE word_pair entry_at(const uint64_t *table, size_t index, size_t width)
{
    return width == PAIR ? ((const word_pair *)table)[index] : (word_pair){table[index], 0};
}

/* Adds `image` to the first `count` entries, which gives the next as many. */
static void extend(uint64_t *table, size_t count, size_t width, word_pair image)
{
    for (size_t i = 0; i < count && width == PAIR; i++) {
        ((word_pair *)table)[count + i] = entry_at(table, i, PAIR) ^ image;
    }
    for (size_t i = 0; i < count && width == 1; i++) {
        table[count + i] = table[i] ^ image[0];
    }
}

static void tabulate(struct sg_matrix_map *map, const uint64_t *images, size_t stride)
{
    const size_t digit_bits = map->digit_bits;
    const size_t width = entry_words(map->out_words);
    for (size_t out = 0; out < map->out_words; out += PAIR) {
        uint64_t *tables = map->entries + out * entries_of_pair(map->in_bits, digit_bits);
        for (size_t in = 0; in < map->in_bits; in++) {
            const uint64_t *words = images + in * stride + out;
            extend(tables + (in / digit_bits << digit_bits) * width, (size_t)1 << (in % digit_bits),
                   width, (word_pair){words[0], out + 1 < map->out_words ? words[1] : 0});
        }
    }
}

bool sg_matrix_map_init(struct sg_matrix_map *map, const uint64_t *images, size_t stride,
                        size_t in_bits, size_t out_bits)
{
    *map = (struct sg_matrix_map){.in_bits = in_bits, .out_words = SG_WORDS(out_bits)};
    if (in_bits == 0 || out_bits == 0) {
        return true;
    }
    if (entry_count(map, 4) <= MAX_NIBBLE_ENTRIES) {
        map->digit_bits = entry_count(map, 8) <= MAX_BYTE_ENTRIES ? 8 : 4;
        map->entries = calloc(entry_count(map, map->digit_bits),
                              entry_words(map->out_words) * sizeof(uint64_t));
        if (map->entries) {
            tabulate(map, images, stride);
        }
        return map->entries != NULL;
    }
    const size_t row_bytes = map->out_words * sizeof(uint64_t);
    map->entries = calloc(in_bits, row_bytes);
    for (size_t in = 0; map->entries && in < in_bits; in++) {
        memcpy(map->entries + in * map->out_words, images + in * stride, row_bytes);
    }
    return map->entries != NULL;
}

void sg_matrix_map_release(struct sg_matrix_map *map)
{
    free(map->entries);
}

/* Inlined for each size of digit and of entry, so that the look-ups of an input word unroll. */
SG_INLINE word_pair look_up(const uint64_t *tables, const uint64_t *in, size_t in_words,
                            size_t digit_bits, size_t width)
{
    word_pair sum = {0, 0};
    for (size_t word = 0; word < in_words; word++) {
        for (size_t digit = 0; digit < 64 / digit_bits; digit++, tables += width << digit_bits) {
            sum ^=
                entry_at(tables, in[word] >> digit * digit_bits & sg_low_bits(digit_bits), width);
        }
    }
    return sum;
}

SG_INLINE void apply_tables(const struct sg_matrix_map *map, const uint64_t *in,
                            const uint64_t *offset, uint64_t *out, size_t out_words,
                            size_t digit_bits)
{
    if (out_words == 1) {
        *out = *offset ^ look_up(map->entries, in, SG_WORDS(map->in_bits), digit_bits, 1)[0];
        return;
    }
    for (size_t i = 0; i < out_words; i += PAIR) {
        const uint64_t *tables = map->entries + i * entries_of_pair(map->in_bits, digit_bits);
        const word_pair sum = look_up(tables, in, SG_WORDS(map->in_bits), digit_bits, PAIR);
        out[i] = offset[i] ^ sum[0];
        if (i + 1 < out_words) {
            out[i + 1] = offset[i + 1] ^ sum[1];
        }
    }
}

static void apply_rows(const struct sg_matrix_map *map, const uint64_t *in, const uint64_t *offset,
                       uint64_t *out)
{
    const size_t out_words = map->out_words;
    if (out_words == 0) {
        return;
    }
    if (out_words == 1) { /* the checks of a long code: worth keeping in a register */
        *out = *offset ^ sg_sum_selected(map->entries, in, map->in_bits);
        return;
    }
    memmove(out, offset, out_words * sizeof *out);
    for (size_t i = 0; i < SG_WORDS(map->in_bits); i++) {
        for (uint64_t ones = in[i]; ones; ones &= ones - 1) {
            const size_t row = 64 * i + (size_t)__builtin_ctzll(ones);
            sg_add_words(out, map->entries + row * out_words, out_words);
        }
    }
}

__attribute__((noinline)) static void apply_any(const struct sg_matrix_map *map, const uint64_t *in,
                                                const uint64_t *offset, uint64_t *out)
{
    if (map->digit_bits == 8) {
        apply_tables(map, in, offset, out, map->out_words, 8);
    } else if (map->digit_bits == 4) {
        apply_tables(map, in, offset, out, map->out_words, 4);
    } else {
        apply_rows(map, in, offset, out);
    }
}

/* For a short code the set-up of the general loops would cost as much as the look-ups. */
void sg_matrix_map_apply(const struct sg_matrix_map *map, const uint64_t *in,
                         const uint64_t *offset, uint64_t *out)
{
    if (map->digit_bits == 8 && map->out_words == PAIR) {
        apply_tables(map, in, offset, out, PAIR, 8);
    } else {
        apply_any(map, in, offset, out);
    }
}

void sg_matrix_map_add_images(const struct sg_matrix_map *map, const uint64_t *in, size_t count,
                              uint64_t *out)
{
    const size_t in_words = SG_WORDS(map->in_bits);
    const bool one_word = in_words == 1 && map->out_words == 1;
    for (size_t i = 0; i < count && !one_word; i++) {
        apply_any(map, in + i * in_words, out + i * map->out_words, out + i * map->out_words);
    }
    for (size_t bit = 0; one_word && bit < map->in_bits; bit += 8) {
        const uint64_t *table = map->entries + (bit / 8 << 8); /* these always fit */
        for (size_t i = 0; i < count; i++) {
            out[i] ^= table[in[i] >> bit & 255];
        }
    }
}

static bool starts_run(const uint16_t *positions, size_t i)
{
    return i % 64 == 0 || positions[i] % 64 == 0 || positions[i] != positions[i - 1] + 1;
}

bool sg_selection_init(struct sg_selection *selection, const uint16_t *positions, size_t count)
{
    *selection = (struct sg_selection){.is_prefix = true};
    size_t runs = 0;
    for (size_t i = 0; i < count; i++) {
        selection->is_prefix &= positions[i] == i;
        runs += starts_run(positions, i);
    }
    if (runs == 0) {
        return true;
    }
    selection->runs = calloc(runs, sizeof *selection->runs);
    if (!selection->runs) {
        return false;
    }
    for (size_t start = 0, end = 1; start < count; start = end++) {
        while (end < count && !starts_run(positions, end)) {
            end++;
        }
        selection->runs[selection->run_count++] =
            (struct sg_run){sg_low_bits(end - start), positions[start] / 64, start / 64,
                            positions[start] % 64, start % 64};
    }
    return true;
}

void sg_selection_release(struct sg_selection *selection)
{
    free(selection->runs);
}

void sg_selection_gather(const struct sg_selection *selection, const uint64_t *word,
                         uint64_t *chosen)
{
    for (size_t i = 0, count = selection->run_count; i < count; i++) {
        const struct sg_run run = selection->runs[i];
        const uint64_t bits = word[run.word_index] >> run.word_shift & run.mask;
        chosen[run.chosen_index] ^= bits << run.chosen_shift;
    }
}

void sg_selection_scatter(const struct sg_selection *selection, const uint64_t *chosen,
                          uint64_t *word)
{
    for (size_t i = 0, count = selection->run_count; i < count; i++) {
        const struct sg_run run = selection->runs[i];
        const uint64_t bits = chosen[run.chosen_index] >> run.chosen_shift & run.mask;
        word[run.word_index] ^= bits << run.word_shift;
    }
}

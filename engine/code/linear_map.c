#include "code/linear_map.h"

#include <stdlib.h>
#include <string.h>

/* Tables give two output words at a time, which compilers hold in one vector register. They lie
 * in the order: pair of output words, nibble of the input, value of that nibble. */
enum { PAIR = 2, TABLE_WORDS = 16 * PAIR, MAX_TABLE_BYTES = 128 << 10 };

/* Bits that lie side by side, within one element, both in the word and among the chosen. */
struct sg_run {
    uint64_t mask; /* as many low bits as the run is long */
    uint16_t word_index, chosen_index;
    uint8_t word_shift, chosen_shift;
};

/* Whole bytes of input, so that the loop over them takes two nibbles a turn. */
static size_t nibble_count(const struct sg_matrix_map *map)
{
    return (map->in_bits + 7) / 8 * 2;
}

static void tabulate(struct sg_matrix_map *map, const uint64_t *images, size_t stride)
{
    for (size_t out = 0; out < map->out_words; out++) {
        uint64_t *tables = map->entries + out / PAIR * nibble_count(map) * TABLE_WORDS + out % PAIR;
        for (size_t in = 0; in < map->in_bits; in++) {
            uint64_t *table = tables + in / 4 * TABLE_WORDS;
            const size_t known = (size_t)1 << (in % 4);
            const uint64_t image = images[in * stride + out];
            for (size_t value = 0; value < known; value++) {
                table[PAIR * (known + value)] = table[PAIR * value] ^ image;
            }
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
    const size_t table_words = (map->out_words + 1) / PAIR * nibble_count(map) * TABLE_WORDS;
    map->tabulated = table_words * sizeof(uint64_t) <= MAX_TABLE_BYTES;
    map->entries =
        calloc(map->tabulated ? table_words : in_bits * map->out_words, sizeof(uint64_t));
    if (!map->entries) {
        return false;
    }
    if (map->tabulated) {
        tabulate(map, images, stride);
        return true;
    }
    for (size_t in = 0; in < in_bits; in++) {
        memcpy(map->entries + in * map->out_words, images + in * stride,
               map->out_words * sizeof(uint64_t));
    }
    return true;
}

void sg_matrix_map_release(struct sg_matrix_map *map)
{
    free(map->entries);
}

typedef uint64_t word_pair __attribute__((vector_size(PAIR * sizeof(uint64_t))));

static inline word_pair look_up(const uint64_t *tables, uint64_t bits, size_t nibbles)
{
    word_pair sum = {0, 0};
    for (size_t i = 0; i < nibbles; i += 2, bits >>= 8) {
        word_pair low;
        word_pair high;
        memcpy(&low, tables + i * TABLE_WORDS + PAIR * (bits & 15), sizeof low);
        memcpy(&high, tables + (i + 1) * TABLE_WORDS + PAIR * (bits >> 4 & 15), sizeof high);
        sum ^= low ^ high;
    }
    return sum;
}

static void apply_tables(const struct sg_matrix_map *map, const uint64_t *in,
                         const uint64_t *offset, uint64_t *out)
{
    const size_t nibbles = nibble_count(map);
    const size_t out_words = map->out_words;
    const uint64_t *tables = map->entries;
    for (size_t i = 0; i < out_words; i += PAIR) {
        word_pair sum = {0, 0};
        for (size_t j = 0; j < nibbles / 16; j++, tables += 16 * TABLE_WORDS) {
            sum ^= look_up(tables, in[j], 16);
        }
        if (nibbles % 16) {
            sum ^= look_up(tables, in[nibbles / 16], nibbles % 16);
            tables += nibbles % 16 * TABLE_WORDS;
        }
        out[i] = offset[i] ^ sum[0];
        if (i + 1 < out_words) {
            out[i + 1] = offset[i + 1] ^ sum[1];
        }
    }
}

__attribute__((noinline)) static void apply_rows(const struct sg_matrix_map *map,
                                                 const uint64_t *in, const uint64_t *offset,
                                                 uint64_t *out)
{
    const size_t out_words = map->out_words;
    if (out_words == 0) {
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

void sg_matrix_map_apply(const struct sg_matrix_map *map, const uint64_t *in,
                         const uint64_t *offset, uint64_t *out)
{
    if (map->tabulated) {
        apply_tables(map, in, offset, out);
    } else {
        apply_rows(map, in, offset, out);
    }
}

static bool starts_run(const uint16_t *positions, size_t i)
{
    return i % 64 == 0 || positions[i] % 64 == 0 || positions[i] != positions[i - 1] + 1;
}

bool sg_selection_init(struct sg_selection *selection, const uint16_t *positions, size_t count)
{
    *selection = (struct sg_selection){0};
    size_t runs = 0;
    for (size_t i = 0; i < count; i++) {
        runs += starts_run(positions, i);
    }
    if (runs == 0) {
        return true;
    }
    selection->runs = calloc(runs, sizeof *selection->runs);
    if (!selection->runs) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (starts_run(positions, i)) {
            selection->runs[selection->run_count++] =
                (struct sg_run){0, positions[i] / 64, i / 64, positions[i] % 64, i % 64};
        }
        struct sg_run *run = &selection->runs[selection->run_count - 1];
        run->mask = run->mask << 1 | 1;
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

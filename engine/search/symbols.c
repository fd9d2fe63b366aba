/* Item (2^M - 1) · i + x - 1 XORs x onto the value of symbol i. */
#include "search/symbols.h"

#include <float.h>

static size_t bit_place(unsigned symbol_bits, size_t symbol, unsigned value_bit)
{
    return (symbol + 1) * symbol_bits - 1 - value_bit;
}

static uint32_t flip_symbol(unsigned symbol_bits, size_t symbol, uint32_t change, uint64_t *word)
{
    uint32_t flips = 0;
    for (; change; change &= change - 1, flips++) {
        const size_t place = bit_place(symbol_bits, symbol, (unsigned)__builtin_ctz(change));
        word[place / 64] ^= (uint64_t)1 << place % 64;
    }
    return flips;
}

void sg_symbols_columns(const struct sg_search *search, unsigned symbol_bits)
{
    for (size_t item = 0; item < search->items; item++) {
        const size_t symbol = item / search->group_size;
        const size_t change = item % search->group_size + 1;
        uint64_t column = 0;
        for (unsigned bit = 0; bit < symbol_bits; bit++) {
            if (change >> bit & 1) {
                column ^= search->code->columns[bit_place(symbol_bits, symbol, bit)];
            }
        }
        sg_planes_set(search->columns, item, column);
    }
}

/* Two finite values stay a finite way apart, and two that are both certain tie. */
static double loss(double best, double other)
{
    if (other == best) {
        return 0;
    }
    const double difference = best - other;
    return difference > DBL_MAX && isfinite(best) && isfinite(other) ? DBL_MAX : difference;
}

enum sg_symbols_state sg_symbols_load(struct sg_input *input, struct sg_search *search,
                                      unsigned symbol_bits, sgrand_input type, const void *values)
{
    const size_t others = search->group_size;
    const size_t symbols = search->code->n / symbol_bits;
    uint64_t word[SG_WORDS(SGRAND_MAX_N)];
    double row[1 << SGRAND_MAX_SYMBOL_BITS];
    uint64_t syndrome = 0;
    bool has_nan = false;
    bool impossible = false;
    memset(word, 0, SG_WORDS(search->code->n) * sizeof *word);
    sg_input_widen(input, type, values, symbols * (others + 1));

    for (size_t symbol = 0; symbol < symbols; symbol++) {
        /* The losses are written over the rows, so this one is copied first. */
        memcpy(row, input->doubles + symbol * (others + 1), (others + 1) * sizeof *row);
        uint32_t best = 0;
        for (uint32_t value = 0; value <= others; value++) {
            has_nan |= isnan(row[value]) != 0;
            best = row[value] > row[best] ? value : best;
        }
        impossible |= row[best] == -INFINITY;
        for (uint32_t change = 1; change <= others; change++) {
            input->doubles[symbol * others + change - 1] = loss(row[best], row[best ^ change]);
        }
        flip_symbol(symbol_bits, symbol, best, word);
        syndrome ^= best ? sg_planes_get(search->columns, symbol * others + best - 1) : 0;
    }
    if (has_nan || impossible) {
        return has_nan ? SG_SYMBOLS_INVALID : SG_SYMBOLS_IMPOSSIBLE;
    }
    sg_input_scan_doubles(input, search, 0);
    memcpy(search->frame.hard, word, SG_WORDS(search->code->n) * sizeof *word);
    search->frame.syndrome = syndrome;
    return SG_SYMBOLS_READY;
}

uint32_t sg_symbols_flip(unsigned symbol_bits, const struct sg_pattern *pattern, uint64_t *word)
{
    const uint32_t others = (1U << symbol_bits) - 1;
    uint32_t flips = 0;
    for (size_t i = 0; i < pattern->count; i++) {
        const uint32_t item = pattern->items[i];
        flips += flip_symbol(symbol_bits, item / others, item % others + 1, word);
    }
    return flips;
}

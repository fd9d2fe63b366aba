/* A syndrome's hash chooses a word, and a bit in each quarter of it. With at most four syndromes to
 * a word, under 1% of the others find all their four bits marked. */
#include "search/hard/filter.h"

#include "gf2/column_hash.h"

/* A filter stops growing at 32 KiB, a first-level cache. That of 256 bits' pairs then passes 4%. */
enum { SYNDROMES_PER_WORD = 4, MAX_WORD_BITS = 12 };

#define TWO_BITS(byte) (UINT32_C(1) << (byte) % 16 | UINT32_C(0x10000) << (byte) / 16)
#define TWO_BITS_4(b) TWO_BITS(b), TWO_BITS((b) + 1), TWO_BITS((b) + 2), TWO_BITS((b) + 3)
#define TWO_BITS_16(b) TWO_BITS_4(b), TWO_BITS_4((b) + 4), TWO_BITS_4((b) + 8), TWO_BITS_4((b) + 12)
#define TWO_BITS_64(b)                                                                             \
    TWO_BITS_16(b), TWO_BITS_16((b) + 16), TWO_BITS_16((b) + 32), TWO_BITS_16((b) + 48)

/* A table, since shifts by a variable are slow on the baseline x86-64. */
static const uint32_t two_bits[256] = {TWO_BITS_64(0), TWO_BITS_64(64), TWO_BITS_64(128),
                                       TWO_BITS_64(192)};

/* The top half of the product, whose bits depend on the most rows. */
static inline uint32_t hash_of(sg_syndrome sum)
{
    return (uint32_t)sg_syndrome_hash(sum, 32);
}

static inline uint64_t *word_of(const struct sg_filter *filter, uint32_t hash)
{
    return &filter->words[hash >> 16 & filter->last_word];
}

static inline uint64_t bits_of(uint32_t hash)
{
    return two_bits[hash & 0xFF] | (uint64_t)two_bits[hash >> 8 & 0xFF] << 32;
}

void sg_filter_reserve(struct sg_filter *filter, struct sg_arena *arena, const sgrand_code *code,
                       size_t errors)
{
    const size_t syndromes = errors == 1 ? code->n : (code->n * code->n + 1) / 2;
    const unsigned bits = sg_slot_bits((syndromes - 1) / SYNDROMES_PER_WORD + 1);
    const size_t words = (size_t)1 << (bits < MAX_WORD_BITS ? bits : MAX_WORD_BITS);
    *filter = (struct sg_filter){code, errors, words - 1,
                                 sg_reserve_untouched(arena, words * sizeof(uint64_t), 1), false};
}

static inline void mark(struct sg_filter *filter, sg_syndrome sum)
{
    *word_of(filter, hash_of(sum)) &= ~bits_of(hash_of(sum));
}

void sg_filter_fill(struct sg_filter *filter)
{
    if (filter->filled) {
        return;
    }
    filter->filled = true;
    memset(filter->words, 0xFF, (filter->last_word + 1) * sizeof *filter->words);
    const sg_syndrome *columns = filter->code->columns;
    for (size_t i = 0; i < filter->code->n; i++) {
        if (filter->errors == 1) {
            mark(filter, columns[i]);
            continue;
        }
        for (size_t j = 0; j < i; j++) {
            mark(filter, columns[i] ^ columns[j]);
        }
    }
}

size_t sg_filter_next(const struct sg_filter *filter, sg_syndrome sum, size_t from, size_t to)
{
    const sg_syndrome *columns = filter->code->columns;
    for (; from < to; from++) {
        const uint32_t hash = hash_of(sum ^ columns[from]);
        if (!(*word_of(filter, hash) & bits_of(hash))) {
            break;
        }
    }
    return from;
}

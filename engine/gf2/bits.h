/* Packed words: bit j is in bit j % 64 of element j / 64, with zeros past the end. */
#ifndef SGRAND_GF2_BITS_H
#define SGRAND_GF2_BITS_H

#include "sgrand/common.h"

#include <stdbool.h>

/* An easy frame takes a few hundred instructions, so its way is made as one function. */
#define SG_INLINE static inline __attribute__((always_inline))

#define SG_WORDS(bits) (((size_t)(bits) + 63) / 64)
#define SG_MAX_WORDS SG_WORDS(SGRAND_MAX_N)

static inline bool sg_bit(const uint64_t *word, size_t index)
{
    return (word[index / 64] >> (index % 64)) & 1;
}

static inline void sg_flip_bit(uint64_t *word, size_t index)
{
    word[index / 64] ^= UINT64_C(1) << (index % 64);
}

/* `count` ones, from 0 to 64. */
static inline uint64_t sg_low_bits(size_t count)
{
    return count < 64 ? (UINT64_C(1) << count) - 1 : UINT64_MAX;
}

static inline void sg_add_words(uint64_t *restrict sum, const uint64_t *restrict term, size_t words)
{
    for (size_t i = 0; i < words; i++) {
        sum[i] ^= term[i];
    }
}

/* The index of the first 1, or SIZE_MAX if there is none. */
size_t sg_first_bit(const uint64_t *word, size_t words);

/* The sum of values[i] over the ones of a word of `count` bits. */
uint64_t sg_sum_selected(const uint64_t *values, const uint64_t *word, size_t count);

/* Any byte but 0 counts as 1. */
void sg_pack_bytes(const uint8_t *bytes, size_t count, uint64_t *word);
void sg_unpack_bytes(const uint64_t *word, size_t count, uint8_t *bytes);

#endif

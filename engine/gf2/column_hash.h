/* A hash table from a syndrome to the column of H, or the pair of columns, that has it. */
#ifndef SGRAND_GF2_COLUMN_HASH_H
#define SGRAND_GF2_COLUMN_HASH_H

#include "gf2/syndrome.h"

/* An entry is a column's position plus 1, or for a pair the two positions as bytes, the greater
 * first. The owner supplies the slots, all 0, which is empty, and never fills them all. */
struct sg_column_hash {
    const sg_syndrome *columns;
    bool pairs;
    unsigned slot_bits;
    uint16_t *slots;
};

/* For the least power of two that is `slots` or more, and at least 2. */
static inline unsigned sg_slot_bits(size_t slots)
{
    return 64 - (unsigned)__builtin_clzll((slots - 1) | 1);
}

/* The factor is 2^64 over the golden ratio (Fibonacci hashing). */
static inline size_t sg_syndrome_hash(sg_syndrome syndrome, unsigned slot_bits)
{
    return (size_t)(syndrome * UINT64_C(0x9E3779B97F4A7C15) >> (64 - slot_bits));
}

/* The slot that holds `sum`, or the empty one where it belongs. */
static inline uint16_t *sg_column_slot(const struct sg_column_hash *hash, sg_syndrome sum)
{
    size_t slot = sg_syndrome_hash(sum, hash->slot_bits);
    for (size_t entry; (entry = hash->slots[slot]) != 0;) {
        const sg_syndrome held = hash->pairs
                                     ? hash->columns[entry >> 8] ^ hash->columns[entry & 0xFF]
                                     : hash->columns[entry - 1];
        if (held == sum) {
            break;
        }
        slot = (slot + 1) & (((size_t)1 << hash->slot_bits) - 1);
    }
    return &hash->slots[slot];
}

#endif

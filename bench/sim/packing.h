/* Messages are packed as the decoder packs them: 8 bits a byte, first bit highest. */
#ifndef SGRAND_SIM_PACKING_H
#define SGRAND_SIM_PACKING_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

static inline size_t packed_size(size_t bits)
{
    return (bits + 7) / 8;
}

static inline void pack_bits(const uint8_t *bits, size_t count, uint8_t *bytes)
{
    memset(bytes, 0, packed_size(count));
    for (size_t i = 0; i < count; i++) {
        bytes[i / 8] |= bits[i] << (7 - i % 8);
    }
}

static inline void unpack_bits(const uint8_t *bytes, size_t count, uint8_t *bits)
{
    for (size_t i = 0; i < count; i++) {
        bits[i] = bytes[i / 8] >> (7 - i % 8) & 1;
    }
}

#endif

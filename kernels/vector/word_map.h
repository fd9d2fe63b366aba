/* A linear map of many short words at once. Transposed, a vector has the same byte of every word,
 * and a byte shuffle gives what four bits of each add to one byte of its image. */
#ifndef SGRAND_KERNELS_VECTOR_WORD_MAP_H
#define SGRAND_KERNELS_VECTOR_WORD_MAP_H

#include "batch.h"
#include "vector/short_lanes.h"

/* Each round of perfect shuffles turns the bits of a byte's index by one. Four rounds take the 16
 * words that share a part of the vectors to a byte a vector, and a full turn takes them back. */
INLINE void shuffle_bytes(bytes *parts, size_t count, size_t rounds)
{
    UNROLLED
    for (size_t round = 0; round < rounds; round++) {
        bytes zipped[SG_MAPPED_BYTES];
        UNROLLED
        for (size_t i = 0; i < count / 2; i++) {
            bytes_zip(1, parts[i], parts[i + count / 2], &zipped[2 * i], &zipped[2 * i + 1]);
        }
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            parts[i] = zipped[i];
        }
    }
}

/* Makes eight bytes of the images, from `first` on, which is as many sums as fit the registers. */
INLINE void sum_images(const struct sg_word_map *map, const bytes *parts, size_t size, size_t first,
                       const uint8_t *offset, const char *ahead, bytes *images)
{
    bytes sums[8];
    UNROLLED
    for (size_t i = 0; i < 8; i++) {
        sums[i] = bytes_splat(offset[first + i]);
    }
    NOT_UNROLLED
    for (size_t byte = 0; byte < size; byte++) {
        sg_prefetch_lines(ahead, first / 8 * size + byte, 1);
        UNROLLED
        for (size_t i = 0; i < 8; i++) {
            const bytes low = bytes_table(map->tables[2 * byte][first + i]);
            const bytes high = bytes_table(map->tables[2 * byte + 1][first + i]);
            sums[i] = bytes_xor(sums[i], bytes_xor(bytes_look_up_low(low, parts[byte]),
                                                   bytes_look_up_high(high, parts[byte])));
        }
    }
    UNROLLED
    for (size_t i = 0; i < 8; i++) {
        images[first + i] = sums[i];
    }
}

/* `size` is a constant: the bytes of a word, 8 or 16. */
INLINE void map_words_of(const struct sg_word_map *map, size_t size, const uint8_t *in,
                         size_t count, const uint8_t *offset, uint8_t *out,
                         struct sg_prefetch *prefetch)
{
    for (size_t start = 0; start < count * size; start += BYTE_LANES * size) {
        const char *ahead = sg_take_lines(prefetch, size / 8 * size);
        bytes parts[SG_MAPPED_BYTES];
        bytes images[SG_MAPPED_BYTES];
        UNROLLED
        for (size_t i = 0; i < size; i++) {
            parts[i] = bytes_load(in + start + i * BYTE_LANES);
        }
        shuffle_bytes(parts, size, 4);
        for (size_t first = 0; first < size; first += 8) {
            sum_images(map, parts, size, first, offset, ahead, images);
        }
        shuffle_bytes(images, size, size == 16 ? 4 : 3);
        UNROLLED
        for (size_t i = 0; i < size; i++) {
            vec_store(out + start + i * BYTE_LANES, (vec)images[i]);
        }
    }
}

static void map_words(const struct sg_word_map *map, const uint64_t *in, size_t count,
                      const uint64_t *offset, uint64_t *out, struct sg_prefetch *prefetch)
{
    if (map->elements == 1) {
        map_words_of(map, 8, (const uint8_t *)in, count, (const uint8_t *)offset, (uint8_t *)out,
                     prefetch);
    } else {
        map_words_of(map, 16, (const uint8_t *)in, count, (const uint8_t *)offset, (uint8_t *)out,
                     prefetch);
    }
}

#endif

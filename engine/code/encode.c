/* From messages to codewords and back. */
#include "code/build.h"

#include <string.h>

/* Most words are an element or two long, where a call to memmove would be the main cost. */
static inline void copy_word(uint64_t *to, const uint64_t *from, size_t bits)
{
    to[0] = from[0];
    if (bits > 128) {
        memmove(to, from, SG_WORDS(bits) * sizeof *to);
    } else if (bits > 64) {
        to[1] = from[1];
    }
}

bool sg_code_place_message(sgrand_code *code, const uint16_t *positions, const uint64_t *check_bits)
{
    enum { SHORT_N = 128 }; /* up to here, a whole codeword takes as many look-ups as its checks */
    struct sg_message_map *map = code->map;
    const size_t words = sg_syndrome_words(code->r);
    map->systematic = true;
    map->encodes_checks_only = code->n > SHORT_N;
    if (!sg_selection_init(&map->message_positions, positions, code->k)) {
        return false;
    }
    if (map->encodes_checks_only) {
        return sg_matrix_map_init(&map->encoder, check_bits, words, code->k, code->r);
    }
    uint64_t rows[SHORT_N * SG_WORDS(SHORT_N)] = {0};
    for (size_t i = 0; i < code->k; i++) {
        uint64_t *row = rows + i * SG_WORDS(SHORT_N);
        sg_flip_bit(row, positions[i]);
        sg_selection_scatter(&map->check_positions, check_bits + i * words, row);
    }
    return sg_matrix_map_init(&map->encoder, rows, SG_WORDS(SHORT_N), code->k, code->n);
}

bool sg_code_is_systematic(const sgrand_code *code)
{
    return code->map->message_positions.is_prefix || code->map->systematic;
}

void sg_code_message(const sgrand_code *code, const uint64_t *codeword,
                     const uint64_t *message_offset, uint64_t *message)
{
    const struct sg_message_map *map = code->map;
    if (map->message_positions.is_prefix) {
        const size_t last = (code->k - 1) / 64;
        const uint64_t last_mask = UINT64_MAX >> (-code->k % 64);
        for (size_t i = 0; i < last; i++) {
            message[i] = message_offset[i] ^ codeword[i];
        }
        message[last] = message_offset[last] ^ (codeword[last] & last_mask);
    } else if (map->systematic) {
        copy_word(message, message_offset, code->k);
        sg_selection_gather(&map->message_positions, codeword, message);
    } else {
        sg_matrix_map_apply(&map->extractor, codeword, message_offset, message);
    }
}

/* codeword = offset + message·G */
static void encode_packed(const sgrand_code *code, const uint64_t *message, const uint64_t *offset,
                          uint64_t *codeword)
{
    const struct sg_message_map *map = code->map;
    if (map->encodes_checks_only) {
        uint64_t checks[SG_LONG_WORDS] = {0};
        sg_matrix_map_apply(&map->encoder, message, checks, checks);
        copy_word(codeword, offset, code->n);
        sg_selection_scatter(&map->message_positions, message, codeword);
        sg_selection_scatter(&map->check_positions, checks, codeword);
    } else {
        sg_matrix_map_apply(&map->encoder, message, offset, codeword);
    }
}

void sgrand_encode(const sgrand_code *code, const uint8_t *message, uint8_t *codeword)
{
    uint64_t packed_message[SG_MAX_WORDS];
    uint64_t packed_codeword[SG_MAX_WORDS];
    sg_pack_bytes(message, code->k, packed_message);
    encode_packed(code, packed_message, code->zero_word, packed_codeword);
    sg_unpack_bytes(packed_codeword, code->n, codeword);
}

void sgrand_extract_message(const sgrand_code *code, const uint8_t *codeword, uint8_t *message)
{
    uint64_t packed_codeword[SG_MAX_WORDS];
    uint64_t packed_message[SG_MAX_WORDS];
    sg_pack_bytes(codeword, code->n, packed_codeword);
    sg_code_message(code, packed_codeword, code->message_offset, packed_message);
    sg_unpack_bytes(packed_message, code->k, message);
}

void sgrand_code_generator(const sgrand_code *code, uint8_t *g)
{
    static const uint64_t zeros[SG_MAX_WORDS];
    uint64_t message[SG_MAX_WORDS] = {0};
    uint64_t row[SG_MAX_WORDS];
    for (size_t i = 0; i < code->k; i++) {
        sg_flip_bit(message, i);
        encode_packed(code, message, zeros, row);
        sg_flip_bit(message, i);
        sg_unpack_bytes(row, code->n, g + i * code->n);
    }
}

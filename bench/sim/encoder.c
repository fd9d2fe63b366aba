#include "sim/encoder.h"

#include "sim/packing.h"

#include <stdlib.h>

enum { PIECE_WORDS = 4, PIECE_BITS = 32 * PIECE_WORDS, MAX_TABLE_BYTES = 8 << 20 };

typedef uint32_t piece __attribute__((vector_size(PIECE_BITS / 8), aligned(4), may_alias));

struct encoder {
    const sgrand_code *code;
    size_t message_bytes, pieces;
    piece *table; /* [piece][message byte][its value]; NULL for a code too long to tabulate */
    uint8_t message[SGRAND_MAX_N], codeword[SGRAND_MAX_N];
};

size_t encoder_words(const struct encoder *encoder)
{
    return encoder->pieces * PIECE_WORDS;
}

/* Encodes encoder->message. */
static void encode_slowly(struct encoder *encoder, uint32_t *words)
{
    const size_t n = sgrand_code_n(encoder->code);
    sgrand_encode(encoder->code, encoder->message, encoder->codeword);
    memset(words, 0, encoder->pieces * sizeof(piece));
    for (size_t j = 0; j < n; j++) {
        words[j / 32] |= (uint32_t)encoder->codeword[j] << j % 32;
    }
}

static piece *table_of(const struct encoder *encoder, size_t part, size_t byte)
{
    return encoder->table + (part * encoder->message_bytes + byte) * 256;
}

/* The codeword of the zero message goes into the entries of the first byte. */
static void fill_table(struct encoder *encoder)
{
    piece offset[SGRAND_MAX_N / PIECE_BITS];
    piece row[SGRAND_MAX_N / PIECE_BITS];
    encode_slowly(encoder, (uint32_t *)offset);
    for (size_t part = 0; part < encoder->pieces; part++) {
        table_of(encoder, part, 0)[0] = offset[part];
    }
    for (size_t bit = 8 * encoder->message_bytes; bit-- > 0;) {
        encoder->message[bit] = 1;
        encode_slowly(encoder, (uint32_t *)row);
        encoder->message[bit] = 0;
        const size_t value = 0x80 >> bit % 8;
        for (size_t part = 0; part < encoder->pieces; part++) {
            piece *entries = table_of(encoder, part, bit / 8);
            for (size_t lower = 0; lower < value; lower++) {
                entries[value + lower] = entries[lower] ^ row[part] ^ offset[part];
            }
        }
    }
}

struct encoder *encoder_create(const sgrand_code *code)
{
    struct encoder *encoder = calloc(1, sizeof *encoder);
    if (!encoder) {
        return NULL;
    }
    encoder->code = code;
    encoder->message_bytes = packed_size(sgrand_code_k(code));
    encoder->pieces = (sgrand_code_n(code) + PIECE_BITS - 1) / PIECE_BITS;
    const size_t entries = encoder->pieces * encoder->message_bytes * 256;
    if (entries > 0 && entries * sizeof(piece) <= MAX_TABLE_BYTES) {
        encoder->table = calloc(entries, sizeof(piece));
    }
    if (encoder->table) {
        fill_table(encoder);
    }
    return encoder;
}

void encoder_free(struct encoder *encoder)
{
    if (encoder) {
        free(encoder->table);
        free(encoder);
    }
}

static void encode_by_table(const struct encoder *encoder, const uint8_t *message, piece *codeword)
{
    for (size_t part = 0; part < encoder->pieces; part++) {
        piece sum = {0};
        for (size_t byte = 0; byte < encoder->message_bytes; byte++) {
            sum ^= table_of(encoder, part, byte)[message[byte]];
        }
        codeword[part] = sum;
    }
}

void encoder_run(struct encoder *encoder, const uint8_t *packed_messages, size_t count,
                 uint32_t *codewords)
{
    for (size_t frame = 0; frame < count; frame++) {
        const uint8_t *message = packed_messages + frame * encoder->message_bytes;
        uint32_t *codeword = codewords + frame * encoder_words(encoder);
        if (encoder->table) {
            encode_by_table(encoder, message, (piece *)codeword);
        } else {
            unpack_bits(message, sgrand_code_k(encoder->code), encoder->message);
            encode_slowly(encoder, codeword);
        }
    }
}

/* Writes a decoder's codewords and messages in the caller's form. */
#ifndef SGRAND_SEARCH_OUTPUT_H
#define SGRAND_SEARCH_OUTPUT_H

#include "search/decoder.h"

/* A frame takes a few hundred instructions, so the batch loop is made as one function. */
#define SG_INLINE static inline __attribute__((always_inline))

/* Either may be NULL. */
struct sg_outputs {
    uint8_t *codewords, *messages;
};

static inline size_t sg_word_bytes(const sgrand_decoder *decoder, size_t bits)
{
    return decoder->options.packed_output ? (bits + 7) / 8 : bits;
}

/* The outputs `count` words further on. */
static inline struct sg_outputs sg_outputs_after(const sgrand_decoder *decoder,
                                                 struct sg_outputs out, size_t count)
{
    const sgrand_code *code = decoder->search.code;
    out.codewords = out.codewords ? out.codewords + count * sg_word_bytes(decoder, code->n) : NULL;
    out.messages = out.messages ? out.messages + count * sg_word_bytes(decoder, code->k) : NULL;
    return out;
}

SG_INLINE void sg_write_word(const sgrand_decoder *decoder, const uint64_t *words, size_t bits,
                             uint8_t *out)
{
    if (decoder->options.packed_output) {
        decoder->search.kernels->pack(words, (bits + 7) / 8, out);
    } else {
        decoder->search.kernels->unpack(words, bits, out);
    }
}

/* Applies a pattern of bits to the hard decision, or takes it back. */
SG_INLINE void sg_flip_bits(const sgrand_decoder *decoder, const struct sg_pattern *pattern)
{
    uint64_t *word = decoder->search.frame.hard;
    for (size_t i = 0; i < pattern->count; i++) {
        word[pattern->items[i] / 64] ^= (uint64_t)1 << pattern->items[i] % 64;
    }
}

/* Writes the hard decision, which flips have made a codeword, and its message. */
SG_INLINE void sg_write_codeword(const sgrand_decoder *decoder, struct sg_outputs out)
{
    const sgrand_code *code = decoder->search.code;
    const uint64_t *codeword = decoder->search.frame.hard;
    if (out.codewords) {
        sg_write_word(decoder, codeword, code->n, out.codewords);
    }
    if (out.messages) {
        sg_code_message(code, codeword, decoder->message_offset, decoder->message);
        sg_write_word(decoder, decoder->message, code->k, out.messages);
    }
}

/* Writes the winners, zeros for the rest of the `wanted`, and the result. `weights` and `result`
 * may be NULL. */
sgrand_status sg_report(sgrand_decoder *decoder, struct sg_verdict verdict, size_t wanted,
                        struct sg_outputs out, double *weights, sgrand_result *result);

#endif

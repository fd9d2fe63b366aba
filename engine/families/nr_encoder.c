#include "families/nr_encoder.h"

static void add_input(const struct sg_nr_encoder *encoder, size_t input, uint64_t *sent)
{
    for (size_t w = 0; w < SG_WORDS(encoder->layout->sent_bits); w++) {
        uint64_t reached = encoder->all_sent[w];
        for (size_t zeros = encoder->layout->mother_bits - 1 - input; zeros; zeros &= zeros - 1) {
            reached &= ~encoder->by_index_bit[__builtin_ctzll(zeros)][w];
        }
        sent[w] ^= reached;
    }
}

/* Adds bit `index` of the message and CRC, and the parity checks that cover it. */
static void add_block_bit(const struct sg_nr_encoder *encoder, size_t index, uint64_t *sent)
{
    const struct sg_nr_layout *layout = encoder->layout;
    const size_t input = layout->input_of[index];
    add_input(encoder, input, sent);
    for (size_t j = input + 5; layout->parity_bits && j < layout->mother_bits; j += 5) {
        if (layout->inputs[j] == SG_NR_PARITY_CHECK) {
            add_input(encoder, j, sent);
        }
    }
}

void sg_nr_start_encoder(struct sg_nr_encoder *encoder, const struct sg_nr_layout *layout)
{
    *encoder = (struct sg_nr_encoder){.layout = layout};
    for (size_t e = 0; e < layout->sent_bits; e++) {
        sg_flip_bit(encoder->all_sent, e);
        for (size_t bit = 0; bit < SG_NR_INDEX_BITS; bit++) {
            encoder->by_index_bit[bit][e / 64] |= (uint64_t)(layout->source_of[e] >> bit & 1)
                                                  << e % 64;
        }
    }
    for (size_t bit = 0; bit < layout->crc_bits; bit++) {
        add_block_bit(encoder, layout->payload_bits + layout->crc_bits - 1 - bit,
                      encoder->by_crc_bit[bit]);
    }
}

void sg_nr_encode(const struct sg_nr_encoder *encoder, size_t message_bit, uint64_t crc,
                  uint64_t *sent)
{
    if (message_bit != SG_NR_NO_MESSAGE_BIT) {
        add_block_bit(encoder, message_bit, sent);
    }
    for (; crc; crc &= crc - 1) {
        sg_add_words(sent, encoder->by_crc_bit[__builtin_ctzll(crc)],
                     SG_WORDS(encoder->layout->sent_bits));
    }
}

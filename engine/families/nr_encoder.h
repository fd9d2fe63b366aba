/* Encodes a block with a 5G NR polar code, from its CRC to the bits sent. */
#ifndef SGRAND_FAMILIES_NR_ENCODER_H
#define SGRAND_FAMILIES_NR_ENCODER_H

#include "families/nr_layout.h"
#include "gf2/bits.h"

enum {
    SG_NR_SENT_WORDS = SG_WORDS(SG_NR_MAX_SENT_BITS),
    SG_NR_INDEX_BITS = 10,
    SG_NR_MAX_CRC_BITS = 24,
    SG_NR_NO_MESSAGE_BIT = SG_NR_MAX_MOTHER_BITS
};

_Static_assert(1 << SG_NR_INDEX_BITS == SG_NR_MAX_MOTHER_BITS, "an index into the mother code");

/* In d = u·G_N, input i reaches the coded bits whose indices have no 1 that i lacks. So for each
 * bit of an index, this has the bits sent whose sources have a 1 there. */
struct sg_nr_encoder {
    const struct sg_nr_layout *layout;
    uint64_t all_sent[SG_NR_SENT_WORDS];
    uint64_t by_index_bit[SG_NR_INDEX_BITS][SG_NR_SENT_WORDS];
    uint64_t by_crc_bit[SG_NR_MAX_CRC_BITS][SG_NR_SENT_WORDS]; /* what each adds to the bits sent */
};

void sg_nr_start_encoder(struct sg_nr_encoder *encoder, const struct sg_nr_layout *layout);

/* Adds what is sent for a block of at most one message bit, and any value as its CRC. */
void sg_nr_encode(const struct sg_nr_encoder *encoder, size_t message_bit, uint64_t crc,
                  uint64_t *sent);

#endif

/* 5G NR CA-Polar codes. The CRC, the polar code and rate matching together are one affine map,
 * whose rows come from encoding one message bit at a time. */
#include "families/nr_encoder.h"
#include "families/spec.h"
#include "gf2/polynomial.h"

#include <inttypes.h>
#include <stdlib.h>

/* A polar code's distance is the weight of its lightest row in use, 2^(ones in the index). The
 * CRC, shortening and repetition cannot lower it, and each punctured bit takes off at most 1. */
static size_t distance_bound(const struct sg_nr_layout *layout)
{
    size_t lightest = layout->mother_bits;
    for (size_t input = 0; input < layout->mother_bits; input++) {
        const size_t weight = (size_t)1 << __builtin_popcountll(input);
        if (layout->inputs[input] != SG_NR_FROZEN && weight < lightest) {
            lightest = weight;
        }
    }
    const size_t punctured =
        layout->rate_matching == SG_NR_PUNCTURING ? layout->mother_bits - layout->sent_bits : 0;
    return lightest > punctured ? lightest - punctured : 0;
}

static sgrand_errc build_linear_part(sgrand_code **code, const struct sg_nr_encoder *encoder,
                                     sgrand_error *error)
{
    const struct sg_nr_layout *layout = encoder->layout;
    const size_t words = SG_WORDS(layout->sent_bits);
    uint64_t *rows = calloc(layout->message_bits * words, sizeof *rows);
    if (!rows) {
        return SG_OUT_OF_MEMORY(error);
    }
    const struct sg_polynomial polynomial = {layout->crc_bits, layout->crc_terms};
    uint64_t crc = layout->crc_terms; /* that of the last payload bit */
    for (size_t i = layout->payload_bits; i-- > 0; crc = sg_times_x(polynomial, crc)) {
        if (i < layout->message_bits) {
            sg_nr_encode(encoder, i, crc, rows + i * words);
        }
    }
    const sgrand_errc status = sg_code_from_rows(code, rows, layout->message_bits,
                                                 layout->sent_bits, distance_bound(layout), error);
    free(rows);
    return status;
}

/* Adds the CRC's leading ones and the RNTI. False if memory is short. */
static bool add_downlink_offsets(sgrand_code *code, const struct sg_nr_encoder *encoder,
                                 uint64_t rnti)
{
    const struct sg_nr_layout *layout = encoder->layout;
    const size_t words = SG_WORDS(layout->sent_bits);
    uint64_t *mask_words = calloc(SG_NR_RNTI_BITS * words, sizeof *mask_words);
    if (!mask_words) {
        return false;
    }
    for (size_t bit = 0; bit < SG_NR_RNTI_BITS; bit++) {
        sg_nr_encode(encoder, SG_NR_NO_MESSAGE_BIT, UINT64_C(1) << bit, mask_words + bit * words);
    }
    sg_code_adopt_mask(code, mask_words, SG_NR_RNTI_BITS);
    sg_code_set_mask(code, rnti);

    uint64_t crc = layout->crc_init;
    for (size_t i = 0; i < layout->payload_bits; i++) {
        crc = sg_times_x((struct sg_polynomial){layout->crc_bits, layout->crc_terms}, crc);
    }
    uint64_t shift[SG_NR_SENT_WORDS] = {0};
    sg_nr_encode(encoder, SG_NR_NO_MESSAGE_BIT, crc, shift);
    sg_code_translate(code, shift);
    return true;
}

static void describe(sgrand_code *code, const struct sg_nr_layout *layout)
{
    static const char *const matching[] = {
        [SG_NR_UNMATCHED] = "",
        [SG_NR_REPETITION] = ", with repetition",
        [SG_NR_PUNCTURING] = ", punctured",
        [SG_NR_SHORTENING] = ", shortened",
    };
    const bool uplink = layout->link == SG_NR_UPLINK;
    sg_code_describe(code, "[%zu,%zu] 5G NR %s CA-Polar code: CRC-%zu%s%s, mother length %zu%s",
                     layout->sent_bits, layout->message_bits, uplink ? "uplink" : "downlink",
                     layout->crc_bits, uplink ? "" : "C",
                     layout->parity_bits ? ", 3 parity-check bits" : "", layout->mother_bits,
                     matching[layout->rate_matching]);
}

/* Rate matching never costs a message bit here: no (E, A) within the limits loses rank. */
static sgrand_errc build(sgrand_code **code, enum sg_nr_link link, const uint64_t *values,
                         sgrand_error *error)
{
    struct sg_nr_layout layout;
    struct sg_nr_encoder encoder;
    sgrand_code *built;
    sgrand_errc status = sg_nr_lay_out(&layout, link, values[0], values[1], error);
    if (status == SGRAND_OK) {
        sg_nr_start_encoder(&encoder, &layout);
        status = build_linear_part(&built, &encoder, error);
    }
    if (status != SGRAND_OK) {
        return status;
    }
    if (link == SG_NR_DOWNLINK && !add_downlink_offsets(built, &encoder, values[2])) {
        sgrand_code_free(built);
        return SG_OUT_OF_MEMORY(error);
    }
    describe(built, &layout);
    *code = built;
    return SGRAND_OK;
}

sgrand_errc sg_build_nr_uplink(sgrand_code **code, const uint64_t *values, sgrand_error *error)
{
    return values[1] < SG_NR_MIN_PAYLOAD_BITS ? sg_build_nr_small_block(code, values, error)
                                              : build(code, SG_NR_UPLINK, values, error);
}

sgrand_errc sg_build_nr_downlink(sgrand_code **code, const uint64_t *values, sgrand_error *error)
{
    if (values[2] >> SG_NR_RNTI_BITS) {
        return SG_FAIL(error, SGRAND_ERROR_ARGUMENT, "the RNTI 0x%" PRIX64 " is wider than 16 bits",
                       values[2]);
    }
    return build(code, SG_NR_DOWNLINK, values, error);
}

#include "search/output.h"

#include "search/symbols.h"

/* Returns the number of bits flipped. */
static uint32_t flip(const sgrand_decoder *decoder, const struct sg_pattern *pattern)
{
    if (decoder->options.symbol_bits) {
        return sg_symbols_flip(decoder->options.symbol_bits, pattern, decoder->search.frame.hard);
    }
    sg_flip_bits(decoder, pattern);
    return pattern->count;
}

static void write_zeros(const sgrand_decoder *decoder, struct sg_outputs out, size_t words)
{
    if (out.codewords) {
        memset(out.codewords, 0, words * sg_word_bytes(decoder, decoder->search.code->n));
    }
    if (out.messages) {
        memset(out.messages, 0, words * sg_word_bytes(decoder, decoder->search.code->k));
    }
}

sgrand_status sg_report(sgrand_decoder *decoder, struct sg_verdict verdict, size_t wanted,
                        struct sg_outputs out, double *weights, sgrand_result *result)
{
    struct sg_pattern *const *winners = decoder->winners.heap;
    const size_t count = decoder->winners.count;
    uint32_t flips = 0;
    for (size_t i = count; i-- > 0;) {
        flips = flip(decoder, winners[i]);
        sg_write_codeword(decoder, sg_outputs_after(decoder, out, i));
        if (i) {
            flip(decoder, winners[i]);
        }
    }
    if (count < wanted) {
        write_zeros(decoder, sg_outputs_after(decoder, out, count), wanted - count);
    }
    for (size_t i = 0; weights && i < wanted; i++) {
        weights[i] = i < count ? sg_input_true_weight(&decoder->input, winners[i]) : NAN;
    }
    if (result) {
        *result = (sgrand_result){
            .status = verdict.status,
            .has_codeword = count > 0,
            .flips = flips,
            .list_count = (uint32_t)count,
            .queries = verdict.queries,
            .work = decoder->search.work,
            .weight = count ? sg_input_true_weight(&decoder->input, winners[0]) : NAN,
            .confidence = NAN,
        };
    }
    return verdict.status;
}

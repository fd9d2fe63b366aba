/* Writes codewords, messages and results in the caller's form. */
#ifndef SGRAND_DECODER_OUTPUT_H
#define SGRAND_DECODER_OUTPUT_H

#include "decoder/verdict.h"
#include "frame/input.h"
#include "frame/symbols.h"

/* Where a frame's answer goes. Each may be NULL. */
struct sg_outputs {
    uint8_t *codewords, *messages;
    sgrand_result *results;
};

struct sg_writer {
    void (*write)(const uint64_t *words, size_t bytes, uint8_t *out); /* packed or not */
    size_t codeword_bytes, message_bytes;
    const sgrand_code *code;
    uint64_t *message_offset;     /* under the mask in use */
    uint64_t *codeword, *message; /* working space */
};

void sg_writer_init(struct sg_writer *writer, struct sg_arena *arena, const struct sg_plan *plan);

/* The outputs `count` frames further on. */
static inline struct sg_outputs sg_outputs_after(const struct sg_writer *writer,
                                                 struct sg_outputs out, size_t count)
{
    out.codewords = out.codewords ? out.codewords + count * writer->codeword_bytes : NULL;
    out.messages = out.messages ? out.messages + count * writer->message_bytes : NULL;
    out.results = out.results ? out.results + count : NULL;
    return out;
}

/* Writes a packed codeword and its message. */
SG_INLINE void sg_write_codeword(const struct sg_writer *writer, const uint64_t *codeword,
                                 struct sg_outputs out)
{
    if (out.codewords) {
        writer->write(codeword, writer->codeword_bytes, out.codewords);
    }
    if (out.messages) {
        sg_code_message(writer->code, codeword, writer->message_offset, writer->message);
        writer->write(writer->message, writer->message_bytes, out.messages);
    }
}

/* Writes the hard decision with a pattern applied. Returns the number of bits flipped. */
SG_INLINE uint32_t sg_write_candidate(const struct sg_writer *writer, const struct sg_frame *frame,
                                      const struct sg_pattern *pattern, struct sg_outputs out)
{
    uint64_t *const codeword = writer->codeword;
    const size_t n = writer->code->n;
    uint32_t flips = pattern->count;
    /* Both arrays have slack, and for short codes a call would be the main cost. */
    codeword[0] = frame->scan.hard[0];
    codeword[1] = frame->scan.hard[1];
    if (n > 128) {
        memcpy(codeword, frame->scan.hard, SG_WORDS(n) * sizeof *codeword);
    }
    if (frame->plan->options.symbol_bits) {
        flips = sg_symbols_flip(frame->plan->options.symbol_bits, pattern, codeword);
    } else {
        for (size_t i = 0; i < flips; i++) {
            sg_flip_bit(codeword, pattern->items[i]);
        }
    }
    sg_write_codeword(writer, codeword, out);
    return flips;
}

/* With a codeword. Field by field, as gcc would build a whole one on the stack and stall on it. */
static inline void sg_write_result(sgrand_result *result, struct sg_verdict verdict, uint32_t flips,
                                   uint64_t work, double weight)
{
    result->status = verdict.status;
    result->has_codeword = 1;
    result->flips = flips;
    result->list_count = 1;
    result->queries = verdict.queries;
    result->work = work;
    result->weight = weight;
    result->confidence = NAN;
    result->false_accept_bound = 0;
    memset(result->reserved, 0, sizeof result->reserved);
}

static inline sgrand_result sg_result_without_codeword(struct sg_verdict verdict, uint64_t work)
{
    return (sgrand_result){.status = verdict.status,
                           .queries = verdict.queries,
                           .work = work,
                           .weight = NAN,
                           .confidence = NAN};
}

void sg_write_zeros(const struct sg_writer *writer, struct sg_outputs out);

/* Writes the first candidate, or zeros if there is none, and the result. */
SG_INLINE void sg_write_answer(const struct sg_writer *writer, const struct sg_frame *frame,
                               const struct sg_candidates *candidates, struct sg_verdict verdict,
                               struct sg_outputs out)
{
    if (!candidates->count) {
        sg_write_zeros(writer, out);
        if (out.results) {
            *out.results = sg_result_without_codeword(verdict, frame->meter.work);
        }
        return;
    }
    const struct sg_pattern *best = candidates->heap[0];
    const uint32_t flips = sg_write_candidate(writer, frame, best, out);
    if (out.results) {
        sg_write_result(out.results, verdict, flips, frame->meter.work,
                        sg_input_true_weight(frame, best));
    }
}

/* Writes what a list has beyond that answer: its other entries, and the weights, which may be NULL.
 */
void sg_write_rest_of_list(const struct sg_writer *writer, const struct sg_frame *frame,
                           const struct sg_candidates *candidates, struct sg_outputs out,
                           double *weights);

#endif

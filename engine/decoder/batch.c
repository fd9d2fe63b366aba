#include "decoder/batch.h"

#include "decoder/chunks.h"
#include "decoder/steps.h"

enum { FRAMES_AHEAD = 6, MAX_PREFETCH = 1024 };

/* Frames are read in bursts, which the processor's own prefetching does not keep ahead of. */
SG_INLINE void prefetch(const char *start, size_t bytes)
{
    for (size_t offset = 0; offset < bytes; offset += 4 * SG_CACHE_LINE) {
        __builtin_prefetch(start + offset);
        __builtin_prefetch(start + offset + SG_CACHE_LINE);
        __builtin_prefetch(start + offset + 2 * SG_CACHE_LINE);
        __builtin_prefetch(start + offset + 3 * SG_CACHE_LINE);
    }
}

/* Field by field: a wide load of the narrow stores just made would stall. */
SG_INLINE void take_next_scan(struct sg_scan *scan, volatile struct sg_scan *next)
{
    uint32_t *const keys = scan->keys;
    uint64_t *const hard = scan->hard;
    *scan =
        (struct sg_scan){next->keys, next->hard, next->syndrome, next->largest, next->least_sum};
    next->keys = keys;
    next->hard = hard;
}

/* Each frame is scanned one turn early. The branches on its syndrome, which no predictor can guess,
 * then resolve at once, and the next scan runs while the processor recovers from them. */
static void decode_floats(sgrand_decoder *decoder, const char *llrs, size_t count,
                          struct sg_outputs out)
{
    struct sg_frame *frame = &decoder->frame;
    const size_t frame_bytes = frame->length * sizeof(float);
    const size_t prefetch_bytes = frame_bytes <= MAX_PREFETCH ? frame_bytes : 0;
    sg_input_scan(frame, llrs, &decoder->next_scan);
    for (; count; count--, llrs += frame_bytes, out = sg_outputs_after(&decoder->writer, out, 1)) {
        take_next_scan(&frame->scan, &decoder->next_scan);
        if (count > FRAMES_AHEAD) {
            prefetch(llrs + FRAMES_AHEAD * frame_bytes, prefetch_bytes);
        }
        if (count > 1) {
            sg_input_scan(frame, llrs + frame_bytes, &decoder->next_scan);
        }
        const struct sg_verdict verdict =
            sg_input_accept(frame) ? sg_search_frame(decoder, decoder->strategy, 1)
                                   : sg_load_and_search(decoder, SGRAND_INPUT_F32, llrs, 1);
        sg_write_answer(&decoder->writer, frame, &decoder->candidates, verdict, out);
        sg_add_confidence(decoder, SGRAND_INPUT_F32, out.results);
    }
}

static void decode_one_by_one(sgrand_decoder *decoder, sgrand_input type, const char *frames,
                              size_t count, struct sg_outputs out)
{
    if (type == SGRAND_INPUT_F32 && !decoder->plan.options.symbol_bits) {
        decode_floats(decoder, frames, count, out);
        return;
    }
    const size_t frame_bytes = sg_values_in_frame(&decoder->plan) * sg_input_size(type);
    for (size_t i = 0; i < count; i++) {
        sg_decode_frame(decoder, type, frames + i * frame_bytes,
                        sg_outputs_after(&decoder->writer, out, i));
    }
}

static bool overlaps(const void *output, size_t output_size, const void *input, size_t input_size)
{
    return output && ((uintptr_t)output - (uintptr_t)input < input_size ||
                      (uintptr_t)input - (uintptr_t)output < output_size);
}

/* A chunk reads some of its frames again after it has written, so it cannot decode in place. */
static bool is_in_place(const struct sg_writer *writer, const void *frames, size_t frame_bytes,
                        size_t count, struct sg_outputs out)
{
    return overlaps(out.codewords, count * writer->codeword_bytes, frames, count * frame_bytes) ||
           overlaps(out.messages, count * writer->message_bytes, frames, count * frame_bytes) ||
           overlaps(out.results, count * sizeof *out.results, frames, count * frame_bytes);
}

void sg_decode_frames(sgrand_decoder *decoder, sgrand_input type, const void *frames, size_t count,
                      struct sg_outputs out)
{
    const size_t frame_bytes = sg_values_in_frame(&decoder->plan) * sg_input_size(type);
    const char *next = frames;
    struct sg_head_start head_start = {0};
    size_t chunk = sg_next_chunk(decoder, type, count);
    if (chunk && is_in_place(&decoder->writer, frames, frame_bytes, count, out)) {
        chunk = 0;
    }
    for (; chunk; chunk = sg_next_chunk(decoder, type, count)) {
        sg_decode_chunk(decoder, type, next, frame_bytes, chunk, count - chunk, NULL, out,
                        &head_start);
        next += chunk * frame_bytes;
        out = sg_outputs_after(&decoder->writer, out, chunk);
        count -= chunk;
    }
    if (count) {
        decode_one_by_one(decoder, type, next, count, out);
    }
}

void sg_decode_frames_by_detour(sgrand_decoder *decoder, sgrand_input type, const void *frames,
                                size_t count, struct sg_outputs out)
{
    const size_t frame_bytes = sg_values_in_frame(&decoder->plan) * sg_input_size(type);
    for (size_t i = 0; i < count; i++) {
        decoder->detour(decoder, type, (const char *)frames + i * frame_bytes, 1,
                        sg_outputs_after(&decoder->writer, out, i), NULL);
    }
}

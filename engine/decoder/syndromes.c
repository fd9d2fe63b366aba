/* The errors that give a syndrome are the codewords of the code that has it as its target. So the
 * priors are decoded as a frame, with the syndrome in place of the decoder's target. */
#include "decoder/syndromes.h"

#include "code/given_rows.h"
#include "decoder/chunks.h"
#include "decoder/steps.h"
#include "search/solve/chunk.h"

void sg_set_up_syndromes(sgrand_decoder *decoder)
{
    if (decoder->workspace.chunk_solver && !decoder->detour) {
        decoder->shared_priors = sg_reserve(&decoder->arena, decoder->plan.code->n, sizeof(float));
    }
}

static void advance(const sgrand_decoder *decoder, struct sg_syndrome_batch *batch, size_t count)
{
    batch->priors += count * batch->prior_stride;
    batch->syndromes += count * batch->rows;
    batch->count -= count;
    batch->out = sg_outputs_after(&decoder->writer, batch->out, count);
}

static void write_failure(sgrand_decoder *decoder, enum sg_syndrome_reading reading,
                          struct sg_outputs out)
{
    const struct sg_verdict verdict = reading == SG_SYNDROME_IMPOSSIBLE
                                          ? sg_erase(&decoder->plan, &decoder->candidates)
                                          : (struct sg_verdict){SGRAND_STATUS_INVALID, 0};
    sg_write_zeros(&decoder->writer, out);
    if (out.results) {
        *out.results = sg_result_without_codeword(verdict, 0);
    }
}

static void decode_next(sgrand_decoder *decoder, const struct sg_syndrome_batch *batch)
{
    const sgrand_code *code = decoder->plan.code;
    const enum sg_syndrome_reading reading =
        sg_read_syndrome(code, batch->syndromes, &decoder->long_target);
    decoder->target =
        sg_code_is_wide(code) ? sg_fold(decoder->long_target) : decoder->long_target.words[0];
    if (reading != SG_SYNDROME_READ) {
        write_failure(decoder, reading, batch->out);
    } else if (decoder->detour) {
        decoder->detour(decoder, batch->type, batch->priors, 1, batch->out, NULL);
    } else {
        sg_decode_frame(decoder, batch->type, batch->priors, batch->out);
    }
}

/* A syndrome that fails goes through the lanes as zero, and its answer is then overwritten. */
static void decode_chunk(sgrand_decoder *decoder, const struct sg_syndrome_batch *batch,
                         sgrand_input type, const void *priors, size_t count,
                         struct sg_head_start *head_start)
{
    sg_syndrome targets[SG_CHUNK_FRAMES];
    uint8_t readings[SG_CHUNK_FRAMES];
    const bool all_read =
        sg_read_syndromes(decoder->plan.code, batch->syndromes, count, targets, readings);
    sg_decode_chunk(decoder, type, priors, batch->prior_stride, count, batch->count - count,
                    targets, batch->out, head_start);
    for (size_t i = 0; !all_read && i < count; i++) {
        if (readings[i] != SG_SYNDROME_READ) {
            write_failure(decoder, readings[i], sg_outputs_after(&decoder->writer, batch->out, i));
        }
    }
}

/* The lanes read past a frame's end, so shared priors are copied, as floats if those will do. */
static bool copy_shared_priors(sgrand_decoder *decoder, const struct sg_syndrome_batch *batch)
{
    struct sg_frame *frame = &decoder->frame;
    if (sg_input_load(frame, batch->type, batch->priors) != SG_LOADED || frame->squeezed) {
        return false;
    }
    memcpy(decoder->shared_priors,
           batch->type == SGRAND_INPUT_F32 ? (const void *)batch->priors : frame->floats,
           frame->length * sizeof(float));
    return true;
}

static void decode_in_lanes(sgrand_decoder *decoder, struct sg_syndrome_batch *batch)
{
    const bool shared = !batch->prior_stride;
    size_t count = sg_next_chunk(decoder, batch->type, batch->count);
    if (count && shared && !copy_shared_priors(decoder, batch)) {
        return;
    }
    struct sg_head_start head_start = {0};
    for (; count; count = sg_next_chunk(decoder, batch->type, batch->count)) {
        decode_chunk(decoder, batch, shared ? SGRAND_INPUT_F32 : batch->type,
                     shared ? (const void *)decoder->shared_priors : batch->priors, count,
                     &head_start);
        advance(decoder, batch, count);
    }
}

void sg_decode_syndromes(sgrand_decoder *decoder, struct sg_syndrome_batch batch)
{
    const sg_long_syndrome long_target = decoder->long_target;
    const sg_syndrome target = decoder->target;
    if (decoder->shared_priors) {
        decode_in_lanes(decoder, &batch);
    }
    for (; batch.count; advance(decoder, &batch, 1)) {
        decode_next(decoder, &batch);
    }
    decoder->long_target = long_target;
    decoder->target = target;
}

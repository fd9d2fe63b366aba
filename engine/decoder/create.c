/* Creating and asking about decoders. */
#include "decoder/chunk_output.h"
#include "decoder/options.h"
#include "decoder/orbgrand.h"
#include "decoder/syndromes.h"
#include "decoder/wide.h"
#include "error.h"

#include <inttypes.h>
#include <stdlib.h>

static void set_up(sgrand_decoder *decoder)
{
    static const struct sg_strategy *const strategies[] = {
        [SGRAND_STRATEGY_HEAP] = &sg_heap_strategy,
        [SGRAND_STRATEGY_SWEEP] = &sg_sweep_strategy,
        [SGRAND_STRATEGY_SOLVE] = &sg_solve_strategy,
    };
    const struct sg_plan *plan = &decoder->plan;
    struct sg_arena *arena = &decoder->arena;
    sg_frame_init(&decoder->frame, arena, plan);
    decoder->next_scan = sg_reserve_scan(arena, plan);
    sg_writer_init(&decoder->writer, arena, plan);
    sg_candidates_init(&decoder->candidates, arena, plan->options.list_size, plan->code->r);
    decoder->strategy = strategies[plan->options.strategy];
    if (plan->options.symbol_bits && plan->options.strategy == SGRAND_STRATEGY_SOLVE) {
        decoder->strategy = &sg_symbol_strategy;
    }
    if (sg_searches_wide(&plan->options, plan->code)) {
        sg_set_up_wide(decoder);
    }
    if (plan->options.order == SGRAND_ORDER_ORBGRAND) {
        sg_set_up_orbgrand(decoder);
    } else if (decoder->workspace.wide || plan->options.false_accept_bound) {
        decoder->detour = sg_decode_wide;
    }
    decoder->strategy->reserve(&decoder->workspace, arena, plan);
    if (!plan->options.symbol_bits && !sg_code_is_wide(plan->code)) {
        sg_hard_strategy.reserve(&decoder->workspace, arena, plan);
    }
    sg_set_up_chunk_output(decoder);
    sg_set_up_syndromes(decoder);
    if (plan->options.soft_output) {
        sg_posterior_init(&decoder->posterior, &decoder->workspace, arena, plan);
    }
    if (plan->options.confidence) {
        sg_confidence_init(&decoder->confidence, &decoder->workspace, arena, plan);
    }
}

/* Those for counting patterns, or for pairs of a few hundred bits. A guess will do. */
static bool needs_large_tables(const sgrand_code *code, const sgrand_options *options)
{
    return options->strategy == SGRAND_STRATEGY_SWEEP ||
           (options->strategy == SGRAND_STRATEGY_SOLVE &&
            (options->max_queries || options->count_queries ||
             (code->n > 90 && code->n <= SG_LANE_MAX_N)));
}

sgrand_errc sgrand_decoder_create(sgrand_decoder **decoder, const sgrand_code *code,
                                  const sgrand_options *options, sgrand_error *error)
{
    if (decoder) {
        *decoder = NULL;
    }
    if (!decoder || !code) {
        return SG_FAIL(error, SGRAND_ERROR_ARGUMENT, "sgrand_decoder_create: %s is NULL",
                       decoder ? "code" : "decoder");
    }
    sgrand_options settled;
    sgrand_options_init(&settled);
    settled = options ? *options : settled;
    const sgrand_errc outcome = sg_settle_options(&settled, code, error);
    if (outcome != SGRAND_OK) {
        return outcome;
    }

    sgrand_decoder *made = calloc(1, sizeof *made);
    if (!made) {
        return SG_FAIL(error, SGRAND_ERROR_MEMORY, "out of memory for a decoder");
    }
    made->arena.bytes = sizeof *made;
    made->arena.will_be_large = needs_large_tables(code, &settled);
    sg_plan_init(&made->plan, &made->arena, code, &settled);
    set_up(made);
    if (made->arena.failed) {
        const uint64_t bytes = made->arena.bytes;
        sgrand_decoder_free(made);
        return SG_FAIL(error, SGRAND_ERROR_MEMORY,
                       "out of memory: the decoder needs %" PRIu64 " bytes%s", bytes,
                       settled.strategy == SGRAND_STRATEGY_HEAP
                           ? ", 30 for each query of the heap's budget or work limit"
                           : "");
    }
    *decoder = made;
    return sgrand_decoder_set_mask(made, code->mask, error);
}

void sgrand_decoder_free(sgrand_decoder *decoder)
{
    if (decoder) {
        sg_release(&decoder->arena);
        free(decoder);
    }
}

void sgrand_decoder_options(const sgrand_decoder *decoder, sgrand_options *options)
{
    *options = decoder->plan.options;
}

size_t sgrand_decoder_memory(const sgrand_decoder *decoder)
{
    return (size_t)decoder->arena.bytes;
}

size_t sgrand_decoder_frame_length(const sgrand_decoder *decoder)
{
    return sg_values_in_frame(&decoder->plan);
}

sgrand_errc sgrand_decoder_set_mask(sgrand_decoder *decoder, uint64_t mask, sgrand_error *error)
{
    if (!decoder) {
        return SG_FAIL(error, SGRAND_ERROR_ARGUMENT, "sgrand_decoder_set_mask: decoder is NULL");
    }
    const sgrand_code *code = decoder->plan.code;
    if (code->mask_bits < 64 && mask >> code->mask_bits) {
        return SG_FAIL(error, SGRAND_ERROR_ARGUMENT,
                       "the mask 0x%" PRIX64 " is wider than this code's %" PRIu32 " mask bits",
                       mask, code->mask_bits);
    }
    decoder->long_target = sg_code_apply_mask(code, mask, decoder->writer.message_offset);
    decoder->target = sg_fold(decoder->long_target);
    return SGRAND_OK;
}

void sgrand_decoder_set_interrupt(sgrand_decoder *decoder, int (*interrupted)(void *context),
                                  void *context)
{
    if (decoder) {
        decoder->frame.meter.interrupted = interrupted;
        decoder->frame.meter.context = context;
    }
}

/* Creating and asking about decoders. */
#include "search/decoder.h"

#include "error.h"
#include "search/hard.h"
#include "search/symbols.h"

#include <inttypes.h>
#include <stdlib.h>

static struct sg_scan reserve_scan(struct sg_memory *memory, size_t items)
{
    struct sg_scan scan = {.keys = sg_reserve(memory, items, sizeof *scan.keys)};
    scan.hard = sg_reserve(memory, SG_WORDS(items), sizeof *scan.hard);
    for (size_t i = items; i % SG_STRIDE && scan.keys; i++) {
        scan.keys[i] = SG_KEY_INFINITY;
    }
    return scan;
}

static void set_up_frame(sgrand_decoder *decoder, const sgrand_code *code)
{
    const unsigned symbol_bits = decoder->options.symbol_bits;
    struct sg_search *search = &decoder->search;
    struct sg_memory *memory = &decoder->memory;
    search->kernels = sg_kernels_for(decoder->options.kernel);
    search->code = code;
    search->items = sg_item_count(code, symbol_bits);
    search->group_size = symbol_bits ? ((size_t)1 << symbol_bits) - 1 : 1;
    search->work_limit = decoder->options.work_limit;
    search->columns = sg_reserve_planes(memory, search->items, code->r > 32);
    search->frame = reserve_scan(memory, search->items);
    decoder->next_frame = reserve_scan(memory, search->items);
    search->ranking.sorted = sg_reserve_keyed(memory, search->items);
    search->scratch = sg_reserve_keyed(memory, search->items);

    sg_input_init(&decoder->input, memory, sgrand_decoder_frame_length(decoder));
    decoder->input.sign = decoder->options.positive_is_one ? SG_SIGN_BIT : 0;
    /* Only solve adds weights in double precision. */
    decoder->input.heaviest_plain = decoder->options.strategy == SGRAND_STRATEGY_SOLVE
                                        ? SG_KEY_INFINITY
                                        : sg_key_of(SG_SAFE_TO_ADD);
    decoder->message = sg_reserve(memory, SG_WORDS(code->k), sizeof(uint64_t));
    decoder->message_offset = sg_reserve(memory, SG_WORDS(code->k), sizeof(uint64_t));
    if (memory->failed) {
        return;
    }

    decoder->target = sg_code_apply_mask(code, code->mask, decoder->message_offset);
    if (symbol_bits) {
        sg_symbols_columns(search, symbol_bits);
    }
    for (size_t bit = 0; bit < code->n && !symbol_bits; bit++) {
        sg_planes_set(search->columns, bit, code->columns[bit]);
    }
}

static void set_up_strategies(sgrand_decoder *decoder)
{
    const sgrand_options *options = &decoder->options;
    const struct sg_search *search = &decoder->search;
    struct sg_memory *memory = &decoder->memory;
    const uint64_t budget = options->max_queries;
    const bool few = options->confidence && options->list_size < SG_CONFIDENCE_RIVALS;
    sg_winners_init(&decoder->winners, memory, few ? SG_CONFIDENCE_RIVALS : options->list_size);

    if (budget) {
        sg_budget_init(&decoder->budget, budget);
    }

    /* Hard bits and the confidence go by solve under every strategy. */
    if (!options->symbol_bits) {
        sg_shortcut_init(&decoder->shortcut, memory, search->code);
        sg_solve_init(&decoder->solve, memory, search);
        decoder->most_hard_flips =
            budget ? sg_hard_most_flips(search->items, (double)budget) : search->items;
    }
    if (options->strategy == SGRAND_STRATEGY_HEAP) {
        uint64_t queries = budget && budget < options->work_limit ? budget : options->work_limit;
        if (options->symbol_bits && options->confidence && queries < SG_SYMBOL_CONFIDENCE_QUERIES) {
            queries = SG_SYMBOL_CONFIDENCE_QUERIES;
        }
        sg_heap_init(&decoder->heap, memory, search, queries);
        return;
    }
    if (options->strategy == SGRAND_STRATEGY_SWEEP) {
        sg_sweep_init(&decoder->sweep, memory, search, budget);
    }
    if (options->strategy == SGRAND_STRATEGY_SWEEP || budget || options->count_queries) {
        sg_census_init(&decoder->census, memory, budget, options->work_limit);
    }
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
    made->options = settled;
    made->counts_queries = settled.count_queries || settled.strategy != SGRAND_STRATEGY_SOLVE;
    made->clean_result = (sgrand_result){.has_codeword = 1,
                                         .list_count = 1,
                                         .queries = made->counts_queries,
                                         .work = 1,
                                         .confidence = NAN};
    made->memory.bytes = sizeof *made;
    set_up_frame(made, code);
    set_up_strategies(made);
    if (made->memory.failed) {
        const uint64_t bytes = made->memory.bytes;
        sgrand_decoder_free(made);
        return SG_FAIL(error, SGRAND_ERROR_MEMORY,
                       "out of memory: the decoder needs %" PRIu64 " bytes%s", bytes,
                       settled.strategy == SGRAND_STRATEGY_HEAP
                           ? ", 30 for each query of the heap's budget or work limit"
                           : "");
    }
    *decoder = made;
    return SGRAND_OK;
}

void sgrand_decoder_free(sgrand_decoder *decoder)
{
    if (decoder) {
        sg_release(&decoder->memory);
        free(decoder);
    }
}

void sgrand_decoder_options(const sgrand_decoder *decoder, sgrand_options *options)
{
    *options = decoder->options;
}

size_t sgrand_decoder_memory(const sgrand_decoder *decoder)
{
    return (size_t)decoder->memory.bytes;
}

size_t sgrand_decoder_frame_length(const sgrand_decoder *decoder)
{
    const size_t n = decoder->search.code->n;
    const unsigned symbol_bits = decoder->options.symbol_bits;
    return symbol_bits ? n / symbol_bits << symbol_bits : n;
}

sgrand_errc sgrand_decoder_set_mask(sgrand_decoder *decoder, uint64_t mask, sgrand_error *error)
{
    if (!decoder) {
        return SG_FAIL(error, SGRAND_ERROR_ARGUMENT, "sgrand_decoder_set_mask: decoder is NULL");
    }
    const sgrand_code *code = decoder->search.code;
    if (code->mask_bits < 64 && mask >> code->mask_bits) {
        return SG_FAIL(error, SGRAND_ERROR_ARGUMENT,
                       "the mask 0x%" PRIX64 " is wider than this code's %" PRIu32 " mask bits",
                       mask, code->mask_bits);
    }
    decoder->target = sg_code_apply_mask(code, mask, decoder->message_offset);
    return SGRAND_OK;
}

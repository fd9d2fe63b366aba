/* The decode calls: a frame in, a search, and its words and result out. */
#include "error.h"
#include "search/output.h"
#include "search/symbols.h"

static struct sg_verdict load_and_search(sgrand_decoder *decoder, sgrand_input type,
                                         const void *frame, size_t wanted)
{
    const struct sg_verdict invalid = {SGRAND_STATUS_INVALID, 0};
    struct sg_search *search = &decoder->search;
    decoder->winners.count = 0;
    search->work = 0;
    if (decoder->options.symbol_bits) {
        const enum sg_symbols_state state =
            sg_symbols_load(&decoder->input, search, decoder->options.symbol_bits, type, frame);
        if (state != SG_SYMBOLS_READY) {
            return state == SG_SYMBOLS_INVALID ? invalid : sg_erased(decoder);
        }
    } else if (!sg_input_load(&decoder->input, search, type, frame)) {
        return invalid;
    }
    sg_start_search(search, decoder->target);
    return sg_search_frame(decoder, type == SGRAND_INPUT_BITS, wanted);
}

static sgrand_status decode_in_full(sgrand_decoder *decoder, sgrand_input type, const void *frame,
                                    size_t wanted, struct sg_outputs out, double *weights,
                                    sgrand_result *result)
{
    const struct sg_verdict verdict = load_and_search(decoder, type, frame, wanted);
    sg_report(decoder, verdict, wanted, out, weights, result);
    if (result && decoder->options.confidence && verdict.status == SGRAND_STATUS_ML &&
        type != SGRAND_INPUT_BITS) {
        result->confidence = sg_confidence(decoder, result->weight);
        result->work = decoder->search.work;
    }
    return verdict.status;
}

static bool has_quick_way(const sgrand_decoder *decoder, sgrand_input type)
{
    return decoder->options.strategy == SGRAND_STRATEGY_SOLVE && !decoder->options.confidence &&
           type != SGRAND_INPUT_BITS;
}

/* As decode_in_full for one winner of a loaded frame, but one that is clean or falls to the
 * shortcut, as most do, goes straight out. */
SG_INLINE sgrand_status decode_quickly(sgrand_decoder *decoder, struct sg_outputs out,
                                       sgrand_result *result)
{
    struct sg_search *search = &decoder->search;
    if (result) {
        *result = decoder->clean_result;
    }
    if (search->frame.syndrome != decoder->target) {
        struct sg_pattern *winner = decoder->winners.heap[0];
        sg_start_search(search, decoder->target);
        const bool best = sg_shortcut_search(&decoder->shortcut, search, winner);
        if (!best || decoder->options.max_queries || decoder->counts_queries) {
            return sg_report(decoder, sg_after_shortcut(decoder, false, best), 1, out, NULL,
                             result);
        }
        sg_flip_bits(decoder, winner);
        if (result) {
            result->flips = winner->count;
            result->work = search->work;
            result->weight = sg_input_true_weight(&decoder->input, winner);
        }
    }
    sg_write_codeword(decoder, out);
    return SGRAND_STATUS_ML;
}

static sgrand_status decode_frame(sgrand_decoder *decoder, sgrand_input type, const void *frame,
                                  struct sg_outputs out, sgrand_result *result)
{
    if (has_quick_way(decoder, type) &&
        sg_input_load(&decoder->input, &decoder->search, type, frame)) {
        return decode_quickly(decoder, out, result);
    }
    return decode_in_full(decoder, type, frame, 1, out, NULL, result);
}

static sgrand_status decode_one(sgrand_decoder *decoder, sgrand_input type, const void *frame,
                                uint8_t *codeword, uint8_t *message, sgrand_result *result)
{
    if (decoder && frame) {
        return decode_frame(decoder, type, frame, (struct sg_outputs){codeword, message}, result);
    }
    if (result) {
        *result =
            (sgrand_result){.status = SGRAND_STATUS_INVALID, .weight = NAN, .confidence = NAN};
    }
    return SGRAND_STATUS_INVALID;
}

sgrand_status sgrand_decode(sgrand_decoder *decoder, const float *llrs, uint8_t *codeword,
                            uint8_t *message, sgrand_result *result)
{
    return decode_one(decoder, SGRAND_INPUT_F32, llrs, codeword, message, result);
}

sgrand_status sgrand_decode_i8(sgrand_decoder *decoder, const int8_t *llrs, uint8_t *codeword,
                               uint8_t *message, sgrand_result *result)
{
    return decode_one(decoder, SGRAND_INPUT_I8, llrs, codeword, message, result);
}

static sgrand_errc check_call(const char *call, const sgrand_decoder *decoder, sgrand_input type,
                              bool has_input, sgrand_error *error)
{
    if (!decoder || !has_input) {
        return SG_FAIL(error, SGRAND_ERROR_ARGUMENT, "%s: the %s is NULL", call,
                       decoder ? "input" : "decoder");
    }
    if (!sg_input_size(type)) {
        return SG_FAIL(error, SGRAND_ERROR_ARGUMENT, "%s: there is no input type %d", call,
                       (int)type);
    }
    if (type == SGRAND_INPUT_BITS && decoder->options.symbol_bits) {
        return SG_FAIL(error, SGRAND_ERROR_ARGUMENT,
                       "%s: a symbol decoder takes log-likelihoods, not hard bits", call);
    }
    return SGRAND_OK;
}

enum { FRAMES_AHEAD = 6, MAX_PREFETCH = 1024, CACHE_LINE = 64 };

/* Frames are read in bursts, which the processor's own prefetching does not keep ahead of. This may
 * go a little past the end, as a prefetch cannot fault. */
SG_INLINE void prefetch(const char *start, size_t bytes)
{
    for (size_t offset = 0; offset < bytes; offset += 4 * CACHE_LINE) {
        __builtin_prefetch(start + offset);
        __builtin_prefetch(start + offset + CACHE_LINE);
        __builtin_prefetch(start + offset + 2 * CACHE_LINE);
        __builtin_prefetch(start + offset + 3 * CACHE_LINE);
    }
}

/* Field by field: a wide load of the narrow stores just made would stall. */
SG_INLINE void take_next_frame(struct sg_scan *frame, volatile struct sg_scan *next)
{
    uint32_t *const keys = frame->keys;
    uint64_t *const hard = frame->hard;
    *frame =
        (struct sg_scan){next->keys, next->hard, next->syndrome, next->heaviest, next->light_sum};
    next->keys = keys;
    next->hard = hard;
}

/* Each frame is scanned one turn early. The branches on its syndrome, which no predictor can guess,
 * then resolve at once, and the next scan runs while the processor recovers from them. */
static void decode_floats(sgrand_decoder *decoder, const char *frame, size_t count,
                          struct sg_outputs out, sgrand_result *results)
{
    struct sg_search *search = &decoder->search;
    const size_t frame_bytes = search->items * sizeof(float);
    const size_t prefetch_bytes = frame_bytes <= MAX_PREFETCH ? frame_bytes : 0;
    const size_t codeword_bytes = sg_word_bytes(decoder, search->code->n);
    const size_t message_bytes = sg_word_bytes(decoder, search->code->k);
    sg_input_scan(&decoder->input, search, frame, &decoder->next_frame);
    for (; count; count--, frame += frame_bytes) {
        take_next_frame(&search->frame, &decoder->next_frame);
        if (count > FRAMES_AHEAD) {
            prefetch(frame + FRAMES_AHEAD * frame_bytes, prefetch_bytes);
        }
        if (count > 1) {
            sg_input_scan(&decoder->input, search, frame + frame_bytes, &decoder->next_frame);
        }
        if (sg_input_accept(&decoder->input, &search->frame)) {
            decode_quickly(decoder, out, results);
        } else {
            decode_frame(decoder, SGRAND_INPUT_F32, frame, out, results);
        }
        out.codewords = out.codewords ? out.codewords + codeword_bytes : NULL;
        out.messages = out.messages ? out.messages + message_bytes : NULL;
        results = results ? results + 1 : NULL;
    }
}

sgrand_errc sgrand_decode_batch(sgrand_decoder *decoder, sgrand_input type, const void *frames,
                                size_t count, uint8_t *codewords, uint8_t *messages,
                                sgrand_result *results, sgrand_error *error)
{
    const sgrand_errc outcome = check_call(__func__, decoder, type, frames || !count, error);
    if (outcome != SGRAND_OK) {
        return outcome;
    }
    const struct sg_outputs out = {codewords, messages};
    if (count && type == SGRAND_INPUT_F32 && has_quick_way(decoder, type)) {
        decode_floats(decoder, frames, count, out, results);
        return SGRAND_OK;
    }
    const size_t frame_bytes = sgrand_decoder_frame_length(decoder) * sg_input_size(type);
    for (size_t i = 0; i < count; i++) {
        decode_frame(decoder, type, (const char *)frames + i * frame_bytes,
                     sg_outputs_after(decoder, out, i), results ? results + i : NULL);
    }
    return SGRAND_OK;
}

sgrand_errc sgrand_decode_list(sgrand_decoder *decoder, sgrand_input type, const void *frame,
                               uint8_t *codewords, uint8_t *messages, double *weights,
                               sgrand_result *result, sgrand_error *error)
{
    const sgrand_errc outcome = check_call(__func__, decoder, type, frame, error);
    if (outcome == SGRAND_OK) {
        decode_in_full(decoder, type, frame, decoder->options.list_size,
                       (struct sg_outputs){codewords, messages}, weights, result);
    }
    return outcome;
}

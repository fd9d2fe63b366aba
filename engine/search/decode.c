/* The decode calls: a frame in, a search, and its words and result out. */
#include "error.h"
#include "search/decoder.h"
#include "search/symbols.h"

/* A frame takes a few hundred instructions, so the batch loop is made as one function. */
#define INLINE static inline __attribute__((always_inline))

/* Where the words of one frame go. Each may be NULL. */
struct outputs {
    uint8_t *codewords, *messages;
    double *weights;
};

static size_t word_bytes(const sgrand_decoder *decoder, size_t bits)
{
    return decoder->options.packed_output ? (bits + 7) / 8 : bits;
}

static uint64_t reverse_each_byte(uint64_t word)
{
    word = (word & 0x5555555555555555U) << 1 | (word >> 1 & 0x5555555555555555U);
    word = (word & 0x3333333333333333U) << 2 | (word >> 2 & 0x3333333333333333U);
    return (word & 0x0F0F0F0F0F0F0F0FU) << 4 | (word >> 4 & 0x0F0F0F0F0F0F0F0FU);
}

/* With a constant count this is one store. */
INLINE void store_low_bytes(uint8_t *bytes, uint64_t word, size_t count)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)(word >> 8 * i);
    }
}

INLINE void write_word(const sgrand_decoder *decoder, const uint64_t *words, size_t bits,
                       uint8_t *out)
{
    if (!decoder->options.packed_output) {
        decoder->search.kernels->unpack(words, bits, out);
        return;
    }
    size_t left = (bits + 7) / 8;
    for (; left >= 8; left -= 8, out += 8) {
        store_low_bytes(out, reverse_each_byte(*words++), 8);
    }
    if (left) {
        store_low_bytes(out, reverse_each_byte(*words), left);
    }
}

/* Applies a pattern to the hard decision, or takes it back. Returns the number of bits flipped. */
INLINE uint32_t flip(sgrand_decoder *decoder, const struct sg_pattern *pattern)
{
    uint64_t *word = decoder->search.frame.hard;
    if (decoder->options.symbol_bits) {
        return sg_symbols_flip(decoder->options.symbol_bits, pattern, word);
    }
    for (size_t i = 0; i < pattern->count; i++) {
        word[pattern->items[i] / 64] ^= (uint64_t)1 << pattern->items[i] % 64;
    }
    return pattern->count;
}

/* Writes the winner of this index, and returns its number of flips. The last may spoil the hard
 * decision. */
INLINE uint32_t write_winner(sgrand_decoder *decoder, size_t index, bool last, struct outputs out)
{
    const sgrand_code *code = decoder->search.code;
    const struct sg_pattern *pattern = decoder->winners.heap[index];
    const uint64_t *codeword = decoder->search.frame.hard;
    const uint32_t flips = flip(decoder, pattern);
    if (out.codewords) {
        write_word(decoder, codeword, code->n,
                   out.codewords + index * word_bytes(decoder, code->n));
    }
    if (out.messages) {
        sg_code_message(code, codeword, decoder->message_offset, decoder->message);
        write_word(decoder, decoder->message, code->k,
                   out.messages + index * word_bytes(decoder, code->k));
    }
    if (out.weights) {
        out.weights[index] = sg_input_true_weight(&decoder->input, pattern);
    }
    if (!last) {
        flip(decoder, pattern);
    }
    return flips;
}

static void clear_from(const sgrand_decoder *decoder, size_t index, size_t end, struct outputs out)
{
    const size_t n = word_bytes(decoder, decoder->search.code->n);
    const size_t k = word_bytes(decoder, decoder->search.code->k);
    if (out.codewords) {
        memset(out.codewords + index * n, 0, (end - index) * n);
    }
    if (out.messages) {
        memset(out.messages + index * k, 0, (end - index) * k);
    }
    for (; out.weights && index < end; index++) {
        out.weights[index] = NAN;
    }
}

/* Most frames are clean or fall to the shortcut, and never reach the strategies. */
INLINE struct sg_verdict search_loaded(sgrand_decoder *decoder, bool hard, size_t wanted)
{
    struct sg_pattern *first = decoder->winners.heap[0];
    if (wanted == 1 && decoder->search.frame.syndrome == 0) {
        first->count = 0;
        first->weight = 0;
    } else if (wanted == 1 && !hard && decoder->options.strategy == SGRAND_STRATEGY_SOLVE) {
        const bool best = sg_shortcut_search(&decoder->shortcut, &decoder->search, first);
        if (!best || decoder->options.max_queries || decoder->counts_queries) {
            return sg_after_shortcut(decoder, best);
        }
    } else {
        return sg_search_frame(decoder, hard, wanted);
    }
    decoder->winners.count = 1;
    return (struct sg_verdict){SGRAND_STATUS_ML, decoder->counts_queries};
}

INLINE struct sg_verdict load_and_search(sgrand_decoder *decoder, sgrand_input type,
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
    search->frame.syndrome ^= decoder->target;
    search->work = 1;
    sg_forget_ranking(search);
    return search_loaded(decoder, type == SGRAND_INPUT_BITS, wanted);
}

INLINE sgrand_status decode_frame(sgrand_decoder *decoder, sgrand_input type, const void *frame,
                                  size_t wanted, struct outputs out, sgrand_result *result)
{
    const struct sg_verdict verdict = load_and_search(decoder, type, frame, wanted);
    const size_t count = decoder->winners.count;
    const uint32_t flips = count ? write_winner(decoder, 0, wanted == 1, out) : 0;
    for (size_t index = 1; index < wanted && index < count; index++) {
        write_winner(decoder, index, false, out);
    }
    if (count < wanted) {
        clear_from(decoder, count, wanted, out);
    }
    if (result) {
        const double weight =
            count ? sg_input_true_weight(&decoder->input, decoder->winners.heap[0]) : NAN;
        const bool has_confidence = decoder->options.confidence &&
                                    verdict.status == SGRAND_STATUS_ML && type != SGRAND_INPUT_BITS;
        const double confidence = has_confidence ? sg_confidence(decoder, weight) : NAN;
        *result = (sgrand_result){
            .status = verdict.status,
            .has_codeword = count > 0,
            .flips = flips,
            .list_count = (uint32_t)count,
            .queries = verdict.queries,
            .work = decoder->search.work,
            .weight = weight,
            .confidence = confidence,
        };
    }
    return verdict.status;
}

static sgrand_status decode_one(sgrand_decoder *decoder, sgrand_input type, const void *frame,
                                uint8_t *codeword, uint8_t *message, sgrand_result *result)
{
    if (decoder && frame) {
        return decode_frame(decoder, type, frame, 1, (struct outputs){codeword, message, NULL},
                            result);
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

enum { PREFETCH_FRAMES = 2, PREFETCH_BYTES = 1024, CACHE_LINE = 64 };

/* Frames are read in bursts, which the processor's own prefetching does not keep ahead of. */
INLINE void prefetch(const char *frame, size_t bytes)
{
    for (size_t offset = 0; offset < bytes && offset < PREFETCH_BYTES; offset += 2 * CACHE_LINE) {
        __builtin_prefetch(frame + offset);
        __builtin_prefetch(frame + offset + CACHE_LINE);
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
    const size_t frame_bytes = sgrand_decoder_frame_length(decoder) * sg_input_size(type);
    const size_t n = word_bytes(decoder, decoder->search.code->n);
    const size_t k = word_bytes(decoder, decoder->search.code->k);
    for (size_t i = 0; i < count; i++) {
        const char *frame = (const char *)frames + i * frame_bytes;
        const struct outputs out = {codewords ? codewords + i * n : NULL,
                                    messages ? messages + i * k : NULL, NULL};
        if (i + PREFETCH_FRAMES < count) {
            prefetch(frame + PREFETCH_FRAMES * frame_bytes, frame_bytes);
        }
        decode_frame(decoder, type, frame, 1, out, results ? results + i : NULL);
    }
    return SGRAND_OK;
}

sgrand_errc sgrand_decode_list(sgrand_decoder *decoder, sgrand_input type, const void *frame,
                               uint8_t *codewords, uint8_t *messages, double *weights,
                               sgrand_result *result, sgrand_error *error)
{
    const sgrand_errc outcome = check_call(__func__, decoder, type, frame, error);
    if (outcome == SGRAND_OK) {
        decode_frame(decoder, type, frame, decoder->options.list_size,
                     (struct outputs){codewords, messages, weights}, result);
    }
    return outcome;
}

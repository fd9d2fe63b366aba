#include "trial.h"

#include "bench/random.h"
#include "inputs.h"

#include <stdlib.h>
#include <string.h>

/* Of exactly this size, so that a sanitizer sees an overrun, and not zero, as no output may be left
 * unwritten. */
static void *buffer_of(size_t size)
{
    void *buffer = malloc(size);
    if (!buffer) {
        abort();
    }
    return memset(buffer, 0xA5, size);
}

static sgrand_decoder *create_decoder(const sgrand_code *code, sgrand_options *options)
{
    sgrand_decoder *decoder = NULL;
    if (sgrand_decoder_create(&decoder, code, options, NULL) != SGRAND_OK) {
        abort();
    }
    sgrand_decoder_options(decoder, options);
    return decoder;
}

static size_t frame_size(const struct trial *trial)
{
    return frame_length(trial->code, &trial->options) * value_size(trial->type);
}

static const char *frame_at(const struct trial *trial, size_t index)
{
    return (const char *)trial->frames + index * frame_size(trial);
}

static bool same_bytes(const void *a, const void *b, size_t size)
{
    return memcmp(a, b, size) == 0;
}

/* By the call for one frame, where the type has one. */
static bool decode_alone(sgrand_decoder *decoder, sgrand_input type, const void *frame,
                         uint8_t *codeword, uint8_t *message, sgrand_result *result)
{
    if (type != SGRAND_INPUT_F32 && type != SGRAND_INPUT_I8) {
        return !sgrand_decode_batch(decoder, type, frame, 1, codeword, message, result, NULL);
    }
    const sgrand_status status = type == SGRAND_INPUT_F32
                                     ? sgrand_decode(decoder, frame, codeword, message, result)
                                     : sgrand_decode_i8(decoder, frame, codeword, message, result);
    return !result || status == result->status;
}

static const char *judge_frame(struct trial *trial, sgrand_decoder *decoder,
                               const sgrand_options *options, size_t index)
{
    static uint8_t encoded[SGRAND_MAX_N];
    const size_t n = sgrand_code_n(trial->code);
    const size_t k = sgrand_code_k(trial->code);
    uint8_t *codeword = trial->codewords + index * n;
    uint8_t *message = trial->messages + index * k;
    sgrand_result *result = &trial->results[index];
    REQUIRE(decode_alone(decoder, trial->type, frame_at(trial, index), codeword, message, result));
    if (result->has_codeword) {
        sgrand_encode(trial->code, message, encoded);
        REQUIRE(same_bytes(encoded, codeword, n));
    } else {
        REQUIRE(message[0] == 0 && same_bytes(message, message + 1, k - 1));
    }
    REQUIRE(result->work <= options->work_limit);
    return trial->referee
               ? referee_objection(trial->referee, options, trial->type, frame_at(trial, index),
                                   &(struct answer){*result, codeword, NULL})
               : NULL;
}

const char *trial_begin(struct trial *trial)
{
    trial->results = buffer_of(trial->count * sizeof(sgrand_result));
    trial->codewords = buffer_of(trial->count * sgrand_code_n(trial->code));
    trial->messages = buffer_of(trial->count * sgrand_code_k(trial->code));
    sgrand_options options = trial->options;
    options.kernel = SGRAND_KERNEL_SCALAR;
    sgrand_decoder *decoder = create_decoder(trial->code, &options);
    const char *objection = NULL;
    for (size_t i = 0; i < trial->count && !objection; i++) {
        objection = judge_frame(trial, decoder, &options, i);
    }
    sgrand_decoder_free(decoder);
    return objection;
}

void trial_end(struct trial *trial)
{
    free(trial->results);
    free(trial->codewords);
    free(trial->messages);
}

/* Each may be NULL. */
struct outputs {
    uint8_t *codewords, *messages;
    sgrand_result *results;
    bool packed;
};

static size_t word_size(const struct outputs *outputs, size_t bits)
{
    return outputs->packed ? (bits + 7) / 8 : bits;
}

static bool same_word(const struct outputs *outputs, const uint8_t *words, size_t index,
                      const uint8_t *expected, size_t bits)
{
    if (!words) {
        return true;
    }
    const uint8_t *word = words + index * word_size(outputs, bits);
    if (!outputs->packed) {
        return same_bytes(word, expected, bits);
    }
    for (size_t i = 0; i < 8 * word_size(outputs, bits); i++) {
        if ((word[i / 8] >> (7 - i % 8) & 1) != (i < bits && expected[i])) {
            return false;
        }
    }
    return true;
}

static const char *compare_outputs(const struct trial *trial, const struct outputs *got,
                                   const size_t *picks, size_t length)
{
    const size_t n = sgrand_code_n(trial->code);
    const size_t k = sgrand_code_k(trial->code);
    for (size_t i = 0; i < length; i++) {
        REQUIRE(!got->results ||
                same_bytes(&got->results[i], &trial->results[picks[i]], sizeof(sgrand_result)));
        REQUIRE(same_word(got, got->codewords, i, trial->codewords + picks[i] * n, n));
        REQUIRE(same_word(got, got->messages, i, trial->messages + picks[i] * k, k));
    }
    return NULL;
}

const char *trial_batch(const struct trial *trial, sgrand_kernel kernel, size_t length,
                        uint64_t *seed)
{
    sgrand_options options = trial->options;
    options.kernel = kernel;
    options.packed_output = random_below(seed, 4) == 0;
    sgrand_decoder *decoder = create_decoder(trial->code, &options);

    const size_t size = frame_size(trial);
    const size_t misalignment = random_below(seed, 4);
    char *frames = buffer_of(misalignment + length * size);
    size_t *picks = buffer_of(length * sizeof *picks);
    for (size_t i = 0; i < length; i++) {
        picks[i] = random_below(seed, trial->count);
        memcpy(frames + misalignment + i * size, frame_at(trial, picks[i]), size);
    }

    struct outputs got = {.packed = options.packed_output};
    const size_t left_out = random_below(seed, 2) ? random_below(seed, 7) : 0;
    if (!(left_out & 1)) {
        got.codewords = buffer_of(length * word_size(&got, sgrand_code_n(trial->code)));
    }
    if (!(left_out & 2)) {
        got.messages = buffer_of(length * word_size(&got, sgrand_code_k(trial->code)));
    }
    if (!(left_out & 4)) {
        got.results = buffer_of(length * sizeof(sgrand_result));
    }
    const char *objection =
        sgrand_decode_batch(decoder, trial->type, frames + misalignment, length, got.codewords,
                            got.messages, got.results, NULL) == SGRAND_OK
            ? compare_outputs(trial, &got, picks, length)
            : "the batch was refused";
    if (!objection) {
        const size_t pick = random_below(seed, trial->count);
        objection = decode_alone(decoder, trial->type, frame_at(trial, pick), got.codewords,
                                 got.messages, got.results)
                        ? compare_outputs(trial, &got, &pick, 1)
                        : "the status returned is not the result's";
    }
    free(got.codewords);
    free(got.messages);
    free(got.results);
    free(frames);
    free(picks);
    sgrand_decoder_free(decoder);
    return objection;
}

static bool decode_soft(const struct trial *trial, sgrand_kernel kernel, size_t at_a_time,
                        float *posteriors)
{
    sgrand_options options = trial->options;
    options.kernel = kernel;
    sgrand_decoder *decoder = create_decoder(trial->code, &options);
    bool good = true;
    for (size_t i = 0; i < trial->count && good; i += at_a_time) {
        good = sgrand_decode_soft(decoder, trial->type, frame_at(trial, i), at_a_time,
                                  posteriors + i * sgrand_code_n(trial->code), NULL, NULL, NULL,
                                  NULL) == SGRAND_OK;
    }
    sgrand_decoder_free(decoder);
    return good;
}

static const char *compare_posteriors(const struct trial *trial, const float *alone,
                                      const float *batch)
{
    const size_t n = sgrand_code_n(trial->code);
    REQUIRE(same_bytes(alone, batch, trial->count * n * sizeof(float)));
    for (size_t i = 0; i < trial->count * n; i++) {
        REQUIRE(!isnan(alone[i]) == (trial->results[i / n].status != SGRAND_STATUS_INVALID));
    }
    return NULL;
}

const char *trial_soft(const struct trial *trial, sgrand_kernel kernel)
{
    const size_t size = trial->count * sgrand_code_n(trial->code) * sizeof(float);
    float *alone = buffer_of(size);
    float *batch = buffer_of(size);
    const char *objection = decode_soft(trial, SGRAND_KERNEL_SCALAR, 1, alone) &&
                                    decode_soft(trial, kernel, trial->count, batch)
                                ? compare_posteriors(trial, alone, batch)
                                : "soft output was refused";
    free(alone);
    free(batch);
    return objection;
}

struct list {
    sgrand_result result;
    double weights[MAX_JUDGED_LIST];
    uint8_t codewords[MAX_JUDGED_LIST * MAX_BITS];
};

static bool decode_list(const struct trial *trial, sgrand_options *options, struct list *list)
{
    sgrand_decoder *decoder = create_decoder(trial->code, options);
    const sgrand_errc outcome =
        sgrand_decode_list(decoder, trial->type, trial->frames, list->codewords, NULL,
                           list->weights, &list->result, NULL);
    sgrand_decoder_free(decoder);
    return outcome == SGRAND_OK;
}

/* Where ties straddle a budget, one strategy may keep a codeword that another erases. */
static bool lists_agree(const struct list *a, const struct list *b, bool budget)
{
    if (a->result.status == SGRAND_STATUS_UNPROVEN || b->result.status == SGRAND_STATUS_UNPROVEN) {
        return true;
    }
    for (size_t i = 0; i < a->result.list_count && i < b->result.list_count; i++) {
        if (!(fabs(a->weights[i] - b->weights[i]) <= 1e-5 * a->weights[i])) {
            return false;
        }
    }
    return budget ||
           (a->result.status == b->result.status && a->result.list_count == b->result.list_count);
}

const char *trial_lists(const struct trial *trial, sgrand_kernel kernel, uint32_t list_size)
{
    struct list lists[SGRAND_STRATEGY_SOLVE + 1] = {0};
    for (sgrand_strategy strategy = SGRAND_STRATEGY_AUTO; strategy <= SGRAND_STRATEGY_SOLVE;
         strategy++) {
        struct list *list = &lists[strategy];
        struct list other = {0};
        sgrand_options options = trial->options;
        options.strategy = strategy;
        options.list_size = list_size;
        sgrand_options vector_options = options;
        options.kernel = SGRAND_KERNEL_SCALAR;
        vector_options.kernel = kernel;
        REQUIRE(decode_list(trial, &options, list) && decode_list(trial, &vector_options, &other));
        REQUIRE(same_bytes(list, &other, sizeof other));
        for (const struct list *earlier = lists; earlier < list; earlier++) {
            REQUIRE(lists_agree(earlier, list, options.max_queries));
        }
        const char *objection =
            referee_objection(trial->referee, &options, trial->type, trial->frames,
                              &(struct answer){list->result, list->codewords, list->weights});
        if (objection) {
            return objection;
        }
    }
    return NULL;
}

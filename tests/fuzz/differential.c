/* Any code, frames and options: single calls on the scalar kernels must satisfy the referee, and a
 * batch on any kernel set must give the same bytes. Wide codes, near-ML stops and ORBGRAND have no
 * referee, so there only the codewords and the sameness are checked. The frames come from a seed,
 * so that they are near codewords, and the rest of the input is written over them as it is. */
#include "bench/random.h"
#include "search/inputs.h"
#include "search/trial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { CODES = 512, MAX_DISTINCT_FRAMES = 8, MAX_BATCH = 300, EFFORT = 1000 };

/* A byte for each choice, so that no two go together. Zero is the default or the cheapest. */
struct choices {
    uint8_t code[2], seed[2], noise, type, frames, batch, kernel, strategy, budget, work_limit;
    uint8_t count_queries, confidence, positive_is_one, symbol_bits, list_size, raw_start, near_ml;
    uint8_t orbgrand, soft_output;
};

static void require_no(const char *objection)
{
    if (objection) {
        (void)fprintf(stderr, "this does not hold: %s\n", objection);
        abort();
    }
}

/* Sparse checks give light codewords, repeated columns and less than full rank. */
static sgrand_code *sparse_code(uint64_t *seed, size_t n, size_t r)
{
    static uint8_t h[SGRAND_MAX_R * MAX_BITS];
    const size_t sparseness = 3 + random_below(seed, 15);
    for (size_t i = 0; i < r * n; i++) {
        h[i] = random_below(seed, sparseness) == 0;
    }
    sgrand_code *code = NULL;
    (void)sgrand_code_from_parity_checks(&code, h, r, n, NULL, NULL);
    return code;
}

static bool is_wide(size_t number)
{
    return number % 16 == 15;
}

static sgrand_code *build_code(size_t number)
{
    static const char *const specs[] = {
        "nr-ul:128,105", "crc:0x1FFF409,112", "nr-ul:64,46", "bch:127,106",  "ebch:64,57",
        "golay:24",      "hamming:7",         "bch:63,39",   "nr-dl:108,60", "rm:2,5",
        "bch:255,231",   "crc:CRC-32,160",    "golay:23",    "ebch:32,21",   "hamming:31"};
    sgrand_code *code = NULL;
    if (number % 4 == 0) {
        (void)sgrand_code_from_spec(&code, specs[number / 4 % COUNT_OF(specs)], NULL);
        return code;
    }
    uint64_t seed = number;
    if (is_wide(number)) {
        const size_t r = 65 + random_below(&seed, 12 << random_below(&seed, 5));
        return random_code(&seed, r + 1 + random_below(&seed, 64), r, one_in(&seed, 3));
    }
    const size_t r = 1 + random_below(&seed, random_below(&seed, 3) ? 33 : 64);
    const size_t n = r + 1 + random_below(&seed, 8 << random_below(&seed, 5));
    return number % 4 == 1 ? sparse_code(&seed, n, r) : random_code(&seed, n, r, number % 4 == 2);
}

/* Building a code takes longer than all the rest, so each is kept. */
static struct trial trial_of_code(size_t number)
{
    static struct trial kept[CODES];
    if (!kept[number].code) {
        kept[number].code = build_code(number);
        require_no(kept[number].code ? NULL : "the code is built");
        kept[number].referee = is_wide(number) ? NULL : referee_create(kept[number].code, EFFORT);
    }
    return kept[number];
}

/* Whether a choice is made, which one byte in `odds` does. */
static bool chosen(uint8_t byte, unsigned odds)
{
    return byte % odds == odds - 1;
}

/* From 1 to `most`, with each octave as likely as the next. */
static size_t scaled(uint8_t byte, size_t most)
{
    return (size_t)(pow((double)most, byte / 255.0) + 0.5);
}

static sgrand_options options_of(const struct choices *choices, size_t n, bool wide,
                                 sgrand_input type)
{
    sgrand_options options;
    sgrand_options_init(&options);
    options.strategy =
        (sgrand_strategy)(choices->strategy % 2 && !wide ? choices->strategy / 2 % 4 : 0);
    options.max_queries = chosen(choices->budget, 2) ? scaled(choices->budget, 100000) : 0;
    options.count_queries = chosen(choices->count_queries, 4);
    options.confidence = chosen(choices->confidence, 4);
    if (chosen(choices->symbol_bits, 8) && type != SGRAND_INPUT_BITS && !wide) {
        options.symbol_bits = 1 + choices->symbol_bits / 8 % (n > 32 ? 4 : SGRAND_MAX_SYMBOL_BITS);
        while (n % options.symbol_bits) {
            options.symbol_bits--;
        }
    } else {
        options.positive_is_one = chosen(choices->positive_is_one, 4);
    }
    options.near_ml = chosen(choices->near_ml, 8) ? choices->near_ml / 255.0 : SGRAND_NEAR_ML_OFF;
    if (!options.symbol_bits && type != SGRAND_INPUT_BITS) {
        options.soft_output = chosen(choices->soft_output, 8);
        if (chosen(choices->orbgrand, 8) && !options.soft_output && !options.confidence) {
            options.order = SGRAND_ORDER_ORBGRAND;
        }
    }
    const bool in_order = options.strategy == SGRAND_STRATEGY_HEAP ||
                          (options.symbol_bits && options.strategy == SGRAND_STRATEGY_SWEEP);
    options.work_limit = scaled(255 - choices->work_limit, in_order ? 256 : 8192);
    return options;
}

/* One frame's doubles keep their order only within a float's range, once the gaps between them are
 * closed. So the exponents are drawn together into four far-apart clusters. */
static void cluster_exponents(uint8_t *doubles, size_t size)
{
    for (size_t i = 0; i < size; i += sizeof(double)) {
        uint64_t bits;
        memcpy(&bits, doubles + i, sizeof bits);
        if ((bits >> 52 & 0x7FF) != 0x7FF && bits << 1) {
            bits = (bits & ~((uint64_t)0x1F0 << 52)) | (uint64_t)0x100 << 52;
        }
        memcpy(doubles + i, &bits, sizeof bits);
    }
}

static uint8_t *frames_of(const struct trial *trial, const struct choices *choices, uint64_t *seed,
                          const uint8_t *raw, size_t raw_size)
{
    const size_t length = frame_length(trial->code, &trial->options);
    const size_t size = length * value_size(trial->type);
    const double rate = (double)sgrand_code_k(trial->code) / (double)sgrand_code_n(trial->code);
    const double ebn0_db = 7 - choices->noise / 32.0 - 10 * log10(rate);
    uint8_t *frames = malloc(trial->count * size);
    require_no(frames ? NULL : "there is memory");
    for (size_t i = 0; i < trial->count; i++) {
        random_input(seed, trial->code, &trial->options, trial->type, ebn0_db, frames + i * size);
    }
    const size_t start = choices->raw_start % length * value_size(trial->type);
    memcpy(frames + start, raw, raw_size < size - start ? raw_size : size - start);
    if (trial->type == SGRAND_INPUT_F64 && raw_size) {
        cluster_exponents(frames, size);
    }
    return frames;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const sgrand_input types[] = {SGRAND_INPUT_F32, SGRAND_INPUT_I8,  SGRAND_INPUT_BITS,
                                         SGRAND_INPUT_F64, SGRAND_INPUT_I16, SGRAND_INPUT_F32,
                                         SGRAND_INPUT_I8,  SGRAND_INPUT_F32};
    struct choices choices;
    if (size < sizeof choices) {
        return 0;
    }
    memcpy(&choices, data, sizeof choices);
    uint64_t seed = (uint64_t)choices.seed[1] << 8 | choices.seed[0];
    const size_t number = (choices.code[1] << 8 | choices.code[0]) % CODES;
    struct trial trial = trial_of_code(number);
    trial.type = types[choices.type % COUNT_OF(types)];
    trial.options = options_of(&choices, sgrand_code_n(trial.code), is_wide(number), trial.type);
    if (trial.options.near_ml > 0 || trial.options.order == SGRAND_ORDER_ORBGRAND) {
        trial.referee = NULL;
    }
    trial.count = scaled(choices.frames, MAX_DISTINCT_FRAMES);
    uint8_t *frames =
        frames_of(&trial, &choices, &seed, data + sizeof choices, size - sizeof choices);
    trial.frames = frames;

    sgrand_kernel kernel = (sgrand_kernel)(choices.kernel % (SGRAND_KERNEL_NEON + 1));
    kernel = sgrand_kernel_query(kernel) ? kernel : SGRAND_KERNEL_AUTO;
    if (chosen(choices.list_size, 16) && trial.referee) {
        require_no(trial_lists(&trial, kernel, 1 + choices.list_size / 16 % MAX_JUDGED_LIST));
    } else {
        require_no(trial_begin(&trial));
        require_no(trial_batch(&trial, kernel, scaled(choices.batch, MAX_BATCH), &seed));
        require_no(trial.options.soft_output ? trial_soft(&trial, kernel) : NULL);
        trial_end(&trial);
    }
    free(frames);
    return 0;
}

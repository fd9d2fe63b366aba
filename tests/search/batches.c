/* Batches and single calls in every mode: right by the referee, and the same byte for byte whatever
 * the batch's length, a frame's position in it, and the kernel set. */
#include "cases.h"
#include "trial.h"

enum { FEW_FRAMES = 24, MANY_FRAMES = 200, EFFORT = 10000 };

struct mode {
    sgrand_input type;
    sgrand_options options;
};

struct subject {
    const char *spec;
    double ebn0_db; /* where most frames have errors, and few are hard */
};

/* Lengths and numbers of checks on both sides of a vector's and a word's. */
static const struct subject subjects[] = {
    {"nr-ul:128,105", 4.5}, {"crc:0x1FFF409,112", 4.5}, {"nr-ul:64,46", 4},
    {"bch:127,106", 4.5},   {"ebch:64,57", 4},          {"golay:24", 2},
    {"hamming:7", 2},       {"random:130,98", 4.5},     {"random:100,67", 4},
    {"random:96,32", 6.5},  {"bch:255,231", 5.5},       {"crc:CRC-16/XMODEM,520", 6.5},
};

/* Each kernel set gets a short batch, and one of up to three times `count` frames. Returns the
 * number of frames that the referee proved right. */
static size_t try_mode(const struct subject *subject, struct mode mode, size_t count,
                       uint64_t *seed)
{
    sgrand_code *code = code_of(subject->spec);
    while (mode.options.symbol_bits && sgrand_code_n(code) % mode.options.symbol_bits) {
        mode.options.symbol_bits--;
    }
    const size_t size = frame_length(code, &mode.options) * value_size(mode.type);
    char *frames = malloc(count * size);
    cr_assert_not_null(frames);
    for (size_t i = 0; i < count; i++) {
        const double spread = 2 * random_uniform(seed) - 1;
        random_input(seed, code, &mode.options, mode.type, subject->ebn0_db + spread,
                     frames + i * size);
    }
    struct trial trial = {
        code, referee_create(code, EFFORT), mode.options, mode.type, frames, .count = count};
    const char *objection = trial_begin(&trial);
    cr_assert_null(objection, "%s, input type %d: %s", subject->spec, mode.type, objection);
    for (sgrand_kernel kernel = SGRAND_KERNEL_SCALAR; sgrand_kernel_name(kernel); kernel++) {
        const size_t lengths[] = {1 + random_below(seed, 17), 3 * count - random_below(seed, 50)};
        for (size_t i = 0; i < COUNT_OF(lengths) && sgrand_kernel_query(kernel); i++) {
            objection = trial_batch(&trial, kernel, lengths[i], seed);
            cr_assert_null(objection, "%s, input type %d, %s, a batch of %zu: %s", subject->spec,
                           mode.type, sgrand_kernel_name(kernel), lengths[i], objection);
        }
    }
    const size_t proofs = referee_proofs(trial.referee);
    trial_end(&trial);
    referee_free(trial.referee);
    free(frames);
    sgrand_code_free(code);
    return proofs;
}

/* Tries every code, without query counts and with them. */
static void try_everywhere(struct mode mode, double least_share_proven, uint64_t seed)
{
    size_t proofs = 0;
    mode.options.work_limit = 1 << 12;
    for (size_t i = 0; i < COUNT_OF(subjects); i++) {
        for (uint32_t counting = 0; counting <= 1; counting++) {
            mode.options.count_queries = counting;
            proofs += try_mode(&subjects[i], mode, FEW_FRAMES, &seed);
        }
    }
    const size_t frames = COUNT_OF(subjects) * 2 * FEW_FRAMES;
    const double share = (double)proofs / (double)frames;
    cr_assert_gt(share, least_share_proven, "only %g of the frames were proven right", share);
}

Test(batches, of_floats)
{
    try_everywhere((struct mode){SGRAND_INPUT_F32, {0}}, 0.7, 1);
    try_everywhere((struct mode){SGRAND_INPUT_F32, {.positive_is_one = 1}}, 0.7, 2);
}

/* Long enough to fill and refill any queue of frames. The work limit is too high to rule out a fast
 * path, and only keeps tied noise short. */
Test(batches, of_hundreds_of_frames)
{
    const struct subject short_codes[] = {
        {"nr-ul:128,105", 4},  {"crc:0x1FFF409,112", 4}, {"nr-ul:64,46", 3},
        {"bch:127,106", 4},    {"ebch:64,57", 3},        {"hamming:15", 1},
        {"ebch:256,239", 5.5}, {"random:65,33", 4},      {"random:129,113", 4}};
    uint64_t seed = 15;
    for (size_t i = 0; i < 2 * COUNT_OF(short_codes); i++) {
        /* From 128 n^2 up, the lanes also try pairs. */
        const sgrand_input other = i % 6 == 1   ? SGRAND_INPUT_I8
                                   : i % 6 == 3 ? SGRAND_INPUT_F64
                                                : SGRAND_INPUT_I16;
        const struct mode mode = {i % 2 ? other : SGRAND_INPUT_F32,
                                  {.work_limit = i % 4 == 2 ? 1 << 15 : 1 << 21}};
        const size_t proofs = try_mode(&short_codes[i / 2], mode, MANY_FRAMES, &seed);
        cr_assert_gt(proofs, 0.8 * MANY_FRAMES, "%s: %zu proofs", short_codes[i / 2].spec, proofs);
    }
}

enum spoiling { AS_IT_IS, TIES, NEAR_TIES, ERASURES, UNDER_A_BUDGET, SPOILINGS };

/* The lanes cannot tell near ties apart, as those differ only in their last bits. */
static float spoil(enum spoiling spoiling, float llr, uint64_t *seed)
{
    switch (spoiling) {
    case TIES:
        return roundf(2 * llr);
    case NEAR_TIES:
        return roundf(16 * llr) * (1 + 0x1p-22F * (float)random_below(seed, 8));
    case ERASURES:
        return fabsf(llr) < 1.5F ? 0 : fabsf(llr) > 9 ? llr * INFINITY : llr;
    default:
        return llr;
    }
}

/* Noise at a low Eb/N0, so that the lanes' second try and its pairs settle many frames, and they
 * find the bases of many more. */
Test(batches, of_noisy_frames_equal_single_calls)
{
    enum { FRAMES = 600, LONGEST = 256 };
    static const struct subject noisy[] = {
        {"nr-ul:128,105", 3.5}, {"nr-ul:64,46", 2.5}, {"random:40,19", 1}, {"random:75,47", 2.5},
        {"random:160,120", 4},  {"ebch:32,21", 1},    {"random:32,8", 1},  {"ebch:256,239", 4.5}};
    static float llrs[FRAMES * LONGEST];
    static uint8_t words[FRAMES * LONGEST];
    static sgrand_result results[FRAMES];
    uint64_t seed = 16;
    for (size_t i = 0; i < SPOILINGS * COUNT_OF(noisy); i++) {
        sgrand_code *code = code_of(noisy[i / SPOILINGS].spec);
        const size_t n = sgrand_code_n(code);
        for (size_t frame = 0; frame < FRAMES; frame++) {
            random_frame(&seed, code, noisy[i / SPOILINGS].ebn0_db, NOISY, llrs + frame * n);
        }
        for (size_t j = 0; j < FRAMES * n; j++) {
            llrs[j] = spoil((enum spoiling)(i % SPOILINGS), llrs[j], &seed);
        }
        sgrand_decoder *decoder = decoder_of(
            code, (sgrand_options){.max_queries = i % SPOILINGS == UNDER_A_BUDGET ? 9000 : 0});
        cr_assert_eq(sgrand_decode_batch(decoder, SGRAND_INPUT_F32, llrs, FRAMES, words, NULL,
                                         results, NULL),
                     SGRAND_OK);
        for (size_t frame = 0; frame < FRAMES; frame++) {
            const struct decoded alone = decode_checked(decoder, code, llrs + frame * n);
            cr_assert(same_result(&alone.result, &results[frame]) &&
                          !memcmp(alone.codeword, words + frame * n, n),
                      "%s, case %zu, frame %zu", noisy[i / SPOILINGS].spec, i % SPOILINGS, frame);
        }
        sgrand_decoder_free(decoder);
        sgrand_code_free(code);
    }
}

Test(batches, may_write_their_codewords_over_their_frames)
{
    enum { FRAMES = 300, N = 64 };
    static int8_t frames[FRAMES * N];
    static uint8_t apart[FRAMES * N];
    sgrand_code *code = code_of("nr-ul:64,46");
    uint64_t seed = 17;
    for (size_t frame = 0; frame < FRAMES; frame++) {
        float llrs[N];
        random_frame(&seed, code, 2.5, NOISY, llrs);
        for (size_t i = 0; i < N; i++) {
            frames[frame * N + i] = (int8_t)(2 * llrs[i]);
        }
    }
    sgrand_decoder *decoder = decoder_of(code, (sgrand_options){0});
    uint8_t *const outputs[] = {apart, (uint8_t *)frames};
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        cr_assert_eq(sgrand_decode_batch(decoder, SGRAND_INPUT_I8, frames, FRAMES, outputs[i], NULL,
                                         NULL, NULL),
                     SGRAND_OK);
    }
    cr_assert_arr_eq(frames, apart, sizeof apart);
    sgrand_decoder_free(decoder);
    sgrand_code_free(code);
}

Test(batches, of_other_types)
{
    try_everywhere((struct mode){SGRAND_INPUT_I8, {0}}, 0.7, 3);
    try_everywhere((struct mode){SGRAND_INPUT_I8, {.positive_is_one = 1}}, 0.7, 4);
    try_everywhere((struct mode){SGRAND_INPUT_I16, {0}}, 0.7, 5);
    try_everywhere((struct mode){SGRAND_INPUT_F64, {0}}, 0.7, 6);
}

Test(batches, under_a_budget)
{
    try_everywhere((struct mode){SGRAND_INPUT_F32, {.max_queries = 20}}, 0.5, 7);
    try_everywhere((struct mode){SGRAND_INPUT_F32, {.max_queries = 1500}}, 0.5, 8);
    try_everywhere((struct mode){SGRAND_INPUT_I8, {.max_queries = 300}}, 0.5, 9);
}

Test(batches, with_the_confidence)
{
    try_everywhere((struct mode){SGRAND_INPUT_F32, {.confidence = 1}}, 0.7, 10);
}

Test(batches, of_hard_bits)
{
    try_everywhere((struct mode){SGRAND_INPUT_BITS, {0}}, 0.4, 11);
    try_everywhere((struct mode){SGRAND_INPUT_BITS, {.max_queries = 1000}}, 0.4, 12);
}

Test(batches, of_symbols)
{
    try_everywhere((struct mode){SGRAND_INPUT_F32, {.symbol_bits = 4}}, 0.4, 13);
}

Test(batches, under_sweep)
{
    const sgrand_options options = {.strategy = SGRAND_STRATEGY_SWEEP, .max_queries = 2000};
    try_everywhere((struct mode){SGRAND_INPUT_F32, options}, 0.4, 14);
}

/* A chunk's packed messages are made together, and copied with some overlap. */
Test(batches, give_the_packed_messages_that_were_sent_and_no_more)
{
    enum { FRAMES = 530, LONGEST = 256, GUARD = 0xA5 };
    static const char *const specs[] = {
        "nr-ul:128,105", "nr-ul:64,46",         "nr-dl:200,140,4660", "nr-ul:256,220",
        "random:20,1",   "ebch:64,57",          "bch:255,231",        "random:100,64",
        "nr-ul:100,60",  "nr-dl:108,60,0x4601", "nr-ul:40,12",        "rm:4,7",
        "nr-ul:65,50"};
    static float llrs[FRAMES * LONGEST];
    static uint8_t sent[FRAMES * LONGEST / 8];
    static uint8_t got[sizeof sent];
    uint64_t seed = 17;
    for (size_t i = 0; i < COUNT_OF(specs); i++) {
        sgrand_code *code = code_of(specs[i]);
        const size_t n = sgrand_code_n(code);
        const size_t k = sgrand_code_k(code);
        const size_t size = (k + 7) / 8;
        cr_assert(n > 0 && n <= LONGEST);
        memset(sent, GUARD, sizeof sent);
        memset(sent, 0, FRAMES * size);
        for (size_t frame = 0; frame < FRAMES; frame++) {
            uint8_t message[LONGEST];
            uint8_t codeword[LONGEST];
            for (size_t bit = 0; bit < k; bit++) {
                message[bit] = random_bits(&seed) & 1;
                sent[frame * size + bit / 8] |= (uint8_t)(message[bit] << (7 - bit % 8));
            }
            sgrand_encode(code, message, codeword);
            for (size_t bit = 0; bit < n; bit++) {
                llrs[frame * n + bit] = codeword[bit] ? -4.0F : 4.0F;
            }
            llrs[frame * n + random_below(&seed, n)] *= -0.125F;
        }
        sgrand_decoder *decoder = decoder_of(code, (sgrand_options){.packed_output = 1});
        memset(got, GUARD, sizeof got);
        cr_assert_eq(
            sgrand_decode_batch(decoder, SGRAND_INPUT_F32, llrs, FRAMES, NULL, got, NULL, NULL),
            SGRAND_OK);
        cr_assert(!memcmp(got, sent, sizeof got), "%s", specs[i]);
        sgrand_decoder_free(decoder);
        sgrand_code_free(code);
    }
}

/* Adding such weights rounds, so the last bit of a sum depends on its order. A batch must still
 * give the bytes of single calls, whichever way each takes to the codeword. */
Test(batches, agree_on_weights_that_span_more_than_a_double)
{
    enum { N = 64, FRAMES = 2000, TINY_BITS = 8 };
    static float llrs[FRAMES][N];
    static sgrand_result results[FRAMES];
    uint64_t seed = 18;
    for (size_t frame = 0; frame < FRAMES; frame++) {
        const double tiny = frame % 4 ? 1 : 1e-10; /* the lanes give up if they solve few frames */
        for (size_t bit = 0; bit < N; bit++) {
            llrs[frame][bit] = (float)(3 + 10 * random_uniform(&seed));
        }
        for (size_t i = 0; i < TINY_BITS; i++) {
            llrs[frame][random_below(&seed, N)] = (float)((random_uniform(&seed) - 0.7) * tiny);
        }
        llrs[frame][random_below(&seed, N)] = (float)(-1 - random_uniform(&seed));
    }
    sgrand_code *code = code_of("nr-ul:64,46");
    sgrand_decoder *decoder = decoder_of(code, (sgrand_options){0});
    cr_assert_eq(
        sgrand_decode_batch(decoder, SGRAND_INPUT_F32, llrs, FRAMES, NULL, NULL, results, NULL),
        SGRAND_OK);
    for (size_t frame = 0; frame < FRAMES; frame++) {
        sgrand_result alone;
        cr_assert_eq(sgrand_decode(decoder, llrs[frame], NULL, NULL, &alone), SGRAND_STATUS_ML);
        cr_assert(alone.weight == results[frame].weight && alone.work == results[frame].work,
                  "frame %zu", frame);
    }
    sgrand_decoder_free(decoder);
    sgrand_code_free(code);
}

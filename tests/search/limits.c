/* Budgets on noise, work limits and memory. */
#include "cases.h"
#include "decoder/decoder.h"

static void pure_noise(uint64_t *seed, float *llrs, size_t n, bool coarse)
{
    for (size_t i = 0; i < n; i++) {
        llrs[i] = (float)(coarse ? round(3 * random_normal(seed)) : random_normal(seed));
    }
}

static double accepted_share(const char *spec, double rate, int frames, bool coarse)
{
    sgrand_code *code = code_of(spec);
    sgrand_options options;
    sgrand_options_init(&options);
    options.false_accept_rate = rate;
    sgrand_decoder *decoder = decoder_of(code, options);
    uint64_t seed = 1;
    int accepted = 0;
    for (int frame = 0; frame < frames; frame++) {
        float llrs[MAX_BITS];
        pure_noise(&seed, llrs, sgrand_code_n(code), coarse);
        const sgrand_status status = sgrand_decode(decoder, llrs, NULL, NULL, NULL);
        cr_assert(status == SGRAND_STATUS_ML || status == SGRAND_STATUS_ERASED);
        accepted += status == SGRAND_STATUS_ML;
    }
    sgrand_decoder_free(decoder);
    sgrand_code_free(code);
    return (double)accepted / frames;
}

Test(limits, noise_is_accepted_as_often_as_asked)
{
    const struct {
        const char *spec;
        double rate;
    } cases[] = {{"crc:0x1FFF409,112", 1e-2},    {"crc:0x1FFF409,112", 1e-3},
                 {"crc:0x1FFF409,112", 1e-4},    {"crc:CRC-16/XMODEM,96", 1e-1},
                 {"crc:CRC-16/XMODEM,96", 1e-2}, {"crc:CRC-16/XMODEM,96", 1e-3}};
    const bool at_length = getenv("SGRAND_LONG_CHECK");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (!at_length && cases[i].rate < 1e-2) {
            continue;
        }
        const int frames = at_length ? 1000000 : 6000;
        const double share = accepted_share(cases[i].spec, cases[i].rate, frames, false);
        if (at_length) {
            printf("%s: asked %g, accepted %g\n", cases[i].spec, cases[i].rate, share);
        }
        /* A few of the budget's patterns share a syndrome, which lowers the rate a little. */
        const double margin = 4 * sqrt(cases[i].rate / frames);
        cr_assert(share < cases[i].rate + margin && share > 0.85 * cases[i].rate - margin,
                  "%s: %g for %g", cases[i].spec, share, cases[i].rate);
    }
}

Test(limits, ties_and_erasures_do_not_raise_the_false_accept_rate)
{
    cr_assert_lt(accepted_share("crc:CRC-16/XMODEM,96", 0.02, 5000, true), 0.025);
}

Test(limits, the_work_limit_is_kept_and_the_best_codeword_returned)
{
    sgrand_code *code = code_of("random:256,192");
    uint64_t seed = 2;
    for (uint64_t limit = 1; limit < 200000; limit = 3 * limit + 1) {
        for (size_t s = 0; s < STRATEGIES; s++) {
            float llrs[MAX_BITS];
            pure_noise(&seed, llrs, 256, false);
            sgrand_options options = options_for(strategies[s]);
            options.work_limit = limit;
            options.confidence = 1;
            const sgrand_result result = decode_once(code, options, llrs).result;
            cr_assert_eq(result.status, SGRAND_STATUS_UNPROVEN);
            cr_assert_eq(result.has_codeword, strategies[s] == SGRAND_STRATEGY_SOLVE);
            cr_assert_gt(result.work + 2100, limit);
        }
    }
    sgrand_code_free(code);
}

/* Far from every codeword, with weights that tie, nearly tie or are erased. */
Test(limits, a_budget_erases_garbage_whatever_its_ties)
{
    sgrand_code *code = code_of("random:200,136");
    uint64_t seed = 3;
    for (int trial = 0; trial < 60; trial++) {
        float llrs[MAX_BITS];
        pure_noise(&seed, llrs, 200, trial % 5 == 0);
        for (size_t i = 0; i < 200 && trial % 5; i++) {
            const float sizes[] = {1, 12 + fabsf(llrs[i]), i % 5 ? 1 : 0, i < 8 ? 1 : 1e30F};
            llrs[i] = copysignf(sizes[trial % 5 - 1], llrs[i]);
        }
        for (size_t s = 0; s < STRATEGIES; s++) {
            sgrand_options options;
            sgrand_options_init(&options);
            options.strategy = strategies[s];
            options.max_queries = 1 + random_below(&seed, trial % 2 ? 300 : 40000);
            const sgrand_result result = decode_once(code, options, llrs).result;
            cr_assert(result.status == SGRAND_STATUS_ERASED &&
                          result.queries == options.max_queries,
                      "trial %d, strategy %zu", trial, s);
            cr_assert(strategies[s] != SGRAND_STRATEGY_HEAP || result.work == result.queries);
        }
    }
    sgrand_code_free(code);
}

static size_t memory_for(const char *spec, sgrand_strategy strategy, uint64_t budget)
{
    sgrand_code *code = code_of(spec);
    sgrand_options options;
    sgrand_options_init(&options);
    options.strategy = strategy;
    options.max_queries = budget;
    options.count_queries = options.confidence = 1;
    sgrand_decoder *decoder = decoder_of(code, options);
    const size_t bytes = sgrand_decoder_memory(decoder);
    sgrand_decoder_free(decoder);
    sgrand_code_free(code);
    return bytes;
}

Test(limits, memory_is_as_promised)
{
    for (size_t s = 0; s < STRATEGIES; s++) {
        cr_assert_leq(memory_for("random:128,64", strategies[s], 1000000), 32 * 1000000);
        cr_assert_leq(memory_for("random:128,64", strategies[s], 20000) -
                          memory_for("random:128,64", strategies[s], 1000),
                      32 * 19000);
    }
    cr_assert_leq(memory_for("random:1024,960", SGRAND_STRATEGY_SOLVE, 0), 256 * 1024);
    cr_assert_leq(memory_for("random:1024,960", SGRAND_STRATEGY_SWEEP, 0), 384 * 1024);
}

Test(limits, the_longest_code_decodes)
{
    static float llrs[SGRAND_MAX_N];
    static uint8_t codeword[SGRAND_MAX_N];
    static const uint8_t zeros[SGRAND_MAX_N];
    sgrand_code *code = code_of("random:16384,16320");
    uint64_t seed = 4;
    for (size_t i = 0; i < SGRAND_MAX_N; i++) {
        llrs[i] = (float)(2 + 10 * random_uniform(&seed));
    }
    llrs[0] = -0.5F;
    llrs[9000] = -0.25F;
    llrs[SGRAND_MAX_N - 1] = -3;
    for (size_t s = 0; s < STRATEGIES; s++) {
        sgrand_decoder *decoder = decoder_of(code, options_for(strategies[s]));
        sgrand_result result;
        cr_assert_eq(sgrand_decode(decoder, llrs, codeword, NULL, &result), SGRAND_STATUS_ML);
        cr_assert(result.weight == 3.75 && memcmp(codeword, zeros, sizeof zeros) == 0);
        sgrand_decoder_free(decoder);
    }
    sgrand_code_free(code);
}

/* No guess at the least reliable bits can tell these apart. With 64 random checks, no codeword but
 * the one sent is within two flips. */
Test(limits, a_long_frame_of_nearly_equal_weights_decodes)
{
    enum { N = 4096 };
    static float llrs[N];
    static uint8_t codeword[N];
    static const uint8_t zeros[N];
    sgrand_code *code = code_of("random:4096,4032");
    sgrand_decoder *decoder = decoder_of(code, options_for(SGRAND_STRATEGY_SOLVE));
    uint64_t seed = 5;
    for (int spread_bits = 2; spread_bits < 24; spread_bits += 3) {
        for (size_t i = 0; i < N; i++) {
            llrs[i] = (float)(1 + ldexp(random_uniform(&seed), -spread_bits));
        }
        double weight = 0;
        for (size_t part = 0; part < 2; part++) {
            float *error = llrs + part * N / 2 + random_bits(&seed) % (N / 2);
            weight += *error;
            *error = -*error;
        }
        sgrand_result result;
        cr_assert_eq(sgrand_decode(decoder, llrs, codeword, NULL, &result), SGRAND_STATUS_ML);
        cr_assert(result.weight == weight && memcmp(codeword, zeros, sizeof zeros) == 0);
    }
    sgrand_decoder_free(decoder);
    sgrand_code_free(code);
}

/* Checks that Gaussian noise gets the whole of solve's limit, and gives the share of it that the
 * same signs get with weights from 1 to 1 + `spread`, after the first `known` bits. */
static double share_of_flat_frame(const char *spec, uint64_t limit, size_t known, double spread)
{
    static float llrs[1024];
    sgrand_code *code = code_of(spec);
    const size_t n = sgrand_code_n(code);
    sgrand_options options = options_for(SGRAND_STRATEGY_SOLVE);
    options.work_limit = limit;
    sgrand_decoder *decoder = decoder_of(code, options);
    uint64_t seed = 6;
    sgrand_result result;
    pure_noise(&seed, llrs, n, false);
    cr_assert_eq(sgrand_decode(decoder, llrs, NULL, NULL, &result), SGRAND_STATUS_UNPROVEN);
    cr_assert_gt(result.work, limit - n);
    for (size_t i = 0; i < n; i++) {
        const float weight = (float)(1 + spread * random_uniform(&seed));
        llrs[i] = copysignf(i < known ? INFINITY : weight, llrs[i]);
    }
    cr_assert_eq(sgrand_decode(decoder, llrs, NULL, NULL, &result), SGRAND_STATUS_UNPROVEN);
    cr_assert(result.has_codeword);
    sgrand_decoder_free(decoder);
    sgrand_code_free(code);
    return (double)result.work / (double)limit;
}

/* Their patterns take several times as long as those of Gaussian noise. */
Test(limits, nearly_equal_weights_are_stopped_well_before_the_limit)
{
    const double share = share_of_flat_frame("crc:CRC-64/XZ,1024", 4000000, 0, 0.01);
    cr_assert(share > 0.25 && share < 0.75, "%g", share);
}

/* Known bits leave few columns, whose runs are short and slow. The time that a search needs to
 * start must not cover a low limit's worth of those. */
Test(limits, short_runs_are_stopped_before_a_low_limit)
{
    const double share = share_of_flat_frame("random:96,48", 30000, 28, 0);
    cr_assert(share < 0.75, "%g", share);
}

/* The time to sort such a frame is more than these limits allow. */
Test(limits, the_sweep_finds_the_lightest_single_error_of_a_flat_frame_without_a_sort)
{
    enum { N = 4096, PERIOD = 127 }; /* the CRC's columns repeat */
    static float llrs[N];
    static uint8_t codeword[N];
    sgrand_code *code = code_of("crc:0x83,4096");
    sgrand_options options = options_for(SGRAND_STRATEGY_SWEEP);
    options.work_limit = 4 * (uint64_t)N;
    sgrand_decoder *decoder = decoder_of(code, options);
    uint64_t seed = 7;
    for (int trial = 0; trial < 100; trial++) {
        for (size_t i = 0; i < N; i++) {
            llrs[i] = (float)(1 + (trial % 4) * 0.01 * random_uniform(&seed));
        }
        const size_t error = random_below(&seed, N);
        size_t lightest = error % PERIOD;
        for (size_t i = lightest; i < N; i += PERIOD) {
            lightest = llrs[i] < llrs[lightest] ? i : lightest;
        }
        const double weight = llrs[lightest];
        llrs[error] = -llrs[error];
        sgrand_result result;
        cr_assert_eq(sgrand_decode(decoder, llrs, codeword, NULL, &result), SGRAND_STATUS_ML);
        cr_assert(result.flips == 1 && weights_tie(result.weight, weight), "trial %d", trial);
        cr_assert(!sgrand_syndrome(code, codeword) && result.work <= options.work_limit);
    }
    sgrand_decoder_free(decoder);
    sgrand_code_free(code);
}

Test(limits, the_sweep_neither_sorts_nor_eliminates_beyond_its_limit)
{
    enum { N = 1024 };
    float llrs[N];
    uint8_t bits[N];
    sgrand_code *code = code_of("random:1024,896");
    uint64_t seed = 8;
    for (size_t i = 0; i < N; i++) {
        bits[i] = random_bits(&seed) & 1;
        llrs[i] = (float)((1 - 2 * bits[i]) * (1 + 0.01 * random_uniform(&seed)));
    }
    for (int ample = 0; ample < 2; ample++) {
        sgrand_options options = options_for(SGRAND_STRATEGY_SWEEP);
        options.work_limit = ample ? 10000000 : 10000;
        sgrand_decoder *decoder = decoder_of(code, options);
        sgrand_result result;
        cr_assert_eq(sgrand_decode(decoder, llrs, NULL, NULL, &result), SGRAND_STATUS_UNPROVEN);
        cr_assert_eq(decoder->frame.order.count == N, ample);
        sgrand_decode_batch(decoder, SGRAND_INPUT_BITS, bits, 1, NULL, NULL, &result, NULL);
        cr_assert(result.status == SGRAND_STATUS_UNPROVEN &&
                  result.has_codeword == (unsigned)ample);
        sgrand_decoder_free(decoder);
    }
    sgrand_code_free(code);
}

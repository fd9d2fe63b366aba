/* Hard-decision and symbol-level decoding against brute force. */
#include "cases.h"
#include "oracle.h"

static sgrand_result decode_as(const sgrand_code *code, sgrand_options options, sgrand_input type,
                               const void *frame, uint8_t *codeword)
{
    sgrand_decoder *decoder = decoder_of(code, options);
    sgrand_result result;
    cr_assert_eq(sgrand_decode_batch(decoder, type, frame, 1, codeword, NULL, &result, NULL),
                 SGRAND_OK);
    cr_assert(!result.has_codeword || sgrand_syndrome(code, codeword) == 0);
    sgrand_decoder_free(decoder);
    return result;
}

static void random_hard_frame(uint64_t *seed, size_t n, uint8_t *bits, float *llrs)
{
    random_word(seed, bits, n);
    for (size_t i = 0; i < n; i++) {
        llrs[i] = bits[i] ? -1 : 1;
    }
}

Test(hard, matches_a_trellis_and_keeps_the_budget)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 400; trial++) {
        const size_t r = 1 + (size_t)trial % 12;
        const size_t n = r + 1 + random_below(&seed, trial % 2 ? 13 - r : 60);
        sgrand_code *code = random_code(&seed, n, r, trial % 5 == 0);
        uint8_t bits[MAX_BITS];
        uint8_t codeword[MAX_BITS];
        float llrs[MAX_BITS];
        random_hard_frame(&seed, n, bits, llrs);
        sgrand_options options = options_for(strategies[trial / 12 % STRATEGIES]);
        const sgrand_result result = decode_as(code, options, SGRAND_INPUT_BITS, bits, codeword);
        cr_assert(result.status == SGRAND_STATUS_ML && result.weight == trellis_weight(code, llrs));
        cr_assert(result.flips == result.weight && weight_of(codeword, llrs, n) == result.weight);
        if (n <= MAX_BRUTE_BITS) {
            uint64_t places[2];
            brute_force_places(llrs, n, result.weight, places);
            cr_assert(result.queries >= places[0] && result.queries <= places[1], "trial %d",
                      trial);
        }
        options.max_queries = result.queries;
        cr_assert_eq(decode_as(code, options, SGRAND_INPUT_BITS, bits, codeword).status,
                     SGRAND_STATUS_ML);
        cr_assert(!--options.max_queries ||
                  decode_as(code, options, SGRAND_INPUT_BITS, bits, codeword).status ==
                      SGRAND_STATUS_ERASED);
        sgrand_code_free(code);
    }
}

Test(hard, even_codes_match_a_trellis)
{
    const char *const specs[] = {"golay:24", "ebch:32,21", "crc:0x180F,24", "rm:2,4"};
    uint64_t seed = 4;
    for (size_t c = 0; c < COUNT_OF(specs); c++) {
        sgrand_code *code = code_of(specs[c]);
        for (int trial = 0; trial < 100; trial++) {
            uint8_t bits[MAX_BITS];
            uint8_t codeword[MAX_BITS];
            float llrs[MAX_BITS];
            random_hard_frame(&seed, sgrand_code_n(code), bits, llrs);
            const sgrand_options options = options_for(SGRAND_STRATEGY_AUTO);
            cr_assert_eq(decode_as(code, options, SGRAND_INPUT_BITS, bits, codeword).weight,
                         trellis_weight(code, llrs));
        }
        sgrand_code_free(code);
    }
}

/* The Golay code is perfect: its 2048 patterns of up to three bits are each one word's correction.
 */
Test(hard, each_place_is_taken_once)
{
    sgrand_code *code = code_of("golay:23");
    sgrand_decoder *decoder = decoder_of(code, options_for(SGRAND_STRATEGY_AUTO));
    bool taken[2048] = {false};
    for (size_t parity = 0; parity < 2048; parity++) {
        uint8_t bits[23] = {0};
        for (size_t i = 0; i < 11; i++) {
            bits[12 + i] = parity >> i & 1;
        }
        sgrand_result result;
        sgrand_decode_batch(decoder, SGRAND_INPUT_BITS, bits, 1, NULL, NULL, &result, NULL);
        cr_assert(result.flips <= 3 && result.queries - 1 < 2048 && !taken[result.queries - 1]);
        taken[result.queries - 1] = true;
    }
    sgrand_decoder_free(decoder);
    sgrand_code_free(code);
}

/* The log-likelihood that a word loses against the best value of each symbol. */
static double symbol_weight(const uint8_t *word, const float *rows, size_t n, size_t m)
{
    double weight = 0;
    for (size_t start = 0; start < n; start += m, rows += (size_t)1 << m) {
        size_t value = 0;
        double best = -INFINITY;
        for (size_t i = 0; i < m; i++) {
            value = 2 * value + word[start + i];
        }
        for (size_t other = 0; other < (size_t)1 << m; other++) {
            best = rows[other] > best ? rows[other] : best;
        }
        weight += isinf(rows[value]) ? INFINITY : best - rows[value];
    }
    return weight;
}

Test(symbols, winners_counts_lists_and_confidence_match_brute_force)
{
    enum { LIST = 5 };
    static double weights[1 << MAX_BRUTE_BITS];
    uint64_t seed = 2;
    for (int trial = 0; trial < 240; trial++) {
        const size_t m = 1 + (size_t)trial % 8;
        const size_t n = m * (12 / m);
        sgrand_code *code = random_code(&seed, n, 1 + random_below(&seed, n - 1), trial % 7 == 0);
        float rows[256];
        for (size_t i = 0; i < n / m << m; i++) {
            rows[i] = (float)(trial % 3 ? 3 * random_normal(&seed) : round(random_normal(&seed)));
            rows[i] = trial % 5 == 0 && random_below(&seed, 4) == 0 ? -INFINITY : rows[i];
        }
        uint8_t words[LIST * MAX_BITS];
        for (size_t index = 0; index < (size_t)1 << sgrand_code_k(code); index++) {
            codeword_number(code, index, words);
            weights[index] = symbol_weight(words, rows, n, m);
        }
        const size_t count = sort_weights(weights, (size_t)1 << sgrand_code_k(code));
        uint64_t places[2] = {1, 0};
        for (size_t word = 0; word < (size_t)1 << n && count; word++) {
            for (size_t i = 0; i < n; i++) {
                words[i] = word >> i & 1;
            }
            const double weight = symbol_weight(words, rows, n, m);
            places[0] += weight < weights[0] && !weights_tie(weight, weights[0]);
            places[1] += weight < weights[0] || weights_tie(weight, weights[0]);
        }

        sgrand_options options = options_for(strategies[trial % STRATEGIES]);
        options.symbol_bits = (uint32_t)m;
        options.list_size = LIST;
        options.confidence = 1;
        options.work_limit = 1 << 16;
        sgrand_decoder *decoder = decoder_of(code, options);
        sgrand_result result;
        double listed[LIST];
        sgrand_decode_list(decoder, SGRAND_INPUT_F32, rows, words, NULL, listed, &result, NULL);
        sgrand_decoder_free(decoder);
        cr_assert_eq(result.status, count ? SGRAND_STATUS_ML : SGRAND_STATUS_ERASED, "trial %d",
                     trial);
        cr_assert_eq(result.list_count, count < LIST ? count : LIST);
        double odds = 0;
        for (size_t i = 0; i < count; i++) {
            odds += exp(weights[0] - weights[i]);
            cr_assert(i >= LIST ||
                      (weights_tie(listed[i], weights[i]) &&
                       !sgrand_syndrome(code, words + i * n) &&
                       weights_tie(symbol_weight(words + i * n, rows, n, m), weights[i])));
        }
        if (count) {
            cr_assert(result.queries >= places[0] && result.queries <= places[1], "trial %d",
                      trial);
            cr_assert_float_eq(result.confidence, 1 / odds, 0.03, "trial %d", trial);
            options.max_queries = result.queries;
            cr_assert_eq(decode_as(code, options, SGRAND_INPUT_F32, rows, words).status,
                         SGRAND_STATUS_ML);
            cr_assert(!--options.max_queries ||
                      decode_as(code, options, SGRAND_INPUT_F32, rows, words).status ==
                          SGRAND_STATUS_ERASED);
        }
        sgrand_code_free(code);
    }
}

/* Independent bits, given as symbols, are the same problem. */
Test(symbols, of_independent_bits_decode_as_the_bits_do)
{
    enum { N = 64, M = 4 };
    sgrand_code *code = code_of("nr-ul:64,46");
    uint64_t seed = 3;
    for (int trial = 0; trial < 60; trial++) {
        float llrs[N];
        double rows[N / M << M] = {0};
        random_frame(&seed, code, 3.5, NOISY, llrs);
        for (size_t i = 0; i < COUNT_OF(rows); i++) {
            for (size_t bit = 0; bit < M; bit++) {
                rows[i] -= i >> (M - 1 - bit) & 1 ? llrs[(i >> M) * M + bit] : 0;
            }
        }
        sgrand_options options = options_for(SGRAND_STRATEGY_AUTO);
        const struct decoded expected = decode_once(code, options, llrs);
        options.symbol_bits = M;
        options.work_limit = 1 << 21;
        uint8_t codeword[N];
        const sgrand_result result = decode_as(code, options, SGRAND_INPUT_F64, rows, codeword);
        cr_assert_arr_eq(codeword, expected.codeword, N);
        cr_assert_eq(result.flips, expected.result.flips);
        cr_assert_float_eq((double)result.queries, (double)expected.result.queries,
                           1e-4 * (double)result.queries);
    }
    sgrand_code_free(code);
}

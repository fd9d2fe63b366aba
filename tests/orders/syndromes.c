/* Syndromes against all the errors that give them: any one of those, plus each codeword. */
#include "inputs.h"

enum { MAX_ROWS = 170, COUNT = 550 }; /* more than a chunk */

struct problem {
    size_t n, rows;
    uint8_t h[MAX_ROWS * MAX_N];
    sgrand_code *code, *linear;
    uint8_t true_errors[COUNT * MAX_N], syndromes[COUNT * MAX_ROWS];
    double llrs[COUNT * MAX_N], priors[COUNT * MAX_N];
};

static void multiply(const struct problem *problem, const uint8_t *word, uint8_t *syndrome)
{
    for (size_t row = 0; row < problem->rows; row++) {
        syndrome[row] = 0;
        for (size_t j = 0; j < problem->n; j++) {
            syndrome[row] ^= problem->h[row * problem->n + j] & word[j];
        }
    }
}

/* A SPEC's checks with a random target. With redundancy, the first row is zero, and every fifth
 * after it a sum of earlier ones. */
static void make_code(struct problem *problem, const char *spec, bool redundant, uint64_t *seed)
{
    static uint8_t checks[MAX_ROWS * MAX_N];
    problem->linear = code_of(spec);
    const size_t n = problem->n = sgrand_code_n(problem->linear);
    sgrand_code_parity_checks(problem->linear, checks, NULL);
    problem->rows = 0;
    for (size_t used = 0; used < n - sgrand_code_k(problem->linear); problem->rows++) {
        uint8_t *row = problem->h + problem->rows * n;
        const bool is_sum = redundant && problem->rows % 5 == 0;
        memset(row, 0, n);
        for (size_t i = 0; i < (is_sum ? used : 1); i++) {
            const uint8_t *term = checks + n * (is_sum ? random_below(seed, used) : used++);
            for (size_t j = 0; j < n; j++) {
                row[j] ^= term[j];
            }
        }
    }
    uint8_t word[MAX_N];
    uint8_t target[MAX_ROWS];
    uint8_t kept_target[MAX_ROWS];
    random_word(seed, word, n);
    multiply(problem, word, target);
    cr_assert_eq(
        sgrand_code_from_parity_checks(&problem->code, problem->h, problem->rows, n, target, NULL),
        SGRAND_OK);
    cr_assert_eq(sgrand_code_given_rows(problem->code), problem->rows);
    sgrand_code_given_checks(problem->code, checks, kept_target);
    cr_assert_eq(memcmp(checks, problem->h, problem->rows * n), 0);
    cr_assert_eq(memcmp(kept_target, target, problem->rows), 0);
}

struct trial {
    const char *spec;
    sgrand_options options;
    sgrand_input type;
    bool redundant, shared;
    size_t count;
};

/* About two bits of each error go against their priors. */
static void make_syndromes(struct problem *problem, const struct trial *trial, uint64_t *seed)
{
    const size_t n = problem->n;
    const bool hard = trial->type == SGRAND_INPUT_BITS;
    for (size_t i = 0; i < trial->count * n; i++) {
        problem->llrs[i] = hard ? 1 : 4 + 3 * random_normal(seed);
    }
    for (size_t i = 0; i < trial->count && !hard; i++) {
        roughen(seed, i + random_below(seed, 4), problem->llrs + i * n, n);
    }
    memset(problem->priors, 0, sizeof problem->priors);
    if (!hard) {
        store_as(trial->type, problem->llrs, trial->count * n, problem->priors);
    }
    for (size_t i = 0; i < trial->count; i++) {
        const double *llrs = problem->llrs + (trial->shared ? 0 : i * n);
        for (size_t j = 0; j < n; j++) {
            const bool against = isfinite(llrs[j]) && random_below(seed, n) < 2;
            problem->true_errors[i * n + j] = (llrs[j] < 0) ^ against;
        }
        multiply(problem, problem->true_errors + i * n, problem->syndromes + i * problem->rows);
    }
}

static void check_error(const struct problem *problem, const uint8_t *codebook, size_t index,
                        const double *llrs, const uint8_t *error, const sgrand_result *result)
{
    const size_t n = problem->n;
    double least = INFINITY;
    for (size_t i = 0; i >> sgrand_code_k(problem->code) == 0; i++) {
        uint8_t rival[MAX_N];
        for (size_t j = 0; j < n; j++) {
            rival[j] = problem->true_errors[index * n + j] ^ codebook[i * n + j];
        }
        least = fmin(least, weight_of(rival, llrs, n));
    }
    uint8_t syndrome[MAX_ROWS];
    multiply(problem, error, syndrome);
    cr_assert_eq(result->status, SGRAND_STATUS_ML);
    cr_assert_eq(memcmp(syndrome, problem->syndromes + index * problem->rows, problem->rows), 0);
    cr_assert(is_near(weight_of(error, llrs, n), least) && is_near(result->weight, least));
}

/* The second syndrome is no bits, and the third contradicts a redundant row if there is one. */
static void check_trial(struct trial trial, uint64_t seed)
{
    static struct problem problem;
    static uint8_t errors[COUNT * MAX_N];
    static sgrand_result results[COUNT];
    make_code(&problem, trial.spec, trial.redundant, &seed);
    make_syndromes(&problem, &trial, &seed);
    const size_t n = problem.n;
    problem.syndromes[problem.rows + random_below(&seed, problem.rows)] = 2;
    problem.syndromes[2 * problem.rows + 5] ^= trial.redundant;
    uint8_t *codebook = codebook_of(problem.linear);
    trial.options.near_ml = SGRAND_NEAR_ML_OFF;
    sgrand_decoder *decoder = decoder_for(problem.code, trial.options);
    cr_assert_eq(sgrand_decode_syndromes(decoder, trial.type, problem.priors,
                                         trial.shared ? 1 : trial.count, problem.syndromes,
                                         trial.count, errors, results, NULL),
                 SGRAND_OK);
    for (size_t i = 0; i < trial.count; i++) {
        if (i == 1 || (i == 2 && trial.redundant)) {
            cr_assert_eq(results[i].status, i == 1 ? SGRAND_STATUS_INVALID : SGRAND_STATUS_ERASED);
            cr_assert(!results[i].has_codeword && !memchr(errors + i * n, 1, n));
        } else {
            check_error(&problem, codebook, i, problem.llrs + (trial.shared ? 0 : i * n),
                        errors + i * n, &results[i]);
        }
    }
    /* The decoder has its own target again. */
    sgrand_encode(problem.code, codebook, errors);
    sgrand_decode_batch(decoder, SGRAND_INPUT_BITS, errors, 1, NULL, NULL, results, NULL);
    cr_assert(results[0].has_codeword && !results[0].flips);
    sgrand_decoder_free(decoder);
    free(codebook);
    sgrand_code_free(problem.code);
    sgrand_code_free(problem.linear);
}

Test(syndromes, equal_brute_force)
{
    const char *specs[] = {"bch:15,5", "random:20,6", "bch:31,6", "random:58,4", "random:72,4"};
    for (size_t i = 0; i < 20 * COUNT_OF(specs); i++) {
        const size_t code = i / 20;
        check_trial((struct trial){.spec = specs[code],
                                   .options.count_queries = code < 3 && i % 3 == 0,
                                   .type = (sgrand_input)(i % 5),
                                   .redundant = i & 1,
                                   .shared = i & 2,
                                   .count = code == 2 ? COUNT : 40},
                    i);
    }
    check_trial((struct trial){.spec = "random:136,3", .redundant = true, .count = 20}, 1);
    for (int strategy = SGRAND_STRATEGY_HEAP; strategy < SGRAND_STRATEGY_SOLVE; strategy++) {
        check_trial(
            (struct trial){.spec = "random:20,6", .options.strategy = strategy, .count = 40}, 2);
    }
}

static void expect_alike(const sgrand_result *result, const sgrand_result *expected)
{
    cr_assert(result->status == expected->status && result->queries == expected->queries &&
              result->flips == expected->flips);
    cr_assert(!result->has_codeword || is_near(result->weight, expected->weight));
    cr_assert(isnan(expected->confidence) || is_near(result->confidence, expected->confidence));
}

Test(syndromes, decode_as_the_code_with_that_target_does)
{
    enum { N = 64, R = 18, FEW = 230 };
    const sgrand_options settings[] = {{.max_queries = 200, .confidence = 1},
                                       {.max_queries = 200, .positive_is_one = 1},
                                       {.count_queries = 1, .packed_output = 1},
                                       {.order = SGRAND_ORDER_ORBGRAND}};
    sgrand_code *code = code_of("nr-ul:64,46");
    uint8_t h[R * N];
    sgrand_code_parity_checks(code, h, NULL);
    uint64_t seed = 1;
    float priors[FEW * N];
    uint8_t syndromes[FEW * R];
    for (size_t i = 0; i < FEW; i++) {
        uint8_t word[N];
        random_word(&seed, word, N);
        random_llrs(&seed, word, N, N - R, 3, priors + i * N);
        sgrand_syndrome_bits(code, word, syndromes + i * R);
    }
    priors[(size_t)7 * N] = priors[(size_t)200 * N] = NAN; /* early and late in a chunk */
    for (size_t s = 0; s < COUNT_OF(settings); s++) {
        const size_t size = settings[s].packed_output ? N / 8 : N;
        uint8_t errors[FEW * N];
        sgrand_result results[FEW];
        sgrand_decoder *decoder = decoder_for(code, settings[s]);
        sgrand_decode_syndromes(decoder, SGRAND_INPUT_F32, priors, FEW, syndromes, FEW, errors,
                                results, NULL);
        sgrand_decoder_free(decoder);
        for (size_t i = 0; i < FEW; i++) {
            sgrand_code *coset;
            sgrand_code_from_parity_checks(&coset, h, R, N, syndromes + i * R, NULL);
            decoder = decoder_for(coset, settings[s]);
            uint8_t word[N];
            sgrand_result expected;
            sgrand_decode(decoder, priors + i * N, word, NULL, &expected);
            cr_assert_eq(memcmp(word, errors + i * size, size), 0);
            expect_alike(&results[i], &expected);
            sgrand_decoder_free(decoder);
            sgrand_code_free(coset);
        }
    }
    sgrand_code_free(code);
}

Test(syndromes, refuse_symbols_and_a_wrong_number_of_priors)
{
    sgrand_code *code = code_of("golay:24");
    static const uint8_t zeros[3 * 24];
    for (uint32_t symbol_bits = 0; symbol_bits < 2; symbol_bits++) {
        sgrand_decoder *decoder = decoder_for(code, (sgrand_options){.symbol_bits = symbol_bits});
        sgrand_error error;
        cr_assert_eq(sgrand_decode_syndromes(decoder, SGRAND_INPUT_I8, zeros, 2, zeros, 3, NULL,
                                             NULL, &error),
                     SGRAND_ERROR_ARGUMENT);
        cr_assert(strstr(error.message, symbol_bits ? "symbols" : "2 frames of priors"));
        sgrand_decoder_free(decoder);
    }
    sgrand_code_free(code);
}

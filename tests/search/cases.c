#include "cases.h"

#include "oracle.h"

#include <float.h>

const sgrand_strategy strategies[STRATEGIES] = {SGRAND_STRATEGY_HEAP, SGRAND_STRATEGY_SWEEP,
                                                SGRAND_STRATEGY_SOLVE};

sgrand_code *random_code(uint64_t *seed, size_t n, size_t r, bool awkward)
{
    static uint8_t h[SGRAND_MAX_R * MAX_BITS];
    uint8_t target[SGRAND_MAX_R];
    for (;;) {
        random_word(seed, h, r * n);
        random_word(seed, target, r);
        for (size_t change = 0; awkward && change < (n - r + 1) / 2; change++) {
            const size_t from = random_below(seed, n);
            const size_t to = random_below(seed, n);
            for (size_t row = 0; row < r; row++) {
                h[row * n + to] = change % 3 == 1 ? 0 : h[row * n + from];
            }
        }
        sgrand_code *code = NULL;
        if (sgrand_code_from_parity_checks(&code, h, r, n, target, NULL) == SGRAND_OK &&
            sgrand_code_k(code) == n - r) {
            return code;
        }
        sgrand_code_free(code);
    }
}

static float textured(uint64_t *seed, float llr, enum texture texture)
{
    const bool chosen = random_below(seed, 4) == 0;
    switch (texture) {
    case TIED:
        return fmaxf(fminf(roundf(llr / 2), 3), -3);
    case FLAT:
        return copysignf(0.7F, llr);
    case ERASED:
        return chosen ? copysignf(0, llr) : llr;
    case KNOWN:
        return chosen ? copysignf(INFINITY, llr) : llr;
    case OUTLIERS:
        return random_below(seed, 12) ? llr : copysignf(chosen ? FLT_MAX : 1e30F, llr);
    case TINY:
        return llr * 1e-42F;
    case LARGE:
        return fmaxf(fminf(llr * 4e37F, FLT_MAX), -FLT_MAX);
    default:
        return llr;
    }
}

void random_frame(uint64_t *seed, const sgrand_code *code, double ebn0_db, enum texture texture,
                  float *llrs)
{
    uint8_t message[MAX_BITS];
    uint8_t codeword[MAX_BITS];
    random_word(seed, message, sgrand_code_k(code));
    sgrand_encode(code, message, codeword);
    random_llrs(seed, codeword, sgrand_code_n(code), sgrand_code_k(code), ebn0_db, llrs);
    for (size_t i = 0; i < sgrand_code_n(code) && texture != NOISY; i++) {
        llrs[i] = textured(seed, llrs[i], texture);
    }
}

sgrand_options options_for(sgrand_strategy strategy)
{
    sgrand_options options;
    sgrand_options_init(&options);
    options.strategy = strategy;
    options.count_queries = 1;
    options.work_limit = strategy == SGRAND_STRATEGY_HEAP ? 1 << 18 : 1 << 24;
    return options;
}

sgrand_decoder *decoder_of(const sgrand_code *code, sgrand_options options)
{
    sgrand_decoder *decoder = NULL;
    sgrand_error error = {0};
    const sgrand_errc outcome = sgrand_decoder_create(&decoder, code, &options, &error);
    cr_assert_eq(outcome, SGRAND_OK, "%s", error.message);
    return decoder;
}

bool same_result(const sgrand_result *a, const sgrand_result *b)
{
    return memcmp((const char *)a, (const char *)b, sizeof *a) == 0;
}

bool weights_tie(double a, double b)
{
    return fabs(a - b) <= 1e-5 * fmin(a, b);
}

struct decoded decode_checked(sgrand_decoder *decoder, const sgrand_code *code, const float *llrs)
{
    const size_t n = sgrand_code_n(code);
    struct decoded out = {0};
    uint8_t message[MAX_BITS];
    sgrand_options options;
    sgrand_decoder_options(decoder, &options);
    const sgrand_status status = sgrand_decode(decoder, llrs, out.codeword, message, &out.result);
    cr_assert_eq(status, out.result.status);
    cr_assert_leq(out.result.work, options.work_limit);
    if (!out.result.has_codeword) {
        cr_assert_neq(status, SGRAND_STATUS_ML);
        cr_assert(isnan(out.result.weight));
        return out;
    }
    uint8_t encoded[MAX_BITS];
    sgrand_encode(code, message, encoded);
    cr_assert_arr_eq(encoded, out.codeword, n);
    uint32_t flips = 0;
    for (size_t i = 0; i < n; i++) {
        flips += out.codeword[i] != (llrs[i] < 0);
    }
    cr_assert_eq(flips, out.result.flips);
    const double weight = weight_of(out.codeword, llrs, n);
    cr_assert_float_eq(out.result.weight, weight, 1e-12 * weight);
    return out;
}

struct decoded decode_once(const sgrand_code *code, sgrand_options options, const float *llrs)
{
    sgrand_decoder *decoder = decoder_of(code, options);
    const struct decoded out = decode_checked(decoder, code, llrs);
    sgrand_decoder_free(decoder);
    return out;
}

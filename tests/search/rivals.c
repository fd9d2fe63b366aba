/* The early stops of a batch, on frames that are made to have a close rival. Single calls do not
 * take those stops, and are the reference. */
#include "cases.h"

enum { FRAMES = 400, LONGEST = 128 };

/* The best codeword that has a 1 in a random position. */
static void light_codeword(uint64_t *seed, sgrand_decoder *decoder, size_t n, uint8_t *codeword)
{
    float llrs[LONGEST];
    const size_t forced = random_below(seed, n);
    for (size_t i = 0; i < n; i++) {
        llrs[i] = (float)(1 + random_uniform(seed));
    }
    llrs[forced] = -INFINITY;
    cr_assert_eq(sgrand_decode(decoder, llrs, codeword, NULL, NULL), SGRAND_STATUS_ML);
}

/* An error on the support of a light codeword, whose other bits are all unreliable and so make a
 * rival. There may be a second error, on that support or anywhere. */
static void frame_with_rival(uint64_t *seed, sgrand_decoder *decoder, size_t n, float *llrs)
{
    const size_t anywhere = random_below(seed, n);
    uint8_t support[LONGEST];
    light_codeword(seed, decoder, n, support);
    for (size_t i = 0; i < n; i++) {
        llrs[i] = (float)(support[i] ? 1 + random_below(seed, 12) : 30 + random_below(seed, 90));
    }
    for (size_t errors = 1 + one_in(seed, 3); errors;) {
        const size_t i = random_below(seed, n);
        if (support[i] && llrs[i] > 0) {
            llrs[i] = -(float)(1 + random_below(seed, 32));
            errors--;
        }
    }
    if (one_in(seed, 3)) {
        llrs[anywhere] = -1;
    }
}

static double weight_of_errors(const float *llrs, size_t n)
{
    double weight = 0;
    for (size_t i = 0; i < n; i++) {
        weight -= fminf(llrs[i], 0);
    }
    return weight;
}

/* Returns the number of frames in which the rival won. */
static size_t compare_with_single_calls(const sgrand_code *code, sgrand_options options,
                                        const float *llrs)
{
    static int8_t bytes[FRAMES * LONGEST];
    static sgrand_result results[2][FRAMES];
    const size_t n = sgrand_code_n(code);
    for (size_t i = 0; i < FRAMES * n; i++) {
        bytes[i] = (int8_t)llrs[i];
    }
    sgrand_decoder *decoder = decoder_of(code, options);
    cr_assert_eq(
        sgrand_decode_batch(decoder, SGRAND_INPUT_F32, llrs, FRAMES, NULL, NULL, results[0], NULL),
        SGRAND_OK);
    cr_assert_eq(
        sgrand_decode_batch(decoder, SGRAND_INPUT_I8, bytes, FRAMES, NULL, NULL, results[1], NULL),
        SGRAND_OK);
    size_t won = 0;
    for (size_t frame = 0; frame < FRAMES; frame++, llrs += n) {
        const sgrand_result alone = decode_checked(decoder, code, llrs).result;
        cr_assert(same_result(&alone, &results[0][frame]) &&
                      same_result(&alone, &results[1][frame]),
                  "%s, frame %zu", sgrand_code_description(code), frame);
        won += alone.weight < weight_of_errors(llrs, n);
    }
    sgrand_decoder_free(decoder);
    return won;
}

Test(rivals, of_one_or_two_errors_are_not_overlooked)
{
    static const char *const specs[] = {"nr-ul:64,46",  "ebch:32,21", "random:40,26,3",
                                        "random:50,36", "bch:63,51",  "random:33,21,2",
                                        "ebch:16,11",   "hamming:31", "crc:CRC-16/XMODEM,100"};
    static float llrs[FRAMES * LONGEST];
    uint64_t seed = 17;
    for (size_t i = 0; i < COUNT_OF(specs); i++) {
        sgrand_code *code = code_of(specs[i]);
        const size_t n = sgrand_code_n(code);
        sgrand_decoder *decoder = decoder_of(code, (sgrand_options){0});
        for (size_t frame = 0; frame < FRAMES; frame++) {
            frame_with_rival(&seed, decoder, n, llrs + frame * n);
        }
        cr_assert_gt(compare_with_single_calls(code, (sgrand_options){0}, llrs), FRAMES / 20, "%s",
                     specs[i]);
        sgrand_decoder_free(decoder);
        sgrand_code_free(code);
    }
}

/* The error is lighter than any three other bits, but the budget ends among the pairs, which this
 * limit leaves no work for. */
Test(rivals, are_not_ruled_out_in_a_batch_where_a_single_call_has_no_work_left)
{
    enum { N = 64 };
    static float llrs[FRAMES * N];
    sgrand_code *code = code_of("ebch:64,57");
    uint64_t seed = 18;
    for (float *frame = llrs; frame < llrs + FRAMES * N; frame += N) {
        for (size_t i = 0; i < N; i++) {
            frame[i] = 100;
        }
        for (size_t light = 0; light < 12; light++) {
            frame[random_below(&seed, N)] = 40;
        }
        frame[random_below(&seed, N)] = -85;
    }
    (void)compare_with_single_calls(code, (sgrand_options){.max_queries = 16, .work_limit = N + 2},
                                    llrs);
    sgrand_code_free(code);
}

/* Decodes the frames on standard input between two calls of trace_mark, for estimate.py to trace.
 * Arguments: a SPEC, then pairs of a setting's name and its number. It builds against any release.
 */
#include "sgrand/sgrand.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_FRAMES = 1024, WARM_UP_FRAMES = 600, MAX_N = 128, MAX_BITS = MAX_FRAMES * MAX_N };

__attribute__((noinline)) static void trace_mark(void)
{
    __asm__ volatile("" ::: "memory");
}

/* 0 if it is not given. */
static double setting(char **pairs, const char *name)
{
    for (; pairs[0] && pairs[1]; pairs += 2) {
        if (strcmp(pairs[0], name) == 0) {
            return strtod(pairs[1], NULL);
        }
    }
    return 0;
}

static sgrand_errc decode_input(sgrand_decoder *decoder, size_t n, sgrand_input type, int singly)
{
    static float values[MAX_BITS];
    static uint8_t codewords[MAX_BITS];
    static sgrand_result results[MAX_FRAMES];
    const size_t size = type == SGRAND_INPUT_F32 ? sizeof(float) : 1;
    /* Clean frames first, so that the tables of a decoder's first batches are not counted. */
    memset(values, 1, sizeof values);
    sgrand_errc outcome = sgrand_decode_batch(decoder, SGRAND_INPUT_I8, values, WARM_UP_FRAMES,
                                              NULL, NULL, NULL, NULL);
    const size_t count = fread(values, n * size, MAX_FRAMES, stdin);
    if (outcome != SGRAND_OK) {
        return outcome;
    }
    trace_mark();
    if (singly) {
        for (size_t i = 0; i < count; i++) {
            sgrand_decode(decoder, values + i * n, codewords + i * n, NULL, &results[i]);
        }
    } else {
        outcome = sgrand_decode_batch(decoder, type, values, count, codewords, NULL, results, NULL);
    }
    trace_mark();
    return outcome;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        return 2;
    }
    char **pairs = argv + 2;
    sgrand_options options;
    sgrand_options_init(&options);
    options.strategy = (sgrand_strategy)setting(pairs, "strategy");
    options.kernel = (sgrand_kernel)setting(pairs, "kernel");
    options.max_queries = (uint64_t)setting(pairs, "max_queries");
    options.false_accept_rate = setting(pairs, "false_accept_rate");
    options.confidence = (uint32_t)setting(pairs, "confidence");

    sgrand_code *code = NULL;
    sgrand_decoder *decoder = NULL;
    sgrand_errc outcome = sgrand_code_from_spec(&code, argv[1], NULL);
    if (outcome == SGRAND_OK) {
        outcome = sgrand_code_n(code) <= MAX_N
                      ? sgrand_decoder_create(&decoder, code, &options, NULL)
                      : SGRAND_ERROR_LIMIT;
    }
    if (outcome == SGRAND_OK) {
        outcome = decode_input(decoder, sgrand_code_n(code), (sgrand_input)setting(pairs, "input"),
                               setting(pairs, "single_calls") != 0);
    }
    sgrand_decoder_free(decoder);
    sgrand_code_free(code);
    return outcome != SGRAND_OK;
}

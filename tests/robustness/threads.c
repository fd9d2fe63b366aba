/* Many decoders on one code. ThreadSanitizer finds the races that give no wrong answer. */
#include "settings.h"

#include <pthread.h>
#include <string.h>

enum { THREADS = 8, FRAMES = 12, N = 108, K = 80, SETTING_STEP = 29 };

struct job {
    const sgrand_code *code;
    size_t first_setting;
    size_t failures, repaired;
    uint64_t digest;
};

static void mix(uint64_t *digest, uint64_t value)
{
    *digest ^= value;
    *digest = random_bits(digest);
}

static void decode_frames(struct job *job, const sgrand_code *masked, sgrand_decoder *decoder)
{
    uint64_t seed = job->first_setting;
    for (size_t frame = 0; frame < FRAMES; frame++) {
        uint8_t message[K];
        uint8_t word[N];
        float llrs[N << SETTING_SYMBOL_BITS] = {0};
        random_word(&seed, message, K);
        sgrand_encode(masked, message, word);
        random_llrs(&seed, word, N, K, 5.5, llrs);
        sgrand_result result;
        mix(&job->digest, sgrand_decode(decoder, llrs, word, message, &result));
        mix(&job->digest, result.queries);
        for (size_t i = 0; i < K; i++) {
            mix(&job->digest, message[i]);
        }
        job->repaired += result.status == SGRAND_STATUS_ML && result.flips > 0;
    }
}

/* Assertions stay in the main thread, so this only counts. */
static void *work(void *argument)
{
    struct job *job = argument;
    sgrand_options options;
    for (size_t i = job->first_setting; setting_at(i, &options); i += SETTING_STEP) {
        sgrand_code *masked = NULL;
        sgrand_decoder *decoder = NULL;
        if (sgrand_code_with_mask(&masked, job->code, i, NULL) == SGRAND_OK &&
            sgrand_decoder_create(&decoder, job->code, &options, NULL) == SGRAND_OK &&
            sgrand_decoder_set_mask(decoder, i, NULL) == SGRAND_OK) {
            decode_frames(job, masked, decoder);
        } else {
            job->failures++;
        }
        sgrand_decoder_free(decoder);
        sgrand_code_free(masked);
    }
    return NULL;
}

Test(threads, share_one_code_and_get_what_they_would_alone)
{
    sgrand_code *code = code_of("nr-dl:108,80");
    struct job jobs[THREADS];
    pthread_t threads[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        jobs[i] = (struct job){.code = code, .first_setting = i};
        cr_assert_eq(pthread_create(&threads[i], NULL, work, &jobs[i]), 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        cr_assert_eq(pthread_join(threads[i], NULL), 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        struct job alone = {.code = code, .first_setting = i};
        work(&alone);
        cr_assert_eq(jobs[i].failures, 0);
        cr_assert_gt(jobs[i].repaired, 0);
        cr_assert_eq(jobs[i].digest, alone.digest, "thread %zu", i);
    }
    sgrand_code_free(code);
}

static void *encode_and_free(void *code)
{
    uint8_t message[K] = {1};
    uint8_t word[N];
    sgrand_encode(code, message, word);
    const bool right = sgrand_syndrome(code, word) == 0;
    sgrand_code_free(code);
    return right ? NULL : "not a codeword";
}

Test(threads, free_masked_copies_in_any_order)
{
    sgrand_code *base = code_of("nr-dl:108,80");
    pthread_t threads[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        sgrand_code *copy;
        cr_assert_eq(sgrand_code_with_mask(&copy, base, i, NULL), SGRAND_OK);
        cr_assert_eq(pthread_create(&threads[i], NULL, encode_and_free, copy), 0);
    }
    sgrand_code_free(base);
    for (size_t i = 0; i < THREADS; i++) {
        void *problem;
        cr_assert_eq(pthread_join(threads[i], &problem), 0);
        cr_assert_null(problem);
    }
}

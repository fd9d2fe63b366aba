/* Every kind of code comes back through noise that the hard decision does not survive. */
#include "checks.h"

#include <stdlib.h>
#include <string.h>

void check_decodes(const sgrand_code *code, const uint8_t *message)
{
    const char *name = sgrand_code_description(code);
    const size_t n = sgrand_code_n(code);
    const size_t k = sgrand_code_k(code);
    uint8_t *word = new_bits(n);
    uint8_t *decoded = new_bits(k);
    float *llrs = (float *)new_bits(n * sizeof(float));
    uint64_t seed = n + k;
    sgrand_encode(code, message, word);
    for (size_t j = 0; j < n; j++) {
        llrs[j] = (float)((1 - 2 * word[j]) * (3 + 4 * random_uniform(&seed)));
    }

    /* Fewer wrong bits than the distance, and together lighter than any right one. */
    const size_t bound = sgrand_code_distance_bound(code);
    const size_t errors = bound > 3 ? 3 : bound - 1;
    for (size_t i = 0; i < errors; i++) {
        llrs[i * (n - 1) / 2] *= -0.1F;
    }

    sgrand_decoder *decoder;
    sgrand_result result;
    cr_assert_eq(sgrand_decoder_create(&decoder, code, NULL, NULL), SGRAND_OK);
    cr_assert_eq(sgrand_decode(decoder, llrs, NULL, decoded, &result), SGRAND_STATUS_ML, "%s",
                 name);
    cr_assert(memcmp(decoded, message, k) == 0, "%s", name);
    cr_assert(result.flips == errors && errors > 0, "%s", name);
    sgrand_decoder_free(decoder);
    free(word);
    free(decoded);
    free(llrs);
}

Test(noise, every_family_decodes)
{
    static const char *const specs[] = {
        "crc:CRC-24/BLE,200", "crc:CRC-64/XZ,1000", "nr-ul:32,12", "nr-dl:108,60,0x4601",
        "bch:255,231",        "bch:100,79",         "ebch:72,64",  "hamming:1023",
        "golay:23",           "golay:24",           "rm:3,7",      "random:128,105,9",
    };
    uint64_t seed = 7;
    for (size_t i = 0; i < COUNT_OF(specs); i++) {
        sgrand_code *code = code_of(specs[i]);
        uint8_t message[1024];
        random_word(&seed, message, sgrand_code_k(code));
        check_decodes(code, message);
        sgrand_code_free(code);
    }
}

Test(noise, one_decoder_tries_several_rntis)
{
    sgrand_code *code = code_of("nr-dl:108,60,1");
    sgrand_code *sender = code_of("nr-dl:108,60,0xC001");
    uint64_t seed = 8;
    uint8_t message[60];
    uint8_t word[108];
    float llrs[108];
    random_word(&seed, message, 60);
    sgrand_encode(sender, message, word);
    random_llrs(&seed, word, 108, 60, 5.5, llrs);

    sgrand_options options;
    sgrand_options_init(&options);
    options.max_queries = 100000;
    sgrand_decoder *decoder;
    cr_assert_eq(sgrand_decoder_create(&decoder, code, &options, NULL), SGRAND_OK);
    for (uint64_t rnti = 0xC000; rnti < 0xC004; rnti++) {
        uint8_t decoded[60];
        cr_assert_eq(sgrand_decoder_set_mask(decoder, rnti, NULL), SGRAND_OK);
        cr_assert_eq(sgrand_decode(decoder, llrs, NULL, decoded, NULL),
                     rnti == 0xC001 ? SGRAND_STATUS_ML : SGRAND_STATUS_ERASED);
        cr_assert_eq(memcmp(decoded, message, 60) == 0, rnti == 0xC001);
    }
    sgrand_decoder_free(decoder);
    sgrand_code_free(code);
    sgrand_code_free(sender);
}

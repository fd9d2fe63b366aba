#include "checks.h"

#include <stdlib.h>

/* The generic proofs are exact up to 4, and then stop at 5, or 6 if every weight is even. */
static size_t check_bound(sgrand_code *code)
{
    const size_t distance = distance_by_syndromes(code);
    const size_t bound = sgrand_code_distance_bound(code);
    const char *name = sgrand_code_description(code);
    cr_assert_leq(bound, distance, "%s", name);
    cr_assert_geq(bound, distance < 5 ? distance : 5, "%s", name);
    sgrand_code_free(code);
    return bound;
}

Test(distance, the_bound_is_true_and_tight_on_random_codes)
{
    uint64_t seed = 3;
    unsigned bounds_met = 0;
    for (int trial = 0; trial < 600; trial++) {
        const size_t r = 1 + random_below(&seed, 13);
        const size_t n = r + 1 + random_below(&seed, 12);
        uint8_t h[13 * 25];
        uint8_t target[13] = {trial % 3 == 0};
        random_word(&seed, h, r * n);
        for (size_t j = 0; j < n; j++) {
            h[j] |= trial % 2; /* even weight, or odd under the target */
        }
        sgrand_code *code;
        if (sgrand_code_from_parity_checks(&code, h, r, n, target, NULL) != SGRAND_OK) {
            continue; /* the target contradicts a dependent row */
        }
        uint8_t g[25 * 25];
        sgrand_code *same;
        sgrand_code_generator(code, g);
        cr_assert_eq(sgrand_code_from_generator(&same, g, sgrand_code_k(code), n, NULL), SGRAND_OK);
        const size_t bound = check_bound(code);
        cr_assert_eq(check_bound(same), bound);
        bounds_met |= 1U << bound;
    }
    cr_assert_eq(bounds_met, 0x7E);
}

Test(distance, the_bound_is_true_and_tight_on_crcs)
{
    uint64_t seed = 9;
    for (int trial = 0; trial < 400; trial++) {
        const size_t width = 1 + random_below(&seed, 12);
        const size_t terms = ((size_t)1 << width) + random_below(&seed, (size_t)1 << width);
        const size_t n = width + 1 + random_below(&seed, trial % 2 ? 10 : 100);
        (void)check_bound(code_of_format("crc:%zu,%zu,init=1", terms, n));
    }
    unsigned bounds_met = 0;
    for (size_t terms = 0x10001; terms < 0x10100; terms += 10) {
        sgrand_code *code = code_of_format("crc:%zu,300", terms);
        const size_t distance = distance_by_syndromes(code);
        cr_assert_eq(sgrand_code_distance_bound(code), distance < 4 ? distance : 4);
        bounds_met |= 1U << distance;
        sgrand_code_free(code);
    }
    cr_assert_eq(bounds_met, 0x1C);
}

Test(distance, crcs_have_their_published_distances)
{
    static const struct {
        const char *spec;
        size_t bound;
    } cases[] = {
        {"crc:0x1FFF409,112", 6}, {"crc:0x107,127", 4},   {"crc:0x107,128", 2},
        {"crc:0x11021,16384", 4}, {"crc:0x13D65,151", 6}, {"crc:0x13D65,152", 2},
        {"crc:0x15935,256", 5},   {"crc:0x805,2047", 3},  {"crc:0x805,2048", 2},
        {"crc:CRC-32,10240", 4},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sgrand_code *code = code_of(cases[i].spec);
        cr_assert_eq(sgrand_code_distance_bound(code), cases[i].bound, "%s", cases[i].spec);
        sgrand_code_free(code);
    }
}

/* The strategies against each other on full-size codes, and against a capture's known answers. */
#include "cases.h"

/* Returns the number of frames that the reference erased. */
static long compare(const char *spec, sgrand_strategy reference, double ebn0_db, long frames,
                    uint64_t budget, uint64_t seed)
{
    sgrand_code *code = code_of(spec);
    sgrand_options options = options_for(reference);
    options.max_queries = budget;
    options.work_limit = 0;
    sgrand_decoder *slow = decoder_of(code, options);
    options.strategy = SGRAND_STRATEGY_SOLVE;
    sgrand_decoder *counting = decoder_of(code, options);
    options.count_queries = 0;
    sgrand_decoder *bounding = decoder_of(code, options);
    options.max_queries = 0;
    sgrand_decoder *unbounded = decoder_of(code, options);

    long erased = 0;
    for (long frame = 0; frame < frames; frame++) {
        float llrs[MAX_BITS];
        random_frame(&seed, code, ebn0_db, NOISY, llrs);
        const sgrand_result expected = decode_checked(slow, code, llrs).result;
        const sgrand_result counted = decode_checked(counting, code, llrs).result;
        const sgrand_result bounded = decode_checked(bounding, code, llrs).result;
        cr_assert(counted.status == expected.status && bounded.status == expected.status,
                  "%s, %g dB, frame %ld", spec, ebn0_db, frame);
        /* A near tie is one in 1e5 of the weight, and the count grows about as its 8th power. */
        const double near_ties = 2 + 1e-4 * (double)expected.queries;
        cr_assert_float_eq((double)counted.queries, (double)expected.queries,
                           expected.queries < 100 ? 1 : near_ties, "%s, frame %ld", spec, frame);
        erased += !expected.has_codeword;
        if (expected.has_codeword) {
            cr_assert(weights_tie(counted.weight, expected.weight) &&
                          weights_tie(bounded.weight, expected.weight) &&
                          weights_tie(decode_checked(unbounded, code, llrs).result.weight,
                                      expected.weight),
                      "%s, %g dB, frame %ld", spec, ebn0_db, frame);
        }
    }
    sgrand_decoder_free(slow);
    sgrand_decoder_free(counting);
    sgrand_decoder_free(bounding);
    sgrand_decoder_free(unbounded);
    sgrand_code_free(code);
    return erased;
}

static const char *const papers_codes[] = {"nr-ul:64,46", "nr-ul:128,105"};

Test(agreement, solve_matches_heap_and_sweep)
{
    long erased = 0;
    for (size_t c = 0; c < COUNT_OF(papers_codes); c++) {
        for (int db = 3; db <= 6; db++) {
            erased +=
                compare(papers_codes[c], SGRAND_STRATEGY_HEAP, db, 25L << 2 * (db - 3), 30000, db);
            erased +=
                compare(papers_codes[c], SGRAND_STRATEGY_SWEEP, db, 100L << (db - 3), 300000, db);
        }
    }
    erased += compare("random:128,80", SGRAND_STRATEGY_SWEEP, 5.5, 300, 100000, 7);
    erased += compare("crc:CRC-32/ISO-HDLC,320", SGRAND_STRATEGY_HEAP, 5.5, 300, 10000, 8);
    cr_assert_gt(erased, 20);
}

/* `./dev test-long`: a million frames of each code. Otherwise a thousandth of that. */
Test(agreement, at_length)
{
    const long thousands[2][4] = {{250, 250, 250, 250}, {10, 90, 450, 450}};
    const long scale = getenv("SGRAND_LONG_CHECK") ? 1000 : 1;
    for (size_t c = 0; c < COUNT_OF(papers_codes); c++) {
        for (int db = 3; db <= 6; db++) {
            const long frames = scale * thousands[c][db - 3];
            const long erased = compare(papers_codes[c], SGRAND_STRATEGY_HEAP, db, frames,
                                        scale > 1 ? 1000000 : 20000, 100 + db);
            if (scale > 1) {
                printf("%s, %d dB: %ld frames agree, %ld of them erased\n", papers_codes[c], db,
                       frames, erased);
                (void)fflush(stdout);
            }
        }
    }
}

static void check_capture_row(const struct decoded *got, char *row)
{
    char *rest = NULL;
    strtok_r(row, ",", &rest);
    cr_assert_str_eq(sgrand_status_name(got->result.status), strtok_r(NULL, ",", &rest));
    cr_assert_eq(got->result.queries, strtoull(strtok_r(NULL, ",", &rest), NULL, 10));
    if (got->result.has_codeword) {
        cr_assert(weights_tie(got->result.weight, strtod(strtok_r(NULL, ",", &rest), NULL)));
        const char *hex = strtok_r(NULL, ",", &rest);
        for (size_t i = 0; i < 112; i++) {
            const char digit[2] = {hex[i / 4]};
            cr_assert_eq(got->codeword[i], strtoul(digit, NULL, 16) >> (3 - i % 4) & 1);
        }
    }
}

Test(agreement, mode_s_capture_on_every_strategy_and_kernel_set)
{
    enum { FRAMES = 790 };
    static float llrs[FRAMES][112];
    FILE *file = fopen(data_path("modes/soft_bits.f32"), "rb");
    cr_assert_eq(fread(llrs, sizeof llrs[0], FRAMES, file), FRAMES);
    (void)fclose(file);
    file = fopen(data_path("modes/soft_bits_expected.csv"), "r");
    sgrand_code *code = code_of("crc:0x1FFF409,112");
    for (size_t run = 0; run < STRATEGIES * KERNEL_SETS; run++) {
        sgrand_options options = options_for(strategies[run % STRATEGIES]);
        options.kernel = (sgrand_kernel)(1 + run / STRATEGIES);
        options.max_queries = 2000;
        if (!sgrand_kernel_query(options.kernel)) {
            continue;
        }
        sgrand_decoder *decoder = decoder_of(code, options);
        char row[128];
        rewind(file);
        cr_assert_not_null(fgets(row, sizeof row, file));
        for (size_t frame = 0; frame < FRAMES; frame++) {
            const struct decoded got = decode_checked(decoder, code, llrs[frame]);
            cr_assert_not_null(fgets(row, sizeof row, file));
            check_capture_row(&got, row);
        }
        sgrand_decoder_free(decoder);
    }
    (void)fclose(file);
    sgrand_code_free(code);
}

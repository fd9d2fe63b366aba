/* Runs every kernel of every set on random, misaligned input. A run records all that the kernel
 * promises, and each set's record must equal the scalar one. */
#include "kernels/kernels.h"
#include "support/support.h"

enum { TRIALS = 300, MAX_N = 300, MAX_BLOCKS = 16 };

struct run {
    struct sg_kernels kernels;
    uint64_t seed;
    size_t n;
    bool wide;
    void *blocks[MAX_BLOCKS];
    size_t block_count;
    uint8_t record[1 << 16];
    size_t recorded;
};

/* Random bytes that end with their block, so that a sanitizer sees any overrun. */
static void *noise(struct run *run, size_t count, size_t size)
{
    const size_t offset = size * random_below(&run->seed, 16);
    uint8_t *block = malloc(offset + count * size);
    cr_assert(block && run->block_count < MAX_BLOCKS);
    run->blocks[run->block_count++] = block;
    for (size_t i = 0; i < count * size; i++) {
        block[offset + i] = (uint8_t)random_bits(&run->seed);
    }
    return block + offset;
}

static uint32_t *lanes(struct run *run, size_t count)
{
    return noise(run, count + SG_SLACK, sizeof(uint32_t));
}

static uint32_t random_key(struct run *run)
{
    static const float special[] = {0, 1, 1, 2, 1e-42F, 1e30F, INFINITY};
    const size_t choice = random_below(&run->seed, 4 * COUNT_OF(special));
    return sg_key_of(choice < COUNT_OF(special) ? special[choice]
                                                : (float)(8 * random_uniform(&run->seed)));
}

static uint32_t *padded_keys(struct run *run)
{
    uint32_t *keys = lanes(run, run->n);
    for (size_t i = 0; i < run->n || i % SG_STRIDE; i++) {
        keys[i] = i < run->n ? random_key(run) : SG_KEY_INFINITY;
    }
    return keys;
}

static struct sg_planes planes(struct run *run, size_t count, uint64_t rows)
{
    struct sg_planes made = {lanes(run, count), NULL};
    made.high = run->wide ? lanes(run, count) : NULL;
    for (size_t i = 0; i < count; i++) {
        sg_planes_set(made, i, sg_planes_get(made, i) & rows);
    }
    return made;
}

static uint64_t random_rows(struct run *run)
{
    return UINT64_MAX >> (random_below(&run->seed, 32) + (run->wide ? 0 : 32));
}

static void record(struct run *run, const void *bytes, size_t size)
{
    cr_assert_leq(run->recorded + size, sizeof run->record);
    memcpy(run->record + run->recorded, bytes, size);
    run->recorded += size;
}

static void record_number(struct run *run, uint64_t number)
{
    record(run, &number, sizeof number);
}

static void record_planes(struct run *run, struct sg_planes syndromes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        record_number(run, sg_planes_get(syndromes, i));
    }
}

static void check(void (*exercise)(struct run *))
{
    static struct run runs[SG_SET_COUNT];
    size_t compared = 0;
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        for (int set = 0; set < SG_SET_COUNT; set++) {
            struct run *run = &runs[set];
            if (!sg_kernels_of(set, &run->kernels)) {
                continue;
            }
            run->seed = trial;
            run->n = trial < 140 ? 1 + trial / 2 : 1 + random_below(&run->seed, MAX_N);
            run->wide = trial % 2;
            run->recorded = 0;
            exercise(run);
            while (run->block_count) {
                free(run->blocks[--run->block_count]);
            }
            cr_assert(run->recorded == runs[SG_SET_SCALAR].recorded &&
                          memcmp(run->record, runs[SG_SET_SCALAR].record, run->recorded) == 0,
                      "%s differs in trial %d", sgrand_kernel_name(set + 1), (int)trial);
            compared += set == SG_SET_SCALAR ? 0 : run->recorded;
        }
    }
    cr_assert_gt(compared, TRIALS);
}

/* Names a test and starts the function that exercises its kernel. */
#define KERNEL_TEST(name)                                                                          \
    static void exercise_##name(struct run *run);                                                  \
    Test(kernels, name)                                                                            \
    {                                                                                              \
        check(exercise_##name);                                                                    \
    }                                                                                              \
    static void exercise_##name(struct run *run)

KERNEL_TEST(scan)
{
    uint8_t *llrs = noise(run, run->n * sizeof(float), 1);
    for (size_t i = 0; i < run->n; i++) {
        const uint32_t key = random_below(&run->seed, 1000) ? random_key(run) : sg_key_of(NAN);
        const uint32_t llr = key | ((uint32_t)random_bits(&run->seed) & SG_SIGN_BIT);
        memcpy(llrs + i * sizeof llr, &llr, sizeof llr);
    }
    const size_t words = (run->n + 63) / 64;
    struct sg_scan scan = {.keys = padded_keys(run)};
    scan.hard = noise(run, words, sizeof(uint64_t));
    const uint32_t sign = (uint32_t)random_bits(&run->seed) & SG_SIGN_BIT;
    run->kernels.frame.scan(llrs, run->n, sign, planes(run, run->n, UINT64_MAX), &scan);
    record(run, scan.keys, (run->n + SG_STRIDE - 1) / SG_STRIDE * SG_STRIDE * sizeof *scan.keys);
    record(run, scan.hard, words * sizeof *scan.hard);
    record_number(run, scan.syndrome);
    record_number(run, scan.largest);
    record_number(run, scan.largest <= SG_KEY_INFINITY ? sg_key_of(scan.least_sum) : 0);
}

KERNEL_TEST(widen)
{
    float *values = noise(run, run->n + SG_SLACK, sizeof(float));
    run->kernels.frame.widen(noise(run, run->n, 1), run->n, values);
    record(run, values, run->n * sizeof *values);
}

KERNEL_TEST(unpack)
{
    uint8_t *bits = noise(run, run->n, 1);
    run->kernels.frame.unpack(noise(run, (run->n + 63) / 64, sizeof(uint64_t)), run->n, bits);
    record(run, bits, run->n);
}

KERNEL_TEST(pack)
{
    uint8_t *bytes = noise(run, run->n, 1);
    run->kernels.frame.pack(noise(run, (run->n + 7) / 8, sizeof(uint64_t)), run->n, bytes);
    record(run, bytes, run->n);
}

KERNEL_TEST(count_select_and_sort)
{
    struct sg_keyed band = {lanes(run, run->n), NULL};
    band.positions = lanes(run, run->n);
    const uint32_t from = run->wide ? 0 : random_key(run);
    const uint32_t below = random_key(run);
    record_number(run, run->kernels.order.count(padded_keys(run), run->n, below));
    size_t count = run->kernels.order.select(padded_keys(run), run->n, from, below, band);
    record(run, band.keys, count * sizeof(uint32_t));
    record(run, band.positions, count * sizeof(uint32_t));

    count = count < SG_MAX_SORTED ? count : SG_MAX_SORTED;
    struct sg_keyed sorted = {noise(run, count + !count, sizeof(uint32_t)), NULL};
    sorted.positions = noise(run, count + !count, sizeof(uint32_t));
    run->kernels.order.sort(band, count, sorted);
    record(run, sorted.keys, count * sizeof(uint32_t));
    record(run, sorted.positions, count * sizeof(uint32_t));
}

/* Tagged words, with few enough tags that some are equal. */
static uint32_t *tagged_words(struct run *run, size_t count)
{
    uint32_t *words = lanes(run, count);
    for (size_t i = 0; i < count; i++) {
        words[i] &= 0x3FFF81F7;
    }
    return words;
}

KERNEL_TEST(match_keep_and_find)
{
    const struct sg_sweep_kernels *sweep = &run->kernels.sweep;
    const size_t count = run->n * (1 + 2 * run->wide);
    uint32_t *heavy = tagged_words(run, count);
    const size_t light_count = 1 + random_below(&run->seed, SG_MAX_MATCHED);
    const uint32_t *light = tagged_words(run, light_count);
    record_number(run, sweep->match(heavy, count, light, light_count));
    record_number(run, sweep->find_tag(heavy, random_below(&run->seed, count), count,
                                       light[0] & SG_TAG_MASK));
    record(run, heavy, sweep->keep_under(heavy, count, light[0], heavy) * sizeof *heavy);
}

/* Rising weights from `first` up, which end as a tree's must. */
static uint32_t *rising_weights(struct run *run, uint32_t first, size_t step)
{
    uint32_t *weights = lanes(run, run->n);
    weights[0] = first;
    for (size_t i = 1; i <= run->n + SG_BLOCK; i++) {
        weights[i] = i < run->n ? weights[i - 1] + random_below(&run->seed, step) : SG_MAX_UNITS;
    }
    return weights;
}

KERNEL_TEST(list_children)
{
    enum { ROOM = 600 };
    static struct sg_tree tree;
    tree.bit_weights = rising_weights(run, 0, 1 << 20);
    tree.bit_tags = run->wide ? lanes(run, run->n) : NULL;
    tree.below = 1 + (uint32_t)random_below(&run->seed, 1 << 25);
    for (size_t i = 0; run->wide && i < run->n; i++) {
        tree.bit_tags[i] &= i ? SG_TAG_MASK : 0;
    }
    struct sg_generation generation = {.end = 1, .next_end = 1, .most_next_end = ROOM};
    for (int call = 0; call < 6; call++) {
        tree.listed_count = 0;
        run->kernels.walk.list_children(&tree, &generation, random_below(&run->seed, ROOM));
        record(run, &generation, sizeof generation);
        record(run, tree.links, generation.next_end * sizeof(uint32_t));
        record(run, tree.listed, tree.listed_count * sizeof(uint32_t));
        record(run, tree.listed_links, run->wide * tree.listed_count * sizeof(uint32_t));
        generation.end = generation.parent < generation.end ? generation.end : generation.next_end;
    }
}

KERNEL_TEST(list_subsets)
{
    const size_t count = run->n % 9;
    uint32_t *weights = lanes(run, count);
    uint32_t *words = lanes(run, 1 << count);
    run->kernels.walk.list_subsets(weights, lanes(run, count), count, (uint32_t)run->n, words);
    record(run, words, sizeof *words << count);
}

KERNEL_TEST(count_few_and_pairs)
{
    const struct sg_count_kernels *count = &run->kernels.count;
    const float below = (float)(random_uniform(&run->seed) * 200 / (double)(run->n + 25));
    record_number(run, count->few(padded_keys(run), run->n, sg_key_of(below), 0x1p27F,
                                  (uint32_t)ceilf(below * 0x1p27F)));
    const size_t light_count = SG_BLOCK * (1 + run->n % 3);
    const uint32_t *light = tagged_words(run, light_count);
    record_number(run,
                  count->pairs(light, light_count, tagged_words(run, run->n), run->n, 1 << 30));
}

KERNEL_TEST(count_banded_pairs)
{
    enum { BANDS = 40, SHIFT = 24 };
    uint16_t starts[BANDS + 2];
    const struct sg_bands bands = {rising_weights(run, 0, 1 << 21), starts, SHIFT, BANDS};
    for (size_t band = 0, i = 0; band < BANDS + 2; starts[band++] = (uint16_t)i) {
        while (i < run->n && bands.weights[i] >> SHIFT < band) {
            i++;
        }
    }
    uint32_t compared;
    record_number(run, run->kernels.count.banded_pairs(&bands, tagged_words(run, run->n), run->n,
                                                       SG_MAX_UNITS, &compared));
    record_number(run, compared);
}

KERNEL_TEST(histogram)
{
    enum { BINS = 2 * MAX_N / SG_BLOCK * SG_BLOCK + SG_BLOCK };
    float padded[SG_BLOCK + BINS] = {0};
    run->kernels.count.histogram(rising_weights(run, 1, 3), run->n, BINS, padded + SG_BLOCK);
    record(run, padded, sizeof padded);
}

KERNEL_TEST(eliminate)
{
    struct sg_elimination basis = {.free_rows = random_rows(run)};
    basis.syndrome = random_bits(&run->seed) & basis.free_rows;
    const struct sg_planes columns = planes(run, run->n, basis.free_rows);
    const size_t count = random_below(&run->seed, 80);
    uint32_t *order = lanes(run, count);
    for (size_t i = 0; i < count; i++) {
        order[i] %= run->n;
    }
    run->kernels.elimination.eliminate(columns, run->n, order, count, &basis);
    record(run, &basis, sizeof basis);
    record_planes(run, columns, run->n);
}

KERNEL_TEST(solve_least_reliable)
{
    struct sg_least_reliable *chosen = noise(run, (sizeof *chosen + 7) / 8, 8);
    const uint64_t rows = run->n % 2 ? random_rows(run) : 0x100000FFFU;
    const struct sg_planes columns = planes(run, run->n, rows);
    const uint32_t *keys = padded_keys(run);
    const float below = (float)(random_uniform(&run->seed) * 400 / (double)(run->n + 40));
    const uint32_t pivot_below = sg_key_of(below / 4);
    uint64_t syndrome = run->n % 3 ? sg_planes_get(columns, 0) : 0;
    for (size_t i = 0; i < run->n; i += 2) {
        syndrome ^= keys[i] < pivot_below ? sg_planes_get(columns, i) : 0;
    }
    const bool solved = run->kernels.elimination.solve_least_reliable(
        keys, run->n, &columns, sg_key_of(below), pivot_below, syndrome, chosen);
    record_number(run, solved ? chosen->others : UINT64_MAX);
    for (size_t i = 0; solved && i < chosen->solution_count; i++) {
        uint64_t sum = 0;
        for (uint64_t rest = chosen->solutions[i]; rest; rest &= rest - 1) {
            const uint32_t position = chosen->positions[__builtin_ctzll(rest)] & ~SG_PIVOT_FLAG;
            sum ^= sg_planes_get(columns, position);
            record_number(run, position);
        }
        cr_assert_eq(sum, syndrome);
    }
}

KERNEL_TEST(cost_singles)
{
    const unsigned rows =
        (run->wide ? 33 : 0) + (unsigned)random_below(&run->seed, run->wide ? 32 : 33);
    const uint64_t all_rows = rows < 64 ? ((uint64_t)1 << rows) - 1 : UINT64_MAX;
    const struct sg_planes columns = planes(run, run->n, all_rows);
    uint8_t row_costs[64] = {0};
    for (unsigned row = 0; row < rows; row++) {
        row_costs[row] = (uint8_t)random_below(&run->seed, 1 + 510 / (rows + 1));
    }
    uint8_t *costs = noise(run, run->n + SG_SLACK, 1);
    memset(costs + run->n, SG_MAX_COST, SG_SLACK);
    record_number(run, run->kernels.sieve.cost_singles(columns, run->n,
                                                       random_bits(&run->seed) & all_rows,
                                                       row_costs, rows, costs));
    record(run, costs, run->n);
}

KERNEL_TEST(first_at_most)
{
    const uint8_t *costs = noise(run, run->n + SG_SLACK, 1);
    for (unsigned limit = 0; limit <= SG_MAX_COST; limit = 2 * limit + 1) {
        record_number(run, run->kernels.sieve.first_at_most(costs, run->n, (uint8_t)limit));
    }
}

KERNEL_TEST(quantise)
{
    const uint32_t *keys = padded_keys(run);
    const float factors[2] = {run->wide ? 0x1p-48F : 8, run->wide ? 0x1p-47F : 4};
    uint8_t *costs = noise(run, run->n + SG_SLACK, 1);
    run->kernels.sieve.quantise(keys, run->n, factors, costs);
    record(run, costs, run->n);
}

KERNEL_TEST(bounds)
{
    const uint32_t *keys = padded_keys(run);
    struct sg_chords chords = {{0}, {0}};
    for (size_t i = 0; i < SG_CHORDS; i++) {
        chords.intercepts[i] = (float)(2000 + 1000 * random_uniform(&run->seed));
        chords.slopes[i] = (float)(-100 * random_uniform(&run->seed));
    }
    const float scale = (float)exp(1 + 6 * random_uniform(&run->seed));
    record_number(run, run->kernels.bounds.sum_chords(keys, run->n, scale, &chords));
    const struct sg_binning binning = {run->wide ? SG_MANY_BINS : SG_FEW_BINS, scale, run->n % 2};
    const struct sg_keyed scratch = {lanes(run, run->n), lanes(run, run->n)};
    for (int bits = 0; bits < 48; bits += 8) {
        record_number(
            run, run->kernels.bounds.bins_within(keys, run->n, binning, ldexpf(1, bits), scratch));
    }
    const struct sg_binning fewest = {SG_FEWEST_BINS, scale / 4, binning.round_up};
    for (int bits = 0; bits < 16; bits++) {
        record_number(
            run, run->kernels.bounds.bins_within(keys, run->n, fewest, ldexpf(1, bits), scratch));
    }
}

static struct sg_sieve *random_sieve(struct run *run)
{
    struct sg_sieve *sieve = noise(run, (sizeof *sieve + 7) / 8, 8);
    sieve->count = run->n;
    sieve->stride = (run->n / SG_SLACK + 2) * SG_SLACK;
    sieve->nibble_count =
        run->wide ? 10 + 2 * random_below(&run->seed, 4) : 4 + 2 * random_below(&run->seed, 3);
    sieve->costs = noise(run, sieve->stride, 1);
    sieve->nibbles = noise(run, sieve->stride, sieve->nibble_count);
    sieve->upper = lanes(run, run->n);
    sieve->lower = run->wide ? lanes(run, run->n) : NULL;
    memset(sieve->ends, 0, sizeof sieve->ends);
    for (size_t i = 0; i < run->n; i++) {
        sieve->costs[i] = (uint8_t)(i * (run->n % 2 ? 200 : 60) / run->n);
        for (size_t cost = sieve->costs[i]; cost <= SG_MAX_COST; cost++) {
            sieve->ends[cost]++;
        }
    }
    memset(sieve->costs + run->n, SG_MAX_COST, SG_SLACK);

    uint8_t row_costs[64];
    for (size_t row = 0; row < 64; row++) {
        const size_t most = row == 63 ? 256 : 128 / sieve->nibble_count;
        row_costs[row] = (uint8_t)random_below(&run->seed, most);
    }
    run->kernels.sieve.tabulate(sieve, row_costs);
    return sieve;
}

KERNEL_TEST(screen)
{
    const struct sg_sieve *sieve = random_sieve(run);
    struct sg_probe probe = {
        .syndrome = random_bits(&run->seed), .allowance = 20000, .columns = {0, 1, 2, 3, 4}};
    probe.order = 2 + random_below(&run->seed, 4);
    probe.limit = (int)random_below(&run->seed, SG_MAX_COST);
    enum sg_screening outcome = SG_SCREEN_PASSED;
    for (size_t passes = 0; passes < 1000 && outcome == SG_SCREEN_PASSED; passes++) {
        probe.needs_late_nibbles = random_bits(&run->seed) & 1;
        outcome = run->kernels.sieve.screen(sieve, &probe);
        record_number(run, probe.allowance << 32 | probe.runs << 4 | outcome);
        record(run, probe.columns,
               outcome == SG_SCREEN_DONE ? 0 : probe.order * sizeof *probe.columns);
        probe.columns[probe.order - 1]++;
        probe.limit -= passes % 16 == 0;
    }
}

Test(kernels, the_fastest_set_is_native_and_neon_always_runs)
{
    cr_assert(sg_kernels_are_native(sg_fastest_kernels()));
    cr_assert_eq(sgrand_kernel_query(SGRAND_KERNEL_AUTO), SGRAND_KERNEL_NATIVE);
    cr_assert_neq(sgrand_kernel_query(SGRAND_KERNEL_NEON), SGRAND_KERNEL_UNAVAILABLE);
    cr_assert_eq(sgrand_kernel_query((sgrand_kernel)99), SGRAND_KERNEL_UNAVAILABLE);
}

/* The kernel that decodes a frame in each lane, against a list of every codeword. */
#include "kernels/kernels.h"
#include "support/support.h"

enum { MESSAGE_BITS = 9, MAX_N = 64, TRIALS = 60 };

/* H = [P | I] with its rows mixed, and the codeword of each message bit. */
struct small_code {
    size_t n;
    uint64_t columns[MAX_N], generators[MESSAGE_BITS];
};

static struct small_code random_small_code(uint64_t *seed, size_t r)
{
    struct small_code code = {.n = MESSAGE_BITS + r};
    for (size_t row = 0; row < r; row++) {
        const uint64_t own = (uint64_t)1 << row;
        code.columns[MESSAGE_BITS + row] = own | (random_bits(seed) & (own - 1));
    }
    for (size_t bit = 0; bit < MESSAGE_BITS; bit++) {
        const uint64_t checks = random_bits(seed) >> (64 - r);
        code.generators[bit] = (uint64_t)1 << bit | checks << MESSAGE_BITS;
        for (size_t row = 0; row < r; row++) {
            code.columns[bit] ^= checks >> row & 1 ? code.columns[MESSAGE_BITS + row] : 0;
        }
    }
    return code;
}

static void describe(const struct small_code *code, struct sg_lane_code *lanes)
{
    *lanes = (struct sg_lane_code){.n = code->n};
    for (size_t position = 0; position < code->n; position++) {
        sg_set_lane_column(lanes, position, (uint32_t)code->columns[position]);
    }
}

struct word {
    float floats[MAX_N];
    int8_t bytes[MAX_N];
    uint64_t errors;
};

/* Noise on the word of zeros. Odd lanes are coarse, and so have many ties. */
static void receive(uint64_t *seed, const struct small_code *code, struct sg_lane_group *group,
                    size_t lane, struct word *word)
{
    uint64_t syndrome = 0;
    *word = (struct word){0};
    for (size_t i = 0; i < code->n; i++) {
        const double llr = (lane % 2 ? 3 : 40) * (1 + 0.8 * random_normal(seed));
        word->bytes[i] = (int8_t)fmax(INT8_MIN, fmin(INT8_MAX, round(llr)));
        word->floats[i] = (float)word->bytes[i] * (group->size > 1 ? 0.37F : 1);
        word->errors |= (uint64_t)(word->bytes[i] < 0) << i;
        syndrome ^= word->bytes[i] < 0 ? code->columns[i] : 0;
    }
    group->values[lane] = group->size > 1 ? (const char *)word->floats : (const char *)word->bytes;
    for (unsigned plane = 0; plane < SG_LANE_PLANES; plane++) {
        group->syndromes[plane][lane] = (uint16_t)(syndrome >> 16 * plane);
    }
}

static void check_lane(const struct small_code *code, const struct sg_lane_group *group,
                       size_t lane, const struct word *word)
{
    uint64_t flips = 0;
    for (size_t i = 0; i < group->flip_count; i++) {
        flips ^= (uint64_t)(group->flips[i] >> 8 == lane + 1) << (group->flips[i] & 63);
    }
    cr_assert_eq(__builtin_popcountll(flips), group->flip_counts[lane]);
    bool listed = false;
    double lightest_rival = INFINITY;
    uint64_t pattern = word->errors;
    for (unsigned step = 1; step <= 1 << MESSAGE_BITS && group->rival_costs[lane]; step++) {
        double weight = 0;
        for (uint64_t rest = pattern; rest; rest &= rest - 1) {
            weight += fabsf(word->floats[__builtin_ctzll(rest)]);
        }
        listed |= pattern == flips;
        lightest_rival = pattern == flips ? lightest_rival : fmin(lightest_rival, weight);
        pattern ^= code->generators[__builtin_ctz(step) % MESSAGE_BITS];
    }
    cr_assert(group->rival_costs[lane] ? listed : !flips);
    cr_assert(!listed ||
              lightest_rival * group->scales[lane] * (1 + 1e-6) >= group->rival_costs[lane]);
}

Test(groups, give_a_codeword_and_a_bound_on_all_others)
{
    static struct sg_lane_code lanes;
    static struct sg_lane_group group;
    static struct word words[SG_MAX_GROUP];
    for (int set = 0; set < SG_SET_COUNT; set++) {
        struct sg_kernels kernels;
        if (!sg_kernels_of((enum sg_kernel_set)set, &kernels) || !kernels.batch.group_size) {
            continue;
        }
        uint64_t seed = 1;
        size_t frames = 0;
        size_t answered = 0;
        for (size_t trial = 0; trial < TRIALS; trial++) {
            const size_t r = SG_LANE_MIN_N - MESSAGE_BITS +
                             random_below(&seed, SG_LANE_ROWS + MESSAGE_BITS - SG_LANE_MIN_N + 1);
            const struct small_code code = random_small_code(&seed, r);
            describe(&code, &lanes);
            group = (struct sg_lane_group){.count = kernels.batch.group_size - trial % 3,
                                           .size = trial % 2 ? sizeof(float) : 1};
            for (size_t lane = 0; lane < group.count; lane++) {
                receive(&seed, &code, &group, lane, &words[lane]);
            }
            struct sg_prefetch nothing = {0};
            kernels.batch.solve_group(&lanes, (unsigned)r, trial % 5 && r < SG_LANE_ROWS, &group,
                                      &nothing);
            for (size_t lane = 0; lane < group.count; lane++, frames++) {
                check_lane(&code, &group, lane, &words[lane]);
                answered += group.rival_costs[lane] != 0;
            }
        }
        cr_assert_gt(answered, frames / 2, "set %d answered %zu of %zu", set, answered, frames);
    }
}

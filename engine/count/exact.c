/* Most counts are small, and one kernel gives them without a sort. For the others a table holds the
 * weights of the patterns on the light bits, and each heavy pattern accounts for many by one search
 * of it. Where weights tie, the heavy patterns are too many, and patterns are tallied by weight.
 */
#include "count/exact.h"

#include "count/hamming.h"
#include "count/tally.h"

/* The light bits' share of the threshold that was fastest on noisy frames of 128 bits. */
#define LIGHT_SHARE 1.1

enum {
    TABLE_ROOM = (1 << SG_MAX_LIGHT_BITS) + SG_SLACK,
    UNBANDED_BITS = 5, /* so short a table is compared whole */
    BANDED_BITS = 8,   /* a shorter one does not repay its sorting */
    COMPARES_PER_EFFORT = 8,
    EFFORT_PER_WORK = 2 /* so that a count takes no longer than solve's search */
};

/* About the clock cycles that each takes on Skylake. */
enum {
    CALL_EFFORT = 256,
    BIT_EFFORT = 2,
    LOOK_UP_EFFORT = 4,
    SORT_EFFORT = 10,
    PARENT_EFFORT = 20,
    TALLY_EFFORT = 24,
    HISTOGRAM_EFFORT = 28
};

union sg_light_table {
    struct {
        uint32_t subsets[TABLE_ROOM]; /* their weights, by their masks */
        uint32_t banded[TABLE_ROOM];
        uint16_t starts[TABLE_ROOM];
    };
    struct sg_tally tally;
};

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

void sg_pattern_count_init(struct sg_pattern_count *counter, struct sg_arena *arena,
                           const struct sg_plan *plan)
{
    const uint64_t work_limit = plan->options.work_limit;
    sg_walk_init(&counter->walk, arena, plan, false);
    counter->light = sg_reserve_untouched(arena, sizeof *counter->light, 1);
    counter->max_effort =
        SG_MIN_COUNT_EFFORT + EFFORT_PER_WORK * (work_limit < 1ULL << 60 ? work_limit : 1ULL << 60);
}

/* The sorted keys under a count's threshold that are still to be taken in. */
struct task {
    const uint32_t *keys;
    size_t bits;
    struct sg_units units;
    double enough;
    struct sg_frame *frame;
};

static bool spend(struct sg_pattern_count *counter, const struct task *task, uint64_t effort,
                  uint64_t most)
{
    counter->effort += effort;
    return sg_meter_tick(&task->frame->meter, effort / EFFORT_PER_WORK) && counter->effort <= most;
}

/* The effort at which a trial ends. */
static uint64_t effort_after(const struct sg_pattern_count *counter, uint64_t trial)
{
    const uint64_t end = counter->effort + trial;
    return end < counter->max_effort ? end : counter->max_effort;
}

static void skip_bits(struct task *task, size_t count)
{
    task->keys += count;
    task->bits -= count;
}

/* The bits from the first on that weigh `weight` or less. */
static size_t bits_up_to(const struct task *task, uint32_t weight)
{
    size_t low = 0;
    size_t high = 1;
    for (; high <= task->bits && sg_units_of(task->units, task->keys[high - 1]) <= weight;
         high *= 2) {
        low = high;
    }
    for (high = least(high - 1, task->bits); low < high;) {
        const size_t middle = (low + high) / 2;
        if (sg_units_of(task->units, task->keys[middle]) <= weight) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* The depth of the walk needs no check: a longer pattern comes with 2^64 shorter ones, which are
 * more than any effort allows. */
static double count_by_subsets(struct sg_pattern_count *counter, struct task task,
                               uint64_t max_effort)
{
    static const uint32_t no_tags[SG_MAX_LIGHT_BITS];
    const struct sg_kernels *kernels = &task.frame->plan->kernels;
    union sg_light_table *table = counter->light;
    uint32_t light[SG_MAX_LIGHT_BITS] = {0};
    size_t light_bits = sg_take_light_bits(task.keys, least(task.bits, SG_MAX_LIGHT_BITS),
                                           task.units, LIGHT_SHARE, light);
    /* A count that will stop early needs no long table. */
    while (light_bits >= BANDED_BITS && (double)(1U << 2 * light_bits) > 4 * task.enough) {
        light_bits--;
    }
    const bool banded = light_bits >= BANDED_BITS;
    light_bits = banded ? light_bits : least(light_bits, UNBANDED_BITS);
    size_t size = (size_t)1 << light_bits;
    kernels->walk.list_subsets(light, no_tags, light_bits, 0, table->subsets);
    struct sg_bands bands = {.weights = table->banded, .starts = table->starts};
    if (banded) {
        sg_sort_into_bands(table->subsets, size, (unsigned)light_bits, 0, &bands);
    }
    for (; size < SG_BLOCK; size++) {
        table->subsets[size] = SG_MAX_UNITS;
    }
    counter->effort += BIT_EFFORT * task.bits + SORT_EFFORT * size;

    struct sg_walk *walk = &counter->walk;
    const struct sg_tree *tree = walk->tree;
    skip_bits(&task, light_bits);
    sg_walk_start(walk, task.keys, task.bits, task.units, SG_WALK_DEPTH);
    double count = 0;
    while (count < task.enough && sg_walk_next(walk)) {
        const size_t listed = tree->listed_count;
        uint32_t compared = 0;
        if (banded) {
            count +=
                kernels->count.banded_pairs(&bands, tree->listed, listed, tree->below, &compared);
        } else {
            count += kernels->count.pairs(table->subsets, size, tree->listed, listed, tree->below);
        }
        const uint64_t effort = LOOK_UP_EFFORT * listed + PARENT_EFFORT * walk->parents +
                                compared / COMPARES_PER_EFFORT;
        if (!spend(counter, &task, effort, max_effort) && count < task.enough) {
            return NAN;
        }
    }
    return count;
}

/* For weights that are small multiples of one power of two, as 8-bit LLRs are. NaN for others, and
 * where single precision cannot count so far. */
static double count_by_histogram(struct sg_pattern_count *counter, const struct task *task)
{
    enum { MAX_BITS = 256, MAX_LEVELS = 256, FINEST_STEP = SG_MAX_UNITS / MAX_LEVELS };
    uint32_t weights[MAX_BITS];
    uint32_t all = SG_MAX_UNITS;
    for (size_t i = 0; i < task->bits; i++) {
        if (i == MAX_BITS || (weights[i] = sg_units_of(task->units, task->keys[i])) % FINEST_STEP) {
            return NAN;
        }
        all |= weights[i];
        counter->effort += BIT_EFFORT;
    }
    const int shift = __builtin_ctz(all);
    for (size_t i = 0; i < task->bits; i++) {
        weights[i] >>= shift;
    }
    const size_t levels = ((task->units.below - 1) >> shift) + 1;
    const size_t bins = (levels + SG_BLOCK - 1) / SG_BLOCK * SG_BLOCK;
    float padded[SG_BLOCK + MAX_LEVELS] = {0};
    task->frame->plan->kernels.count.histogram(weights, task->bits, bins, padded + SG_BLOCK);
    counter->effort += task->bits * (HISTOGRAM_EFFORT + bins / SG_BLOCK);
    double count = 1;
    for (size_t level = 1; level < levels; level++) {
        count += padded[SG_BLOCK + level];
    }
    return count < 0x1p24 || task->enough <= 0x1p24 ? count : NAN;
}

/* NaN also if the weights are too many for a tally. */
static double count_by_tally(struct sg_pattern_count *counter, struct task task,
                             uint64_t max_effort)
{
    struct sg_tally *tally = &counter->light->tally;
    sg_tally_start(tally, task.units.below);
    while (task.bits && tally->total < task.enough) {
        const uint32_t weight = sg_units_of(task.units, task.keys[0]);
        const size_t equal = bits_up_to(&task, weight);
        sg_tally_add_bits(tally, weight, equal);
        skip_bits(&task, equal);
        if (!spend(counter, &task, TALLY_EFFORT * (tally->merged + 4), max_effort)) {
            return NAN;
        }
    }
    return tally->total;
}

/* Clipping leaves a run of equal bits at the top. For each number of those, the patterns of the
 * other bits are counted once. */
static double count_beside_top_run(struct sg_pattern_count *counter, struct task task)
{
    enum { SHORTEST_RUN = 8 }; /* a shorter one does not repay the further counts */
    const uint32_t weight = sg_units_of(task.units, task.keys[task.bits - 1]);
    size_t run = task.bits - bits_up_to(&task, weight - 1);
    run = run < SHORTEST_RUN ? 0 : run;
    task.bits -= run;
    const double enough = task.enough;
    double count = 0;
    for (size_t taken = 0; taken <= run && count < enough; taken++) {
        const double ways = sg_choose(run, taken);
        task.enough = (enough - count) / ways;
        count += ways * count_by_subsets(counter, task, counter->max_effort);
        if (task.units.below <= weight) {
            break;
        }
        task.units.below -= weight;
    }
    return count;
}

/* Judged by a sample of neighbours. It steers the work, never the answer. */
static bool has_many_ties(const struct task *task)
{
    enum { SAMPLES = 16, MANY = 3 };
    size_t ties = 0;
    for (size_t i = 0; i < SAMPLES && task->bits > SAMPLES; i++) {
        const size_t bit = i * (task->bits - 1) / SAMPLES;
        ties += task->keys[bit] == task->keys[bit + 1];
    }
    return ties >= MANY;
}

/* Which of subsets and a tally is quicker is not known beforehand, so both get the same, growing,
 * effort. Without ties it starts high, as the tally will most likely fail. */
static double count_sorted(struct sg_pattern_count *counter, struct task task)
{
    enum { TIED_EFFORT = 1 << 13, UNTIED_EFFORT = 1 << 20, GROWTH = 8, EFFORT_PER_BIT = 64 };
    const bool all_equal = task.bits && task.keys[0] == task.keys[task.bits - 1];
    double count = all_equal ? count_by_tally(counter, task, counter->max_effort)
                             : count_by_histogram(counter, &task);
    if (!isnan(count)) {
        return count;
    }
    for (uint64_t effort = has_many_ties(&task) ? TIED_EFFORT : UNTIED_EFFORT;; effort *= GROWTH) {
        if (effort >= EFFORT_PER_BIT * task.bits) {
            count = count_by_subsets(counter, task, effort_after(counter, effort));
        }
        count = isnan(count) ? count_by_tally(counter, task, effort_after(counter, effort)) : count;
        if (!isnan(count) || !spend(counter, &task, 0, counter->max_effort)) {
            return count;
        }
        if (isnan(counter->light->tally.total)) {
            return count_beside_top_run(counter, task);
        }
    }
}

double sg_count_patterns_under(struct sg_pattern_count *counter, struct sg_frame *frame,
                               double weight, double enough)
{
    counter->effort = CALL_EFFORT + frame->length / 16;
    if (weight <= 0) {
        return 0;
    }
    const uint32_t key_below = sg_key_at_least(weight);
    struct task task = {frame->order.sorted.keys, 0, sg_units_under(weight), enough, frame};
    if (task.units.per_weight <= 0x1p126) {
        const uint32_t few =
            frame->plan->kernels.count.few(frame->scan.keys, frame->length, key_below,
                                           (float)task.units.per_weight, task.units.below);
        if (few) {
            return few;
        }
    }
    task.bits = sg_sort_below(frame, key_below);

    /* Each erased bit doubles the count. */
    const size_t erased = bits_up_to(&task, 0);
    if (erased >= 64) {
        return INFINITY;
    }
    const double factor = (double)((uint64_t)1 << erased);
    skip_bits(&task, erased);
    task.enough /= factor;
    return factor * count_sorted(counter, task);
}

/* Stern's algorithm, with Canteaut and Chabaud's walk from one information set to the next. It bets
 * that all the errors but one or two are among the pivots, and none in the first few rows, the
 * window. The columns of those two then sum to the syndrome within the window, so one pass that
 * files the columns by their windows meets every such pair. Swapping a few pivots gives a new bet
 * for much less than a new elimination. */
#include "search/hard/stern.h"

/* Measured on random codes of 128 to 16,384 bits: SWAPS finds errors soonest, and the others make a
 * unit as long as a look-up. */
enum { SWAPS = 8, SWAPPED_COLUMNS_PER_UNIT = 4, UNITS_PER_SWAP = 16, UNITS_PER_FILED_COLUMN = 6 };

struct stern {
    struct sg_information_set *set;
    sg_syndrome reduced; /* the syndrome on this set */
    uint64_t random;
    unsigned window_rows;
    uint32_t *heads, *links; /* chains of the columns that agree in the window, as index plus 1 */
};

/* By the top half of Knuth's 64-bit linear congruential generator. */
static size_t random_below(struct stern *stern, size_t bound)
{
    stern->random = stern->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (size_t)((stern->random >> 32) * bound >> 32);
}

/* Makes a random column the pivot of one of its rows. The old pivot is left with that column. */
static void swap_pivot(struct stern *stern)
{
    struct sg_information_set *set = stern->set;
    sg_syndrome *const columns = set->columns;
    const size_t k = set->code->k;
    const size_t index = random_below(stern, k);
    const sg_syndrome column = columns[index];
    if (!column) {
        return;
    }
    sg_syndrome rows = column;
    for (size_t skipped = random_below(stern, sg_count_rows(column)); skipped; skipped--) {
        rows &= rows - 1;
    }
    const unsigned row = sg_lowest_row(rows);
    const sg_syndrome others = column ^ (sg_syndrome)1 << row;
    for (size_t i = 0; i < k; i++) {
        columns[i] ^= others & -(columns[i] >> row & 1);
    }
    stern->reduced ^= others & -(stern->reduced >> row & 1);
    columns[index] = column;
    const uint16_t position = set->positions[index];
    set->positions[index] = set->pivots[row];
    set->pivots[row] = position;
}

/* Returns false if the allowance runs out. */
static bool collide(struct stern *stern, struct sg_flips *best, struct sg_allowance allowance)
{
    const struct sg_information_set *set = stern->set;
    const sg_syndrome window = sg_first_rows(stern->window_rows);
    uint32_t *const heads = stern->heads;
    uint32_t *const links = stern->links;
    memset(heads, 0, sizeof *heads << stern->window_rows);
    for (size_t i = 0; i < set->code->k; i++) {
        const sg_syndrome rows = stern->reduced ^ set->columns[i];
        if (1 + sg_count_rows(rows) < best->count) {
            sg_information_set_offer(set, (size_t[]){i}, 1, rows, best, allowance.meter);
        }
        uint64_t pairs = 0;
        for (size_t entry = heads[rows & window]; entry; entry = links[entry - 1], pairs++) {
            const sg_syndrome left = rows ^ set->columns[entry - 1];
            if (2 + sg_count_rows(left) < best->count) {
                sg_information_set_offer(set, (size_t[]){i, entry - 1}, 2, left, best,
                                         allowance.meter);
            }
        }
        if (!sg_spend(allowance, 1 + pairs, UNITS_PER_FILED_COLUMN + pairs)) {
            return false;
        }
        links[i] = heads[set->columns[i] & window];
        heads[set->columns[i] & window] = (uint32_t)(i + 1);
    }
    return true;
}

/* A window of log2(n) rows leaves about as many collisions as there are columns. */
void sg_stern_search(const struct sg_frame *frame, uint64_t seed, size_t enough,
                     struct sg_flips *best, struct sg_allowance allowance)
{
    const sgrand_code *code = frame->plan->code;
    const uint64_t per_swap = UNITS_PER_SWAP + code->k / SWAPPED_COLUMNS_PER_UNIT;
    /* The first set takes about as long as a swap for each row. */
    if (best->count <= enough || !sg_spend(allowance, 0, code->r * per_swap)) {
        return;
    }
    struct sg_information_set set = sg_scratch_information_set(frame);
    sg_information_set_fill(&set);
    const unsigned rows = 63 - (unsigned)__builtin_clzll(code->n);
    struct stern stern = {
        .set = &set,
        .reduced = sg_information_set_reduce(&set, frame->scan.syndrome),
        .random = seed,
        .window_rows = rows < code->r ? rows : code->r,
        .heads = frame->scratch.keys,
        .links = frame->scratch.positions,
    };
    while (collide(&stern, best, allowance) && best->count > enough &&
           sg_spend(allowance, 0, SWAPS * per_swap)) {
        for (size_t swaps = 0; swaps < SWAPS; swaps++) {
            swap_pivot(&stern);
        }
    }
}

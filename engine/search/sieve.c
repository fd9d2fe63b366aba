#include "search/sieve.h"

enum { TAG_ROWS = 16, MAX_ROW_COST = SG_MAX_COST / 4, EXPONENT_BIAS = 1023, EXPONENT_SHIFT = 52 };

/* The last rows get the heaviest pivots, which rule out the most. A tag stays within one plane. */
static unsigned first_tag_row(const sgrand_code *code)
{
    const unsigned end = code->r > 32 && code->r < 32 + TAG_ROWS ? 32 : code->r;
    return end > TAG_ROWS ? end - TAG_ROWS : 0;
}

static const uint32_t *tag_plane(const struct sg_solve *solve, unsigned first_row)
{
    return first_row < 32 ? solve->columns.low : solve->columns.high;
}

static double power_of_two(int exponent)
{
    const uint64_t bits = (uint64_t)(exponent + EXPONENT_BIAS) << EXPONENT_SHIFT;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

static uint8_t cost_of(const struct sg_solve *solve, double weight)
{
    const double cost = weight * solve->scale;
    return (uint8_t)(cost < SG_MAX_COST ? cost : SG_MAX_COST);
}

/* The scale is a power of two, so that whole-number weights keep their ties. Returns its exponent.
 */
static int set_scale(struct sg_solve *solve, double room, unsigned first_row)
{
    const double step = room / (SG_MAX_COST - 1);
    uint64_t bits;
    memcpy(&bits, &step, sizeof bits);
    const int exponent = EXPONENT_BIAS - 1 - (int)(bits >> EXPONENT_SHIFT);
    solve->scale = power_of_two(exponent);

    /* Eight entries of a table are summed in one word. Capping a row keeps the sums apart. */
    static const uint8_t has_row[4][8] = {{0, 1, 0, 1, 0, 1, 0, 1},
                                          {0, 0, 1, 1, 0, 0, 1, 1},
                                          {0, 0, 0, 0, 1, 1, 1, 1},
                                          {1, 1, 1, 1, 1, 1, 1, 1}};
    for (size_t nibble = 0; nibble < TAG_ROWS / 4; nibble++) {
        uint64_t halves[2] = {0, 0};
        for (size_t row = 0; row < 4; row++) {
            const double cost = solve->row_weights[first_row + 4 * nibble + row] * solve->scale;
            uint64_t entries;
            memcpy(&entries, has_row[row], sizeof entries);
            halves[0] = halves[1];
            halves[1] += entries * (uint8_t)(cost < MAX_ROW_COST ? cost : MAX_ROW_COST);
        }
        memcpy(solve->sieve.row_costs[nibble], halves, sizeof halves);
    }
    return exponent;
}

void sg_sieve_in_place(struct sg_solve *solve, const struct sg_search *search, double bound)
{
    const unsigned first_row = first_tag_row(search->code);
    const int exponent = set_scale(solve, bound, first_row);
    /* Two factors, as the scale may be outside the range of a float. */
    const float factors[2] = {(float)power_of_two(exponent / 2),
                              (float)power_of_two(exponent - exponent / 2)};
    solve->forced = 0;
    solve->tag = (uint16_t)(solve->basis.syndrome >> first_row);
    search->kernels->quantise(solve->open_keys, tag_plane(solve, first_row), search->items, factors,
                              first_row % 32, &solve->sieve);
}

/* A counting sort, whose running totals are the sieve's `ends`. They are read only from the least
 * cost up to the limit less that cost. */
static void sort_by_cost(struct sg_solve *solve, struct sg_keyed bits, size_t count,
                         unsigned first_row, int limit)
{
    struct sg_sieve *sieve = &solve->sieve;
    uint16_t *const ends = sieve->ends;
    const uint32_t least = cost_of(solve, solve->lightest);
    uint32_t most = limit > (int)least ? (uint32_t)limit - least : 0;
    memset(ends, 0, sizeof sieve->ends);
    for (size_t i = 0; i < count; i++) {
        bits.keys[i] = cost_of(solve, sg_value_of(bits.keys[i]));
        ends[bits.keys[i]]++;
        most = bits.keys[i] > most ? bits.keys[i] : most;
    }
    uint16_t total = 0;
    for (size_t cost = least; cost <= most; cost++) {
        const uint16_t equal = ends[cost];
        ends[cost] = total;
        total += equal;
    }

    const uint32_t *const rows = tag_plane(solve, first_row);
    uint32_t *const places = solve->places;
    uint8_t *const costs = sieve->costs;
    uint8_t *const tags_low = sieve->tags_low;
    uint8_t *const tags_high = sieve->tags_high;
    for (size_t i = 0; i < count; i++) {
        const uint32_t cost = bits.keys[i];
        const uint32_t place = bits.places[i];
        const uint32_t tag = rows[place] >> first_row % 32;
        const size_t slot = ends[cost]++;
        places[slot] = place;
        costs[slot] = (uint8_t)cost;
        tags_low[slot] = (uint8_t)tag;
        tags_high[slot] = (uint8_t)(tag >> 8);
    }
    memset(costs + count, SG_MAX_COST, SG_SLACK);
    solve->count = count;
}

bool sg_sieve_sorted(struct sg_solve *solve, struct sg_search *search, double bound)
{
    const struct sg_keyed bits = search->scratch;
    const uint32_t below = sg_key_at_least(bound - (solve->order - 1) * solve->lightest);
    const size_t count = search->kernels->select(solve->open_keys, search->items, 0, below, bits);
    uint64_t touched = 0;

    for (size_t i = 0; i < count; i++) {
        touched |= sg_planes_get(solve->columns, bits.places[i]);
    }

    /* A pivot that none of these bits can cancel is flipped in every lighter codeword. */
    solve->forced = sg_rows_weight(solve, solve->basis.syndrome & ~touched);

    if (count < solve->order || solve->forced + solve->order * solve->lightest >= bound) {
        return false;
    }
    const unsigned first_row = first_tag_row(search->code);
    set_scale(solve, bound - solve->forced, first_row);
    solve->tag = (uint16_t)((solve->basis.syndrome & touched) >> first_row);
    sort_by_cost(solve, bits, count, first_row, sg_cost_limit(solve, bound));
    return true;
}

/* The sieve's walk. A vector holds a block of last columns, with the prefix added. Each column that
 * can come before them then takes four look-ups to test against the whole block. */
#ifndef SGRAND_KERNELS_VECTOR_SCREEN_H
#define SGRAND_KERNELS_VECTOR_SCREEN_H

#include "sieve.h"
#include "vector/short_lanes.h"

/* The last two columns of a pattern, and what those before them leave. */
struct pairs {
    uint64_t prefix;
    int room;
    size_t first, second; /* the pair to start at */
};

INLINE uint64_t column_at(const struct sg_sieve *sieve, size_t index)
{
    return (uint64_t)sieve->upper[index] << 32 | (sieve->lower ? sieve->lower[index] : 0);
}

INLINE size_t run_end(const struct sg_sieve *sieve, const struct pairs *pairs, size_t first)
{
    return sieve->ends[(size_t)pairs->room - sieve->costs[first]];
}

/* Makes the first `count` costs too high. */
INLINE bytes without_first(bytes costs, size_t count)
{
    return bytes_add_saturating(costs, first_bytes(count));
}

/* The late nibbles, those after the first, lie two to a byte. This adds the costs of two. */
INLINE bytes add_late_pair(const struct sg_sieve *sieve, size_t nibble, bytes rows, bytes costs)
{
    return bytes_add_saturating(
        costs,
        bytes_add_saturating(bytes_look_up_high(bytes_table(sieve->tables[nibble]), rows),
                             bytes_look_up_low(bytes_table(sieve->tables[nibble + 1]), rows)));
}

INLINE const uint8_t *late_pairs(const struct sg_sieve *sieve, size_t nibble)
{
    return sieve->nibbles + (SG_FIRST_NIBBLES + nibble) / 2 * sieve->stride;
}

INLINE bytes late_rows(const struct sg_sieve *sieve, size_t nibble, size_t block, uint64_t prefix)
{
    return bytes_xor(bytes_load(late_pairs(sieve, nibble) + block),
                     bytes_splat((uint8_t)(prefix >> (56 - 4 * nibble))));
}

/* Adds the nibbles from `nibble` on to the costs of a block. Returns the first lane that passes. */
INLINE size_t screen_in_full(const struct sg_sieve *sieve, const struct pairs *pairs, size_t first,
                             size_t block, size_t nibble, bytes costs)
{
    const size_t from = first == pairs->first ? pairs->second : first + 1;
    const uint64_t prefix = pairs->prefix ^ column_at(sieve, first);
    const bytes limit = bytes_splat((uint8_t)pairs->room);
    if (from >= block + BYTE_LANES) {
        return BYTE_LANES;
    }
    costs = without_first(costs, from > block ? from - block : 0);
    size_t lane = bytes_first_at_most(costs, limit);
    for (; nibble < sieve->nibble_count && lane < BYTE_LANES; nibble += 2) {
        costs = add_late_pair(sieve, nibble, late_rows(sieve, nibble, block, prefix), costs);
        lane = bytes_first_at_most(costs, limit);
    }
    return lane;
}

/* A first nibble of a column, or after those its cost, in every lane. */
INLINE bytes spread(const struct sg_sieve *sieve, bool repeated, size_t nibble, size_t column)
{
    if (repeated) {
        return (bytes)vec_splat(sieve->repeated[nibble][column]);
    }
    return bytes_splat(nibble < SG_FIRST_NIBBLES ? sieve->nibbles[nibble * sieve->stride + column]
                                                 : sieve->costs[column]);
}

/* The earliest first column before `end` that passes with one of a block, or else `end`. On the
 * way it sums where the runs end, which the idle scalar units do for nothing. `repeated` and `late`
 * are constants: with `late`, every run gets all the nibbles at once. */
INLINE size_t screen_block(const struct sg_sieve *sieve, bool repeated, bool late,
                           const bytes tables[SG_FIRST_NIBBLES], const struct pairs *pairs,
                           size_t block, size_t end, size_t *second, uint64_t *run_ends)
{
    const bytes limit = bytes_splat((uint8_t)pairs->room);
    const size_t before = pairs->first + 1 > block ? pairs->first + 1 - block : 0;
    const bytes own_costs = without_first(bytes_load(sieve->costs + block), before);
    bytes nibbles[SG_FIRST_NIBBLES];
    UNROLLED
    for (size_t nibble = 0; nibble < SG_FIRST_NIBBLES; nibble++) {
        nibbles[nibble] = bytes_xor(bytes_load(sieve->nibbles + nibble * sieve->stride + block),
                                    bytes_splat(pairs->prefix >> (60 - 4 * nibble) & 15));
    }
    const size_t at_once = late ? sieve->nibble_count : SG_FIRST_NIBBLES;
    bytes late_bytes[SG_MAX_NIBBLES / 2];
    for (size_t nibble = SG_FIRST_NIBBLES; nibble < at_once; nibble += 2) {
        late_bytes[nibble / 2] = late_rows(sieve, nibble, block, pairs->prefix);
    }
    for (size_t first = pairs->first; first < end; first++) {
        *run_ends += run_end(sieve, pairs, first);
        bytes costs =
            bytes_add_saturating(own_costs, spread(sieve, repeated, SG_FIRST_NIBBLES, first));
        UNROLLED
        for (size_t nibble = 0; nibble < SG_FIRST_NIBBLES; nibble++) {
            const bytes rows = bytes_xor(nibbles[nibble], spread(sieve, repeated, nibble, first));
            costs = bytes_add_saturating(costs, bytes_look_up(tables[nibble], rows));
        }
        UNROLLED
        for (size_t nibble = SG_FIRST_NIBBLES; nibble < SG_MAX_NIBBLES; nibble += 2) {
            if (nibble >= at_once) {
                break;
            }
            const bytes own = bytes_splat(late_pairs(sieve, nibble)[first]);
            costs = add_late_pair(sieve, nibble, bytes_xor(late_bytes[nibble / 2], own), costs);
        }
        if (__builtin_expect(bytes_any_at_most(costs, limit), 0)) {
            const size_t lane = screen_in_full(sieve, pairs, first, block, at_once, costs);
            if (lane < BYTE_LANES) {
                *second = block + lane;
                return first;
            }
        }
    }
    return end;
}

/* The patterns in the runs from the starting pair up to the first column `end`, given the sum of
 * their ends. */
INLINE uint64_t patterns_of_runs(const struct sg_sieve *sieve, const struct pairs *pairs,
                                 size_t end, uint64_t run_ends)
{
    const size_t runs = end - pairs->first;
    const size_t first_end = run_end(sieve, pairs, pairs->first);
    const size_t skipped =
        (pairs->second < first_end ? pairs->second : first_end) - pairs->first - 1;
    return runs ? run_ends - runs * (pairs->first + end + 1) / 2 - skipped : 0;
}

INLINE uint64_t patterns_before(const struct sg_sieve *sieve, const struct pairs *pairs, size_t end)
{
    uint64_t run_ends = 0;
    for (size_t first = pairs->first; first < end; first++) {
        run_ends += run_end(sieve, pairs, first);
    }
    return patterns_of_runs(sieve, pairs, end, run_ends);
}

/* The first column before `end` whose run the allowance does not cover, or else `end`. */
INLINE size_t end_of_allowance(const struct sg_sieve *sieve, const struct pairs *pairs, size_t end,
                               uint64_t allowance)
{
    size_t enough = pairs->first;
    for (size_t too_many = end + 1; too_many - enough > 1;) {
        const size_t middle = too_many > end ? end : (enough + too_many) / 2;
        *(patterns_before(sieve, pairs, middle) > allowance ? &too_many : &enough) = middle;
    }
    return enough;
}

/* The first column after the last whose run has a pattern. There is such a run. */
INLINE size_t end_of_runs(const struct sg_sieve *sieve, int room)
{
    const size_t end = sieve->ends[room / 2];
    return end - (sieve->costs[end - 1] + sieve->costs[end] > room);
}

/* Walks the last two columns, which the probe has from `depth` on. */
INLINE enum sg_screening screen_pairs(const struct sg_sieve *sieve, bool late,
                                      const bytes tables[SG_FIRST_NIBBLES],
                                      const struct pairs *pairs, struct sg_probe *probe,
                                      size_t depth)
{
    const uint8_t *const costs = sieve->costs;
    const size_t all_runs = end_of_runs(sieve, pairs->room);
    const size_t last = run_end(sieve, pairs, pairs->first);
    const size_t covered =
        __builtin_expect((all_runs - pairs->first) * (last - pairs->first) > probe->allowance, 0)
            ? end_of_allowance(sieve, pairs, all_runs, probe->allowance)
            : all_runs;

    size_t stop = covered;
    size_t second = 0;
    size_t summed = pairs->first; /* the ends of the runs before it */
    uint64_t run_ends = 0;
    for (size_t block = (pairs->first + 1) / BYTE_LANES * BYTE_LANES; block < last;
         block += BYTE_LANES) {
        const size_t least =
            costs[block] > costs[pairs->first] ? costs[block] : costs[pairs->first];
        size_t end = sieve->ends[pairs->room - (int)least];
        end = end < stop ? end : stop;
        end = end < block + BYTE_LANES - 1 ? end : block + BYTE_LANES - 1;
        uint64_t sum = 0;
        const size_t first =
            late ? screen_block(sieve, false, true, tables, pairs, block, end, &second, &sum)
            : end <= SG_REPEATED_COLUMNS
                ? screen_block(sieve, true, false, tables, pairs, block, end, &second, &sum)
                : screen_block(sieve, false, false, tables, pairs, block, end, &second, &sum);
        stop = first < end ? first : stop;
        run_ends = end > summed ? sum : run_ends;
        summed = end > summed ? end : summed;
    }

    const size_t from = stop == pairs->first ? pairs->second : stop + 1;
    const bool passed = stop < covered;
    probe->allowance -= passed ? patterns_before(sieve, pairs, stop) + second + 1 - from
                               : patterns_of_runs(sieve, pairs, stop, run_ends);
    probe->runs += SG_PREFIX_RUNS + stop + passed - pairs->first;
    if (stop == all_runs) {
        return SG_SCREEN_DONE;
    }
    probe->columns[depth] = (uint16_t)stop;
    probe->columns[depth + 1] = (uint16_t)(passed ? second : from);
    return passed ? SG_SCREEN_PASSED : SG_SCREEN_CUT;
}

/* The least that `count` columns from `first` on can cost. */
INLINE int least_cost(const uint8_t *costs, size_t first, size_t count)
{
    int cost = costs[first] + costs[first + 1] + costs[first + 2];
    NOT_UNROLLED
    for (size_t i = 3; i < count; i++) {
        cost += costs[first + i];
    }
    return cost;
}

/* All the pairs after the column `third`. */
INLINE struct pairs pairs_after(const struct sg_sieve *sieve, uint64_t prefix, int room,
                                size_t third)
{
    return (struct pairs){prefix ^ column_at(sieve, third), room - sieve->costs[third], third + 1,
                          third + 2};
}

/* Most prefixes have a few runs, all in the first block, and none that passes. Starting on them in
 * the general way would take longer than testing them. This takes the prefixes that end in `third`
 * and in the columns after it, whose runs only get shorter. It returns the first of those columns
 * that is too heavy or needs the general way. `prefix` and `room` are from the columns before. */
INLINE size_t screen_short_prefixes(const struct sg_sieve *sieve,
                                    const bytes tables[SG_FIRST_NIBBLES], uint64_t prefix, int room,
                                    size_t third, struct sg_probe *probe)
{
    enum { PAIRS_IN_BLOCK = BYTE_LANES * (BYTE_LANES - 1) / 2 };
    uint64_t allowance = probe->allowance;
    uint64_t runs = probe->runs;
    for (; least_cost(sieve->costs, third, 3) <= room && allowance >= PAIRS_IN_BLOCK; third++) {
        const struct pairs pairs = pairs_after(sieve, prefix, room, third);
        const size_t end = end_of_runs(sieve, pairs.room);
        size_t second = 0;
        uint64_t run_ends = 0;
        if (screen_block(sieve, true, false, tables, &pairs, 0, end, &second, &run_ends) < end) {
            break;
        }
        allowance -= run_ends - (end - pairs.first) * (pairs.first + end + 1) / 2;
        runs += SG_PREFIX_RUNS + end - pairs.first;
    }
    probe->allowance = allowance;
    probe->runs = runs;
    return third;
}

INLINE enum sg_screening walk(const struct sg_sieve *sieve, bool late, struct sg_probe *probe)
{
    bytes tables[SG_FIRST_NIBBLES];
    UNROLLED
    for (size_t nibble = 0; nibble < SG_FIRST_NIBBLES; nibble++) {
        tables[nibble] = bytes_table(sieve->tables[nibble]);
    }
    const uint8_t *const costs = sieve->costs;
    uint16_t *const columns = probe->columns;
    const size_t outer = probe->order - 2;
    uint64_t prefixes[SG_MAX_ORDER]; /* of the columns before each */
    int rooms[SG_MAX_ORDER];
    prefixes[0] = probe->syndrome;
    rooms[0] = probe->limit;
    for (size_t depth = 0; depth < outer; depth++) {
        prefixes[depth + 1] = prefixes[depth] ^ column_at(sieve, columns[depth]);
        rooms[depth + 1] = rooms[depth] - costs[columns[depth]];
    }
    for (struct pairs pairs = {prefixes[outer], rooms[outer], columns[outer], columns[outer + 1]};
         ;) {
        const bool starts_prefix = outer && pairs.second == columns[outer - 1] + 2U;
        if (!late && starts_prefix && costs[pairs.first] + costs[BYTE_LANES] > pairs.room) {
            const size_t last = outer - 1;
            columns[last] = (uint16_t)screen_short_prefixes(sieve, tables, prefixes[last],
                                                            rooms[last], columns[last], probe);
            pairs = pairs_after(sieve, prefixes[last], rooms[last], columns[last]);
        }
        if (costs[pairs.first] + costs[pairs.first + 1] <= pairs.room) {
            const enum sg_screening outcome =
                screen_pairs(sieve, late, tables, &pairs, probe, outer);
            if (outcome != SG_SCREEN_DONE) {
                return outcome;
            }
        }
        size_t depth = outer;
        do {
            if (!depth--) {
                return SG_SCREEN_DONE;
            }
        } while (least_cost(costs, columns[depth] + 1U, outer + 2 - depth) > rooms[depth]);
        size_t column = columns[depth] + 1U;
        for (; depth < outer; depth++, column++) {
            columns[depth] = (uint16_t)column;
            prefixes[depth + 1] = prefixes[depth] ^ column_at(sieve, column);
            rooms[depth + 1] = rooms[depth] - costs[column];
        }
        pairs = (struct pairs){prefixes[outer], rooms[outer], column, column + 1};
    }
}

/* Where weights are nearly equal, the first nibbles leave most runs in doubt, and no predictor can
 * guess which further one settles a run. Adding them all is then faster. */
static __attribute__((noinline)) enum sg_screening
walk_with_all_nibbles(const struct sg_sieve *sieve, struct sg_probe *probe)
{
    return walk(sieve, true, probe);
}

static enum sg_screening screen(const struct sg_sieve *sieve, struct sg_probe *probe)
{
    return probe->needs_late_nibbles ? walk_with_all_nibbles(sieve, probe)
                                     : walk(sieve, false, probe);
}

#endif

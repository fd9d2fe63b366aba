/* Cheap proofs of a minimum distance. Two codewords differ in a set of columns of H that sum to
 * zero, whatever the target, so the distance is the size of the smallest such set. */
#include "code/build.h"

#include <stdlib.h>

/* The proofs that try every pair of columns take n² steps, so only short codes get them. */
enum { MAX_PAIRED_N = 256 };

/* A hash set of sums of columns. An entry is one column's index plus 1, or for a pair the two
 * indices as bytes, the greater first; 0 is an empty slot. */
struct sum_set {
    const uint64_t *columns;
    bool pairs;
    int bits;
    uint16_t *slots;
};

static bool set_init(struct sum_set *set, const uint64_t *columns, bool pairs, size_t min_slots)
{
    const int bits = 64 - __builtin_clzll(min_slots);
    *set = (struct sum_set){columns, pairs, bits, calloc((size_t)1 << bits, sizeof(uint16_t))};
    return set->slots != NULL;
}

/* The slot that holds `sum`, or the empty one where it belongs. */
static inline uint16_t *find(const struct sum_set *set, uint64_t sum)
{
    size_t slot = (sum * UINT64_C(0x9E3779B97F4A7C15)) >> (64 - set->bits);
    for (size_t entry; (entry = set->slots[slot]) != 0;) {
        const uint64_t held = set->pairs ? set->columns[entry >> 8] ^ set->columns[entry & 0xFF]
                                         : set->columns[entry - 1];
        if (held == sum) {
            break;
        }
        slot = (slot + 1) & sg_low_bits(set->bits);
    }
    return &set->slots[slot];
}

static bool columns_are_distinct(const struct sum_set *singles, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        uint16_t *slot = find(singles, singles->columns[i]);
        if (*slot) {
            return false;
        }
        *slot = i + 1;
    }
    return true;
}

static bool no_pair_sums_to_a_column(const struct sum_set *singles, size_t n)
{
    for (size_t i = 1; i < n; i++) {
        for (size_t j = 0; j < i; j++) {
            if (*find(singles, singles->columns[i] ^ singles->columns[j])) {
                return false;
            }
        }
    }
    return true;
}

static bool pair_sums_are_distinct(const struct sum_set *pairs, size_t n)
{
    for (size_t i = 1; i < n; i++) {
        for (size_t j = 0; j < i; j++) {
            uint16_t *slot = find(pairs, pairs->columns[i] ^ pairs->columns[j]);
            if (*slot) {
                return false;
            }
            *slot = i << 8 | j;
        }
    }
    return true;
}

/* Gives the distance if it is below 5 (below 3 for a long code) and otherwise that bound, or 0 if
 * memory is short. The columns are not zero. */
static size_t search_small_sets(const uint64_t *columns, size_t n, bool even)
{
    const bool paired = n <= MAX_PAIRED_N;
    struct sum_set set;
    if (!set_init(&set, columns, false, paired ? 32 * n : 2 * n)) {
        return 0;
    }
    size_t distance = columns_are_distinct(&set, n) ? 3 : 2;
    if (distance == 3 && paired && (even || no_pair_sums_to_a_column(&set, n))) {
        distance = 4;
    }
    free(set.slots);
    if (distance < 4) {
        return distance;
    }
    if (!set_init(&set, columns, true, n * n)) {
        return 0;
    }
    distance += pair_sums_are_distinct(&set, n);
    free(set.slots);
    return distance;
}

bool sg_code_prove_distance(sgrand_code *code, const uint64_t *reduced, size_t known)
{
    /* An odd number of odd-weight columns cannot sum to zero. */
    bool even = true;
    bool zero_column = false;
    for (size_t j = 0; j < code->n; j++) {
        even &= __builtin_parityll(reduced[j]);
        zero_column |= reduced[j] == 0;
    }
    size_t distance = known;
    if (known < 5) {
        const size_t found = zero_column ? 1 : search_small_sets(reduced, code->n, even);
        if (found == 0) {
            return false;
        }
        distance = found > known ? found : known;
    }
    code->distance = distance + (even && distance % 2);
    return true;
}

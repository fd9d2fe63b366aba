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

/* The size is the next power of two above `fewer_slots`. */
static bool set_init(struct sum_set *set, const uint64_t *columns, bool pairs, size_t fewer_slots)
{
    const int bits = 64 - __builtin_clzll(fewer_slots);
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

/* Tries the sets of three that start among the first `starts` columns. */
static bool no_pair_sums_to_a_column(const struct sum_set *singles, size_t n, size_t starts)
{
    for (size_t i = 0; i < starts; i++) {
        for (size_t j = i + 1; j < n; j++) {
            if (*find(singles, singles->columns[i] ^ singles->columns[j])) {
                return false;
            }
        }
    }
    return true;
}

static bool add_pair_sums(const struct sum_set *pairs, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++) {
        for (size_t j = first; j < i; j++) {
            uint16_t *slot = find(pairs, pairs->columns[i] ^ pairs->columns[j]);
            if (*slot) {
                return false;
            }
            *slot = i << 8 | j;
        }
    }
    return true;
}

/* Gives 4 if four of these distinct columns sum to zero, 5 if not, or 0 if memory is short. Such
 * four make two pairs that each agree in the lowest bit, so half of all pairs need no trying. */
static size_t search_sets_of_four(const uint64_t *columns, size_t n)
{
    uint64_t sorted[MAX_PAIRED_N];
    size_t evens = 0;
    for (size_t j = 0, odds = 0; j < n; j++) {
        sorted[columns[j] & 1 ? n - ++odds : evens++] = columns[j];
    }
    struct sum_set pairs;
    if (!set_init(&pairs, sorted, true, n * n - 1)) {
        return 0;
    }
    const bool distinct = add_pair_sums(&pairs, 0, evens) && add_pair_sums(&pairs, evens, n);
    free(pairs.slots);
    return 4 + distinct;
}

/* Gives the distance, or the first size of set that costs too much to try, or 0 if memory
 * is short. The columns are not zero. */
static size_t search_small_sets(const uint64_t *columns, size_t n, bool even, bool slidable)
{
    const bool paired = n <= MAX_PAIRED_N;
    struct sum_set set;
    if (!set_init(&set, columns, false, paired ? 32 * n - 1 : 2 * n)) {
        return 0;
    }
    size_t distance = columns_are_distinct(&set, n) ? 3 : 2;
    if (distance == 3 && (paired || slidable) &&
        (even || no_pair_sums_to_a_column(&set, n, slidable ? 1 : n))) {
        distance = 4;
    }
    free(set.slots);
    return distance == 4 && paired ? search_sets_of_four(columns, n) : distance;
}

bool sg_code_prove_distance(sgrand_code *code, const uint64_t *reduced,
                            struct sg_distance_facts known)
{
    /* An odd number of odd-weight columns cannot sum to zero. */
    bool even = true;
    bool zero_column = false;
    for (size_t j = 0; j < code->n; j++) {
        even &= __builtin_parityll(reduced[j]);
        zero_column |= reduced[j] == 0;
    }
    size_t distance = known.bound;
    if (distance < 5) {
        const size_t found =
            zero_column ? 1 : search_small_sets(reduced, code->n, even, known.slidable);
        if (found == 0) {
            return false;
        }
        distance = found > distance ? found : distance;
    }
    code->distance = distance + (even && distance % 2);
    return true;
}

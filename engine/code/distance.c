/* Cheap proofs of a minimum distance. Two codewords differ in a set of columns of H that sum to
 * zero, whatever the target, so the distance is the size of the smallest such set. Such a set sums
 * to zero in the folded checks too, so those give a lower bound. */
#include "code/build.h"
#include "gf2/column_hash.h"

#include <stdlib.h>

/* The proofs that try every pair of columns take n² steps, so only codes whose positions fit the
 * hash's bytes get them. Nearly all their look-ups miss, and a table that is 1/32 full lets the
 * processor predict that. */
enum { MAX_PAIRED_N = 256, SLOTS_PER_PAIRED_COLUMN = 32 };

static bool allocate_hash(struct sg_column_hash *hash, const sg_syndrome *columns, bool pairs,
                          size_t slots)
{
    const unsigned bits = sg_slot_bits(slots);
    *hash =
        (struct sg_column_hash){columns, pairs, bits, calloc((size_t)1 << bits, sizeof(uint16_t))};
    return hash->slots != NULL;
}

static bool columns_are_distinct(const struct sg_column_hash *singles, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        uint16_t *slot = sg_column_slot(singles, singles->columns[i]);
        if (*slot) {
            return false;
        }
        *slot = i + 1;
    }
    return true;
}

static bool adds_up_to_a_column(const struct sg_column_hash *singles, sg_syndrome column,
                                const sg_syndrome *others, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (*sg_column_slot(singles, column ^ others[i])) {
            return true;
        }
    }
    return false;
}

static bool add_pair_sums(struct sg_column_hash pairs, size_t first, size_t end)
{
    pairs.pairs = true; /* known here, so that no look-up tests it */
    for (size_t i = first; i < end; i++) {
        for (size_t j = first; j < i; j++) {
            uint16_t *slot = sg_column_slot(&pairs, pairs.columns[i] ^ pairs.columns[j]);
            if (*slot) {
                return false;
            }
            *slot = i << 8 | j;
        }
    }
    return true;
}

/* Gives 3 or 4 if so many of these distinct columns sum to zero, 5 if not, or 0 if memory is short.
 * Such three have a pair that agrees in the lowest bit, and such four make two of them, so half of
 * all pairs need no trying. */
static size_t search_pairs(const struct sg_column_hash *singles, size_t n, bool may_be_three)
{
    sg_syndrome sorted[MAX_PAIRED_N];
    size_t evens = 0;
    for (size_t j = 0, odds = 0; j < n; j++) {
        sorted[singles->columns[j] & 1 ? n - ++odds : evens++] = singles->columns[j];
    }
    for (size_t i = 0; may_be_three && i < n; i++) {
        const size_t first = i < evens ? 0 : evens;
        if (adds_up_to_a_column(singles, sorted[i], sorted + first, i - first)) {
            return 3;
        }
    }
    struct sg_column_hash pairs;
    if (!allocate_hash(&pairs, sorted, true, n * n)) {
        return 0;
    }
    const bool distinct = add_pair_sums(pairs, 0, evens) && add_pair_sums(pairs, evens, n);
    free(pairs.slots);
    return 4 + distinct;
}

/* Gives the distance, or the first size of set that costs too much to try, or 0 if memory
 * is short. The columns are not zero. */
static size_t search_small_sets(const sg_syndrome *columns, size_t n, bool even, bool slidable)
{
    const bool paired = n <= MAX_PAIRED_N;
    struct sg_column_hash singles;
    if (!allocate_hash(&singles, columns, false,
                       paired ? SLOTS_PER_PAIRED_COLUMN * n : 2 * n + 1)) {
        return 0;
    }
    size_t distance = columns_are_distinct(&singles, n) ? 3 : 2;
    /* A set that can slide may as well start at the first column. */
    if (distance == 3 &&
        (even || (slidable && !adds_up_to_a_column(&singles, columns[0], columns + 1, n - 1)))) {
        distance = 4;
    }
    if (distance > 2 && paired) {
        distance = search_pairs(&singles, n, distance == 3);
    }
    free(singles.slots);
    return distance;
}

bool sg_code_prove_distance(sgrand_code *code, const uint64_t *reduced,
                            struct sg_distance_facts known)
{
    /* An odd number of odd-weight columns cannot sum to zero. With the identity among the columns,
     * every code of even weights shows in this way. */
    bool even = true;
    const size_t words = sg_syndrome_words(code->r);
    for (size_t j = 0; even && j < code->n; j++) {
        uint64_t sum = reduced[j * words];
        for (size_t w = 1; w < words; w++) {
            sum ^= reduced[j * words + w];
        }
        even = __builtin_parityll(sum);
    }
    size_t distance = known.bound;
    if (distance < 5) {
        bool zero_column = false;
        for (size_t j = 0; j < code->n; j++) {
            zero_column |= code->columns[j] == 0;
        }
        const size_t found =
            zero_column ? 1 : search_small_sets(code->columns, code->n, even, known.slidable);
        if (found == 0) {
            return false;
        }
        distance = found > distance ? found : distance;
    }
    code->even = even;
    code->distance = distance + (even && distance % 2);
    return true;
}

#include "search/shortcut.h"

static size_t first_slot(const struct sg_shortcut *shortcut, uint64_t column)
{
    return (size_t)(column * 0x9E3779B97F4A7C15U >> shortcut->hash_shift);
}

/* The slot that holds this column, or the empty one where it belongs. */
static uint16_t *slot_of(const struct sg_shortcut *shortcut, const sgrand_code *code,
                         uint64_t column)
{
    size_t slot = first_slot(shortcut, column);
    while (shortcut->slots[slot] && code->columns[shortcut->slots[slot] - 1] != column) {
        slot = (slot + 1) & (UINT64_MAX >> shortcut->hash_shift);
    }
    return &shortcut->slots[slot];
}

void sg_shortcut_init(struct sg_shortcut *shortcut, struct sg_memory *memory,
                      const sgrand_code *code)
{
    shortcut->hash_shift = (unsigned)__builtin_clzll(8 * (uint64_t)code->n - 1);
    shortcut->slots =
        sg_reserve(memory, (UINT64_MAX >> shortcut->hash_shift) + 1, sizeof(uint16_t));
    for (size_t bit = code->n; bit > 0 && shortcut->slots; bit--) {
        *slot_of(shortcut, code, code->columns[bit - 1]) = (uint16_t)bit;
    }
    shortcut->most_pivots = fminf(0.83F * (float)code->r, 22);
    shortcut->first_pivots = fminf(0.5F * (float)code->r, 12);
}

size_t sg_bit_of_column(const struct sg_shortcut *shortcut, const sgrand_code *code,
                        uint64_t column)
{
    const uint16_t entry = *slot_of(shortcut, code, column);
    return entry ? entry - 1U : code->n;
}

/* One bit gives a codeword. A lighter one lacks that bit, so it has at least d - 1 others, and
 * each of them is lighter. */
static bool single_bit_is_best(const struct sg_search *search, size_t bit)
{
    const uint32_t key = search->frame.keys[bit];
    const size_t lighter = search->kernels->count(search->frame.keys, search->items, key);
    return key < SG_KEY_INFINITY && (lighter == 0 || lighter + 1 < search->code->distance);
}

static void consider(const struct sg_light *light, const struct sg_search *search,
                     uint64_t solution, struct sg_pattern *best)
{
    /* The first codeword is written as it is weighed. */
    uint32_t spare[SG_MAX_LIGHT];
    uint32_t *items = best->weight < INFINITY ? spare : best->items;
    uint32_t count = 0;
    double weight = 0;
    for (; solution; solution &= solution - 1) {
        items[count] = light->places[__builtin_ctzll(solution)] & ~SG_PIVOT_FLAG;
        weight += sg_item_weight(search, items[count++]);
    }
    if (weight < best->weight) {
        best->weight = weight;
        best->count = count;
        if (items == spare) {
            memcpy(best->items, spare, count * sizeof *spare);
        }
    }
}

/* Pivots on every bit under `half`, which must all be independent. Then a pattern under 2 · half
 * has at most one bit that is not a pivot, so the reduced columns show every such codeword.
 * Returns false if this could not be done. */
static bool search_under_twice(struct sg_light *light, struct sg_search *search, uint32_t half,
                               struct sg_pattern *best)
{
    if (search->work_limit - search->work <= SG_MAX_LIGHT ||
        !search->kernels->solve_light(search->frame.keys, search->items, &search->columns,
                                      sg_key_of(2 * sg_value_of(half)), half,
                                      search->frame.syndrome, light)) {
        return false;
    }
    for (size_t i = 0; i < light->solution_count; i++) {
        consider(light, search, light->solutions[i], best);
    }
    search->work += 1 + light->others;
    return true;
}

static bool is_within_twice(const struct sg_pattern *best, uint32_t half)
{
    return best->weight <= 2 * (double)sg_value_of(half);
}

bool sg_shortcut_search(struct sg_shortcut *shortcut, struct sg_search *search,
                        struct sg_pattern *best)
{
    best->weight = INFINITY;
    if (search->work == search->work_limit) {
        return false;
    }
    const size_t bit = sg_bit_of_column(shortcut, search->code, search->frame.syndrome);
    if (bit < search->items) {
        search->work++;
        best->weight = sg_item_weight(search, bit);
        best->count = 1;
        best->items[0] = (uint32_t)bit;
        if (single_bit_is_best(search, bit)) {
            return true;
        }
    }

    const uint32_t most = sg_key_of(sg_weight_guess(search, shortcut->most_pivots));
    uint32_t half = sg_key_of(sg_weight_guess(search, shortcut->first_pivots));
    for (int attempt = 0; attempt < 2 && most < SG_KEY_INFINITY; attempt++, half = most) {
        const uint32_t enough = sg_key_at_least(best->weight / 2);
        if (best->weight < INFINITY && enough > most) {
            return false; /* that codeword is likely the best, and cannot be proven here */
        }
        half = enough <= most ? enough : half;
        if (!search_under_twice(&shortcut->light, search, half, best)) {
            return false;
        }
        if (is_within_twice(best, half)) {
            return true;
        }
    }
    return false;
}

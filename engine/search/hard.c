#include "search/hard.h"

/* Exact while the result fits a double's 53 bits, as no product is larger than the result. */
static double choose(size_t n, size_t count)
{
    if (count > n) {
        return 0;
    }
    double ways = 1;
    for (size_t i = 1; i <= count; i++) {
        const double rest = ways < 0x1p53 ? (double)((uint64_t)ways % i) : 0;
        const double factor = (double)(n - count + i);
        ways = (ways - rest) / (double)i * factor + rest * factor / (double)i;
    }
    return ways;
}

size_t sg_hard_most_flips(size_t n, double budget)
{
    size_t flips = 0;
    double patterns = 1;
    while (patterns < budget && flips < n) {
        patterns += choose(n, ++flips);
    }
    return flips;
}

/* The patterns that come after this one: for each of its bits, those that agree with it before that
 * bit and have all the rest of theirs further on. */
double sg_hard_place(size_t n, const struct sg_pattern *pattern)
{
    double place = 1;
    for (size_t i = 0; i < pattern->count; i++) {
        size_t from_here = 0;
        for (size_t other = 0; other < pattern->count; other++) {
            from_here += pattern->items[other] >= pattern->items[i];
        }
        place += choose(n, i + 1) - choose(n - 1 - pattern->items[i], from_here);
    }
    return place;
}

bool sg_hard_look_up(const struct sg_shortcut *shortcut, struct sg_search *search,
                     struct sg_pattern *found)
{
    const sgrand_code *code = search->code;
    found->weight = INFINITY;
    for (size_t step = 0; step < code->n && search->work < search->work_limit; step++) {
        const uint64_t first_column = step ? code->columns[step - 1] : 0;
        const size_t last = sg_bit_of_column(shortcut, code, search->frame.syndrome ^ first_column);
        search->work++;
        if (last < code->n) {
            found->count = step ? 2 : 1;
            found->weight = found->count;
            found->items[0] = (uint32_t)last;
            found->items[1] = (uint32_t)step - 1;
            return true;
        }
    }
    return false;
}

#include "search/solve/early_stop.h"

#define CLEARLY_LESS (1 - 0x1p-40) /* more than the order of a sum can change it by */

/* Tuned on the benchmark codes: more pivots prove more frames, but take longer and are more often
 * dependent. */
void sg_early_stop_init(struct sg_early_stop *stop, const sgrand_code *code)
{
    stop->most_pivots = fminf(0.83F * (float)code->r, 22);
    stop->first_pivots = fminf(0.5F * (float)code->r, 12);
}

static inline double weigh_solution(const struct sg_least_reliable *chosen,
                                    const struct sg_frame *frame, uint64_t bits, uint32_t *items,
                                    uint32_t *count)
{
    double weight = 0;
    uint32_t *next = items;
    for (; bits; bits &= bits - 1) {
        const uint32_t position = chosen->positions[__builtin_ctzll(bits)] & ~SG_PIVOT_FLAG;
        weight += sg_item_weight(frame, position);
        *next++ = position;
    }
    *count = (uint32_t)(next - items);
    return weight;
}

/* Keeps the lightest solution in `best`. Returns whether no other weighs the same. */
static inline bool take_lightest(const struct sg_least_reliable *chosen,
                                 const struct sg_frame *frame, struct sg_pattern *best)
{
    best->weight = chosen->solution_count ? weigh_solution(chosen, frame, chosen->solutions[0],
                                                           best->items, &best->count)
                                          : INFINITY;
    bool alone = true;
    for (size_t i = 1; i < chosen->solution_count; i++) {
        uint32_t items[SG_MAX_LEAST_RELIABLE];
        uint32_t count;
        const double weight = weigh_solution(chosen, frame, chosen->solutions[i], items, &count);
        alone =
            weight < best->weight * CLEARLY_LESS || (alone && best->weight < weight * CLEARLY_LESS);
        if (weight < best->weight) {
            best->weight = weight;
            best->count = count;
            memcpy(best->items, items, count * sizeof *items);
        }
    }
    return alone;
}

enum attempt { FAILED, PROVEN, NONE_UNDER /* twice the threshold */ };

/* Pivots on every bit under a threshold, which must all be independent. Then a pattern under twice
 * that has at most one bit that is not a pivot, so the reduced columns show every such codeword. */
static inline enum attempt pivot_under(struct sg_early_stop *stop, const struct sg_frame *frame,
                                       uint32_t threshold, struct sg_pattern *best)
{
    const float twice = 2 * sg_value_of(threshold);
    if (!(twice < INFINITY) ||
        !frame->plan->kernels.elimination.solve_least_reliable(
            frame->scan.keys, frame->length, &frame->plan->columns, sg_key_of(twice), threshold,
            frame->scan.syndrome, &stop->chosen)) {
        return FAILED;
    }
    const bool alone = take_lightest(&stop->chosen, frame, best);
    return best->weight >= CLEARLY_LESS * twice ? NONE_UNDER : alone ? PROVEN : FAILED;
}

static bool settle(struct sg_candidates *candidates, bool found)
{
    candidates->count = found;
    sg_candidates_lower_bound(candidates, found ? candidates->heap[0]->weight : 0);
    return true;
}

/* The weights of noise are at their densest near zero. At any scale, this parts it from a signal in
 * white noise, though not from one in fading. */
static bool looks_like_noise(const struct sg_frame *frame)
{
    return frame->scan.largest < SG_KEY_INFINITY &&
           sg_weight_guess(frame, (float)frame->length) < 0.8F * sg_value_of(frame->scan.largest);
}

/* Noise seldom has a codeword within the budget, so the budget's ceiling is found, and the second
 * attempt covers just that. Where it fails, the full search still gains by the ceiling. */
static bool stop_on_noise(struct sg_early_stop *stop, struct sg_frame *frame,
                          const struct sg_rank_bounds *budget, struct sg_candidates *candidates)
{
    const float stretch = 1.15F; /* a guess may be that far off */
    const double most = 2 * sg_weight_guess(frame, stretch * stop->most_pivots);
    stop->ceiling = sg_noise_ceiling(budget, frame, stretch * most);
    if (!(stop->ceiling < most)) {
        return false;
    }
    const enum attempt attempt =
        pivot_under(stop, frame, sg_key_at_least(stop->ceiling / 2) + 2, candidates->heap[0]);
    return attempt != FAILED && settle(candidates, attempt == PROVEN);
}

bool sg_stop_with_pivots(struct sg_early_stop *stop, struct sg_frame *frame,
                         const struct sg_rank_bounds *budget, struct sg_candidates *candidates)
{
    struct sg_pattern *best = candidates->heap[0];
    const uint32_t most = sg_key_of(sg_weight_guess(frame, stop->most_pivots));
    uint32_t threshold = sg_key_of(sg_weight_guess(frame, stop->first_pivots));
    for (int attempts = 0; attempts < 2; attempts++, threshold = most) {
        /* A codeword that would take too many pivots to prove is still likely the best. */
        threshold = best->weight < INFINITY ? sg_key_at_least(best->weight / 2) + 2 : threshold;
        const enum attempt attempt =
            threshold <= most ? pivot_under(stop, frame, threshold, best) : FAILED;
        if (attempt != NONE_UNDER) {
            return attempt == PROVEN && settle(candidates, true);
        }
        /* There are seldom more patterns under twice the threshold than on the pivots alone. */
        const float most_bits = attempts ? stop->most_pivots + 1 : stop->first_pivots - 1;
        if (budget && (float)budget->rough_bits <= most_bits &&
            sg_plainly_beyond(budget, frame, 2 * CLEARLY_LESS * sg_value_of(threshold))) {
            return settle(candidates, false);
        }
        if (budget && !attempts && best->weight == INFINITY &&
            (float)budget->rough_bits <= stop->most_pivots + 1 && looks_like_noise(frame)) {
            return stop_on_noise(stop, frame, budget, candidates);
        }
    }
    return false;
}

#include "search/solve/system.h"

void sg_system_init(struct sg_system *system, struct sg_arena *arena, const struct sg_plan *plan)
{
    system->columns = sg_reserve_planes(arena, plan->capacity, plan->columns.high);
    system->open_keys = sg_reserve_to_fill(arena, plan->capacity, sizeof *system->open_keys);
}

static void eliminate(struct sg_system *system, struct sg_frame *frame)
{
    enum { SPARE_COLUMNS = 4 }; /* r + 4 random columns have full rank 15 times in 16 */
    const struct sg_plan *plan = frame->plan;
    const struct sg_order *order = &frame->order;
    struct sg_elimination *elimination = &system->elimination;
    memcpy(system->columns.low, plan->columns.low, frame->length * sizeof(uint32_t));
    if (system->columns.high) {
        memcpy(system->columns.high, plan->columns.high, frame->length * sizeof(uint32_t));
    }
    elimination->syndrome = frame->scan.syndrome;
    elimination->free_rows = sg_first_rows(plan->code->r);

    size_t tried = 0;
    for (size_t wanted = plan->code->r; elimination->free_rows; wanted = tried) {
        sg_sort_at_least(frame, wanted + SPARE_COLUMNS);
        if (order->count == tried) {
            break;
        }
        plan->kernels.elimination.eliminate(system->columns, frame->length,
                                            order->sorted.positions + tried, order->count - tried,
                                            elimination);
        tried = order->count;
    }
}

bool sg_system_reduce(struct sg_system *system, struct sg_frame *frame, size_t list_size)
{
    const struct sg_elimination *elimination = &system->elimination;
    const struct sg_order *order = &frame->order;
    eliminate(system, frame);
    memcpy(system->open_keys, frame->scan.keys, (frame->length + SG_STRIDE) * sizeof(uint32_t));
    for (size_t row = 0; row < frame->plan->code->r; row++) {
        const bool has_pivot = !(elimination->free_rows >> row & 1);
        system->row_weights[row] =
            has_pivot ? sg_value_of(frame->scan.keys[elimination->pivots[row]]) : 0;
        if (has_pivot) {
            system->open_keys[elimination->pivots[row]] = SG_KEY_INFINITY;
        }
    }
    /* An erased bit that is no pivot is a sum of erased pivots, which do its work for nothing. */
    for (size_t i = 0; list_size == 1 && i < order->count && !order->sorted.keys[i]; i++) {
        system->open_keys[order->sorted.positions[i]] = SG_KEY_INFINITY;
    }

    uint32_t least[2] = {order->below, order->below};
    for (size_t rank = 0, found = 0; rank < order->count && found < 2; rank++) {
        if (system->open_keys[order->sorted.positions[rank]] != SG_KEY_INFINITY) {
            least[found++] = order->sorted.keys[rank];
        }
    }
    system->least_open[0] = sg_value_of(least[0]);
    system->least_open[1] = sg_value_of(least[1]);
    return !(elimination->syndrome & elimination->free_rows);
}

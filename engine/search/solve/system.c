#include "search/solve/system.h"

void sg_system_init(struct sg_system *system, struct sg_arena *arena, const struct sg_plan *plan)
{
    system->columns.low = sg_reserve_to_fill(arena, plan->capacity, sizeof(uint32_t));
    system->columns.high =
        plan->columns.high ? sg_reserve_to_fill(arena, plan->capacity, sizeof(uint32_t)) : NULL;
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

/* The lanes sort without the low byte of a key. So their order must be checked, and is complete
 * only under their last key. */
bool sg_system_take_basis(struct sg_system *system, struct sg_frame *frame,
                          struct sg_lane_basis basis)
{
    enum { NO_ROW = 32 }; /* for a dependent bit, so that it takes no branch */
    if (frame->squeezed || frame->order.below) {
        return false;
    }
    const struct sg_plan *plan = frame->plan;
    const struct sg_keyed sorted = frame->order.sorted;
    const uint32_t *const keys = frame->scan.keys;
    uint32_t *const open_keys = system->open_keys;
    system->elimination.free_rows = 0;
    system->elimination.syndrome =
        plan->kernels.batch.apply_basis(basis, (uint32_t)frame->scan.syndrome, plan->columns.low,
                                        frame->length, system->columns.low);
    memcpy(open_keys, keys, (frame->length + SG_STRIDE) * sizeof *keys);

    const uint32_t below =
        basis.bases->keys[SG_BASIS_RANKS - 1][basis.lane] & ~(uint32_t)SG_POSITION_BYTE;
    uint32_t open_ranks = 0;
    bool rises = true;
    size_t count = 0;
    for (uint32_t before = 0; basis.bases->keys[count][basis.lane] < below; count++) {
        const uint32_t position = basis.bases->keys[count][basis.lane] & SG_POSITION_BYTE;
        const uint32_t key = keys[position];
        const unsigned row =
            sg_lowest_row(basis.bases->rows[count][basis.lane] | (sg_syndrome)1 << NO_ROW);
        const uint32_t is_open = row / NO_ROW;
        rises &= key >= before;
        sorted.keys[count] = before = key;
        sorted.positions[count] = position;
        open_ranks |= is_open << count;
        system->elimination.pivots[row] = position;
        system->row_weights[row] = sg_value_of(key);
        open_keys[position] = key ^ ((key ^ SG_KEY_INFINITY) & (is_open - 1));
    }
    system->row_weights[NO_ROW] = 0;

    /* It needs all the pivots, and then two open bits that are not erased. */
    const uint32_t later_ranks = open_ranks & (open_ranks - 1);
    if (!rises || count != plan->code->r + (size_t)__builtin_popcount(open_ranks) || !later_ranks ||
        !sorted.keys[__builtin_ctz(open_ranks)]) {
        return false;
    }
    frame->order.count = count;
    frame->order.below = below;
    system->least_open[0] = sg_value_of(sorted.keys[__builtin_ctz(open_ranks)]);
    system->least_open[1] = sg_value_of(sorted.keys[__builtin_ctz(later_ranks)]);
    return true;
}

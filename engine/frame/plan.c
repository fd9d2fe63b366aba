#include "frame/plan.h"

/* Item (2^M - 1) · i + x - 1 XORs x onto the value of symbol i. */
static sg_syndrome column_of_item(const struct sg_plan *plan, size_t item)
{
    const unsigned symbol_bits = plan->options.symbol_bits;
    const size_t symbol = item / plan->group_size;
    const size_t change = item % plan->group_size + 1;
    sg_syndrome column = 0;
    for (unsigned bit = 0; bit < symbol_bits; bit++) {
        if (change >> bit & 1) {
            column ^= plan->code->columns[sg_symbol_bit_position(symbol_bits, symbol, bit)];
        }
    }
    return column;
}

static void fill_planes(const struct sg_plan *plan)
{
    const struct sg_planes planes = plan->columns;
    if (plan->options.symbol_bits) {
        for (size_t item = 0; item < plan->capacity; item++) {
            sg_planes_set(planes, item, column_of_item(plan, item));
        }
        return;
    }
    for (size_t position = 0; position < plan->capacity; position++) {
        sg_planes_set(planes, position, plan->code->columns[position]);
    }
}

void sg_plan_init(struct sg_plan *plan, struct sg_arena *arena, const sgrand_code *code,
                  const sgrand_options *options)
{
    /* Seven look-ups in eight end at the first slot. Beside a long frame's scan a few more do not
     * count, and its memory does. */
    const size_t slots = (code->n <= 512 ? 8 : 4) * (size_t)code->n;
    *plan = (struct sg_plan){
        .code = code,
        .capacity = sg_item_count(code, options->symbol_bits),
        .group_size = options->symbol_bits ? ((size_t)1 << options->symbol_bits) - 1 : 1,
        .counts_queries = options->count_queries || options->strategy != SGRAND_STRATEGY_SOLVE,
        .column_hash = {code->columns, false, sg_slot_bits(slots), NULL},
        .options = *options,
    };
    sg_kernels_of((enum sg_kernel_set)(options->kernel - 1), &plan->kernels);
    plan->columns = sg_reserve_planes(arena, plan->capacity, code->r > 32);
    plan->column_hash.slots =
        sg_reserve(arena, (size_t)1 << plan->column_hash.slot_bits, sizeof(uint16_t));
    if (arena->failed) {
        return;
    }
    fill_planes(plan);
    const struct sg_column_hash hash = {code->columns, false, plan->column_hash.slot_bits,
                                        plan->column_hash.slots}; /* a copy stays in registers */
    for (size_t position = code->n; position > 0; position--) {
        *sg_column_slot(&hash, code->columns[position - 1]) = (uint16_t)position;
    }
}

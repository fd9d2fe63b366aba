/* A systematic code from the columns of H. */
#include "code/build.h"

#include <stdlib.h>
#include <string.h>

/* The last r independent columns, which carry the check bits. */
struct check_basis {
    uint16_t positions[SGRAND_MAX_R]; /* rising */

    /* Gauss-Jordan by leading bit: vectors[b] is the sum of the columns that sums[b] names. */
    uint64_t vectors[SGRAND_MAX_R], sums[SGRAND_MAX_R];
};

/* Cancels leading bits while it can, and gives what is left. */
static uint64_t reduce(const struct check_basis *basis, uint64_t vector, uint64_t *sum)
{
    while (vector) {
        const int lead = 63 - __builtin_clzll(vector);
        if (!basis->vectors[lead]) {
            break;
        }
        vector ^= basis->vectors[lead];
        *sum ^= basis->sums[lead];
    }
    return vector;
}

/* Writes the other k positions, rising, to `message_positions`. */
static void choose_positions(const sgrand_code *code, struct check_basis *basis,
                             uint16_t *message_positions)
{
    size_t checks_left = code->r;
    for (size_t j = code->n; j-- > 0;) {
        uint64_t sum = 0;
        const uint64_t rest = checks_left ? reduce(basis, code->columns[j], &sum) : 0;
        if (!rest) {
            message_positions[j - checks_left] = j;
            continue;
        }
        const int lead = 63 - __builtin_clzll(rest);
        basis->positions[--checks_left] = j;
        basis->vectors[lead] = rest;
        basis->sums[lead] = sum ^ (UINT64_C(1) << checks_left);
    }
}

/* Writes for each column, then for the target, the check bits that have the same syndrome. */
static bool solve_for_checks(const sgrand_code *code, const struct check_basis *basis,
                             uint64_t *reduced)
{
    uint64_t inverse[SGRAND_MAX_R] = {0};
    for (size_t i = 0; i < code->r; i++) {
        (void)reduce(basis, UINT64_C(1) << i, &inverse[i]);
    }
    struct sg_matrix_map solver;
    if (!sg_matrix_map_init(&solver, inverse, 1, code->r, code->r)) {
        return false;
    }
    for (size_t j = 0; j <= code->n; j++) {
        const uint64_t *syndrome = j < code->n ? &code->columns[j] : &code->target;
        sg_matrix_map_apply(&solver, syndrome, &reduced[j], &reduced[j]);
    }
    sg_matrix_map_release(&solver);
    return true;
}

static bool make_systematic(sgrand_code *code, struct sg_distance_facts distance,
                            uint16_t *positions, uint64_t *reduced)
{
    struct sg_message_map *map = code->map;
    struct check_basis basis = {0};
    choose_positions(code, &basis, positions);
    if (!sg_selection_init(&map->check_positions, basis.positions, code->r) ||
        !solve_for_checks(code, &basis, reduced) ||
        !sg_code_prove_distance(code, reduced, distance)) {
        return false;
    }
    sg_selection_scatter(&map->check_positions, &reduced[code->n], code->zero_word);
    for (size_t i = 0; i < code->k; i++) {
        reduced[i] = reduced[positions[i]];
    }
    return sg_code_place_message(code, positions, reduced);
}

sgrand_errc sg_code_from_checks(sgrand_code **code, const struct sg_checks *checks,
                                sgrand_error *error)
{
    sgrand_code *built = sg_code_allocate(checks->n, checks->r);
    uint16_t *positions = calloc(checks->n, sizeof *positions);
    uint64_t *reduced = calloc(checks->n + 1, sizeof *reduced);
    bool done = built && positions && reduced;
    if (done) {
        memcpy(built->columns, checks->columns, checks->n * sizeof *built->columns);
        built->target = checks->target;
        done = make_systematic(built, checks->distance, positions, reduced);
    }
    free(positions);
    free(reduced);
    if (!done) {
        sgrand_code_free(built);
        return SG_OUT_OF_MEMORY(error);
    }
    *code = built;
    return SGRAND_OK;
}

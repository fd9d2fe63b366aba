/* A systematic code from the columns of H. The last r independent columns are a basis, so their
 * positions can carry the check bits: every other column, and the target, is the sum of just one
 * set of them. That set is what a message bit adds to the check bits. */
#include "code/build.h"

#include <stdlib.h>
#include <string.h>

/* Writes the positions of the check bits and of the message, both rising. Check bit i has the
 * label 2^i in the basis. */
static void choose_positions(const sgrand_code *code, struct sg_long_basis *basis,
                             uint16_t *check_positions, uint16_t *message_positions)
{
    size_t j = code->n;
    for (size_t checks_left = code->r; checks_left && j;) {
        j--;
        if (sg_long_basis_add(basis, sg_code_column(code, j), checks_left - 1)) {
            check_positions[--checks_left] = j;
        } else {
            message_positions[j - checks_left] = j;
        }
    }
    for (size_t before = 0; before < j; before++) {
        message_positions[before] = before;
    }
}

/* Writes for each column, then for the target, the check bits that have the same syndrome. */
static bool solve_for_checks(const sgrand_code *code, const struct sg_long_basis *basis,
                             uint64_t *reduced)
{
    const size_t words = basis->words;
    uint64_t inverse[SGRAND_MAX_R * SG_LONG_WORDS];
    for (size_t i = 0; i < code->r; i++) {
        sg_long_store(inverse, words, i, sg_long_basis_solve(basis, sg_long_row(i)));
    }
    struct sg_matrix_map solver;
    if (!sg_matrix_map_init(&solver, inverse, words, code->r, code->r)) {
        return false;
    }
    sg_matrix_map_add_images(&solver, code->long_columns, code->n, reduced);
    sg_matrix_map_add_images(&solver, code->target.words, 1, reduced + code->n * words);
    sg_matrix_map_release(&solver);
    return true;
}

static bool make_systematic(sgrand_code *code, struct sg_distance_facts distance,
                            uint16_t *positions, uint64_t *reduced)
{
    struct sg_message_map *map = code->map;
    struct sg_long_basis basis;
    sg_long_basis_clear(&basis, code->r);
    const size_t words = basis.words;
    uint16_t check_positions[SGRAND_MAX_R];
    choose_positions(code, &basis, check_positions, positions);
    if (!sg_selection_init(&map->check_positions, check_positions, code->r) ||
        !solve_for_checks(code, &basis, reduced) ||
        !sg_code_prove_distance(code, reduced, distance)) {
        return false;
    }
    sg_selection_scatter(&map->check_positions, reduced + code->n * words, code->zero_word);
    size_t first_moved = 0;
    while (first_moved < code->k && positions[first_moved] == first_moved) {
        first_moved++;
    }
    for (size_t i = first_moved; i < code->k; i++) {
        for (size_t w = 0; w < words; w++) {
            reduced[i * words + w] = reduced[positions[i] * words + w];
        }
    }
    return sg_code_place_message(code, positions, reduced);
}

sgrand_errc sg_code_from_checks(sgrand_code **code, const struct sg_checks *checks,
                                sgrand_error *error)
{
    const size_t words = sg_syndrome_words(checks->r);
    sgrand_code *built = sg_code_allocate(checks->n, checks->r);
    uint16_t *positions = calloc(checks->n, sizeof *positions);
    uint64_t *reduced = calloc((checks->n + 1) * words, sizeof *reduced);
    bool done = built && positions && reduced;
    if (done) {
        memcpy(built->long_columns, checks->columns, checks->n * words * sizeof *checks->columns);
        sg_code_fold_columns(built);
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

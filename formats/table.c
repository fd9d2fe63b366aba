#include "table.h"

#include "number.h"

#include <stdlib.h>
#include <string.h>

/* Two fields that could be the size of a matrix, which has no leading zeros. */
static bool is_pair(sg_fields fields)
{
    size_t count = 0;
    for (sg_field field; count <= 2 && sg_fields_next(&fields, &field); count++) {
        if (field.length > 1 && field.text[0] == '0' && sg_field_is_binary(&field)) {
            return false;
        }
    }
    return count == 2;
}

static bool splits_runs(const sg_table *table, sg_fields fields)
{
    sg_field first;
    switch (table->runs) {
    case SG_RUNS_UNLESS_PAIR:
        return table->depth > 0 || table->has_index || !is_pair(fields);
    case SG_RUNS_IF_ALONE:
        return sg_fields_next(&fields, &first) && first.length >= table->lone_run &&
               sg_field_is_binary(&first) && sg_fields_count(fields) == 0;
    default:
        return table->runs == SG_RUNS_ALWAYS;
    }
}

static bool add_fields(sg_table *table, sg_fields fields, sg_problem *problem)
{
    return sg_row_add(&table->row, fields, table->lines.number, splits_runs(table, fields),
                      table->depth == 0, problem);
}

static bool read_plain_line(sg_table *table, const char *line, sg_problem *problem)
{
    const bool indexed_pairs =
        table->heading.indexed_columns == 2 && table->heading.separator == ',';
    sg_fields fields = sg_fields_of_line(line, table->pairs || indexed_pairs);
    if (!table->started) {
        const bool bits = table->runs == SG_RUNS_ALWAYS || table->runs == SG_RUNS_UNLESS_PAIR;
        if (sg_heading_take(&table->heading, fields, table->lines.number, bits)) {
            return true;
        }
        table->has_index = sg_heading_has_index(&table->heading, fields);
    }
    if (table->has_index) {
        (void)sg_fields_next(&fields, &(sg_field){0});
    }
    return add_fields(table, fields, problem);
}

/* Finds the bracket of "[1 0", "H = [" or "array([[", but not that of a title or "llr[0]". After
 * the first row a name would start a second matrix, so it opens nothing. */
static char *find_literal(const sg_table *table, char *line)
{
    char *bracket = strchr(line, '[');
    if (!bracket) {
        return NULL;
    }
    const char *before = bracket;
    while (before > line && sg_is_blank(before[-1])) {
        before--;
    }
    if (before > line && (table->started || (before[-1] != '=' && before[-1] != '('))) {
        return NULL;
    }
    sg_fields fields = {bracket + 1, bracket + 1 + strcspn(bracket + 1, "[]"), true};
    sg_field first;
    double value = 0;
    const bool is_title = sg_fields_next(&fields, &first) && strncmp(first.text, "...", 3) != 0 &&
                          sg_parse_number(first.text, first.length, '.', &value) != SG_NUMBER_OK &&
                          sg_fields_count(fields) < 3 && *fields.end == ']' && !fields.end[1] &&
                          before == line;
    return is_title ? NULL : bracket;
}

/* After the last bracket, anything such as a transpose would change the matrix. */
static bool close_literal(sg_table *table, sg_problem *problem)
{
    char *rest = table->rest + strspn(table->rest, " \t,;)");
    if (strncmp(rest, "dtype=", 6) == 0) {
        rest += strcspn(rest, ")");
        rest += strspn(rest, " \t;)");
    }
    table->rest = NULL;
    if (*rest) {
        const sg_field extra = {.text = rest, .length = strlen(rest)};
        return SG_REFUSE(problem, table->lines.number,
                         "\"%s\" after the closing bracket is not understood",
                         sg_field_excerpt(&extra).text);
    }
    return true;
}

/* MATLAB's "..." joins lines. NumPy's stands for values left out, inside double brackets. */
static char *find_continuation(const sg_table *table, char *piece, const char *end)
{
    for (char *at = piece; table->depth == 1 && end - at >= 3; at++) {
        if (memcmp(at, "...", 3) == 0 && !strchr(at, ']')) {
            return at;
        }
    }
    return NULL;
}

/* Reads up to the next bracket, semicolon or line end inside a literal. */
static bool read_piece(sg_table *table, bool *ends_row, sg_problem *problem)
{
    char *end = table->rest + strcspn(table->rest, "[];");
    char *continuation = find_continuation(table, table->rest, end);
    if (!add_fields(table, (sg_fields){table->rest, continuation ? continuation : end, true},
                    problem)) {
        return false;
    }
    if (continuation || !*end) {
        *ends_row = !continuation && table->depth == 1;
        table->rest = NULL;
        return true;
    }
    *ends_row = true;
    table->rest = end + 1;
    if (*end == '[') {
        table->depth++;
    } else if (*end == ']' && --table->depth == 0) {
        return close_literal(table, problem);
    }
    return true;
}

static bool start_line(sg_table *table, char *line, bool *ends_row, sg_problem *problem)
{
    sg_cut_comment(line);
    if (table->depth > 0) {
        table->rest = line;
        return true;
    }
    if (table->bracket_line && strncmp(line + strspn(line, " "), "dtype=", 6) == 0) {
        table->rest = line; /* NumPy wraps the end of array(...) */
        return close_literal(table, problem);
    }
    char *bracket = find_literal(table, line);
    if (bracket) {
        table->depth = 1;
        table->bracket_line = table->lines.number;
        table->rest = bracket + 1;
        return true;
    }
    *ends_row = true;
    return read_plain_line(table, line, problem);
}

static bool check_end(const sg_table *table, sg_problem *problem)
{
    if (table->depth > 0) {
        return SG_REFUSE(problem, table->bracket_line,
                         "this bracket is never closed: the text is cut off");
    }
    return table->started || sg_heading_check(&table->heading, 0, problem);
}

sg_step sg_table_next(sg_table *table, bool may_wait, sg_problem *problem)
{
    if (table->row_given) {
        sg_row_clear(&table->row);
        table->row_given = false;
    }
    for (bool ends_row = false; !ends_row || table->row.count == 0;) {
        char *line = NULL;
        const sg_step step =
            table->rest ? SG_STEP_READY : sg_lines_next(&table->lines, may_wait, &line, problem);
        if (step != SG_STEP_READY) {
            return step == SG_STEP_END && !check_end(table, problem) ? SG_STEP_FAILED : step;
        }
        ends_row = false;
        if (table->rest ? !read_piece(table, &ends_row, problem)
                        : !start_line(table, line, &ends_row, problem)) {
            return SG_STEP_FAILED;
        }
    }
    if (!table->started && !sg_heading_check(&table->heading, table->row.count, problem)) {
        return SG_STEP_FAILED;
    }
    table->started = true;
    table->row_given = true;
    return SG_STEP_READY;
}

void sg_table_free(sg_table *table)
{
    sg_lines_free(&table->lines);
    free(table->row.values);
    table->row.values = NULL;
}

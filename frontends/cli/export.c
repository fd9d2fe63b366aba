/* Writing H or G as text that "h:" and "g:" read back. */
#include "commands.h"

#include <stdlib.h>

/* A matrix as its rows, or as its columns. */
struct lists {
    const uint8_t *bits;
    size_t count, stride;        /* of the lists */
    size_t length, entry_stride; /* within one */
};

static size_t degree(struct lists lists, size_t list)
{
    size_t ones = 0;
    for (size_t i = 0; i < lists.length; i++) {
        ones += lists.bits[list * lists.stride + i * lists.entry_stride];
    }
    return ones;
}

static size_t largest_degree(struct lists lists)
{
    size_t largest = 0;
    for (size_t list = 0; list < lists.count; list++) {
        const size_t ones = degree(lists, list);
        largest = ones > largest ? ones : largest;
    }
    return largest;
}

static void print_degrees(struct lists lists)
{
    for (size_t list = 0; list < lists.count; list++) {
        printf("%zu%c", degree(lists, list), list + 1 < lists.count ? ' ' : '\n');
    }
}

static void print_places(struct lists lists, size_t padded_length)
{
    for (size_t list = 0; list < lists.count && !ferror(stdout); list++) {
        size_t written = 0;
        for (size_t i = 0; i < lists.length; i++) {
            if (lists.bits[list * lists.stride + i * lists.entry_stride]) {
                printf("%s%zu", written++ ? " " : "", i + 1);
            }
        }
        while (written < padded_length) {
            (void)fputs(written++ ? " 0" : "0", stdout);
        }
        putchar('\n');
    }
}

static void print_alist(struct lists rows)
{
    const struct lists columns = {rows.bits, rows.length, rows.entry_stride, rows.count,
                                  rows.stride};
    const size_t column_degree = largest_degree(columns);
    const size_t row_degree = largest_degree(rows);
    printf("%zu %zu\n%zu %zu\n", columns.count, rows.count, column_degree, row_degree);
    print_degrees(columns);
    print_degrees(rows);
    print_places(columns, column_degree);
    print_places(rows, row_degree);
}

static void print_dense(struct lists rows)
{
    for (size_t row = 0; row < rows.count && !ferror(stdout); row++) {
        for (size_t i = 0; i < rows.length; i++) {
            putchar_unlocked('0' + rows.bits[row * rows.stride + i]);
            putchar_unlocked(i + 1 < rows.length ? ' ' : '\n');
        }
    }
}

static void warn_of_lost_target(const sgrand_code *code)
{
    uint8_t target[SGRAND_MAX_R] = {0};
    char text[SGRAND_MAX_R + 1] = "";
    bool linear = true;
    sgrand_code_parity_checks(code, NULL, target);
    for (size_t i = 0; i < sgrand_code_n(code) - sgrand_code_k(code); i++) {
        text[i] = (char)('0' + target[i]);
        linear &= target[i] == 0;
    }
    if (!linear) {
        say("warning: this code is not linear: its words have H c = %s, and a matrix file cannot "
            "say so. Read back, it gives the code with H c = 0",
            text);
    }
}

enum status run_export(const struct settings *settings, const sgrand_code *code)
{
    const size_t n = sgrand_code_n(code);
    const size_t k = sgrand_code_k(code);
    const size_t checks = n > k ? n - k : 1; /* a file needs a row, if only of zeros */
    const size_t count = settings->export_matrix == EXPORT_G ? k : checks;
    uint8_t *bits = calloc(count, n);
    if (!bits) {
        return FAIL_MEMORY();
    }
    if (settings->export_matrix == EXPORT_G) {
        sgrand_code_generator(code, bits);
    } else {
        sgrand_code_parity_checks(code, bits, NULL);
    }
    warn_of_lost_target(code);
    const struct lists rows = {bits, count, n, n, 1};
    if (settings->matrix_format == MATRIX_ALIST) {
        print_alist(rows);
    } else {
        print_dense(rows);
    }
    free(bits);
    return STATUS_DONE;
}

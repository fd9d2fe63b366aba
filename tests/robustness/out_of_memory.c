#include "allocator.h"
#include "settings.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Creates an object and frees it again. */
typedef sgrand_errc attempt_fn(const void *argument, sgrand_error *error);

/* Fails the first allocation, then the second and so on, until one attempt has no more. */
static void fail_each_allocation(attempt_fn *attempt, const void *argument, sgrand_errc outcome,
                                 const char *name)
{
    for (size_t failing = 1;; failing++) {
        sgrand_error error = {0};
        watch_allocations(failing);
        const sgrand_errc status = attempt(argument, &error);
        const struct allocations seen = allocations_so_far();
        watch_allocations(0);
        cr_assert_eq(seen.live, 0, "%s leaks when allocation %zu fails", name, failing);
        if (seen.calls < failing) {
            cr_assert_eq(status, outcome, "%s: %s", name, error.message);
            cr_assert_gt(seen.calls, 0, "the allocator is not being watched");
            return;
        }
        cr_assert(status == SGRAND_ERROR_MEMORY && error.code == status &&
                      strstr(error.message, "memory"),
                  "%s, allocation %zu: %s", name, failing, error.message);
    }
}

static sgrand_errc finish(sgrand_errc status, sgrand_code **code)
{
    cr_assert_eq(*code == NULL, status != SGRAND_OK);
    sgrand_code_free(*code);
    return status;
}

static sgrand_errc from_spec(const void *spec, sgrand_error *error)
{
    sgrand_code *code = (sgrand_code *)error;
    return finish(sgrand_code_from_spec(&code, spec, error), &code);
}

Test(out_of_memory, in_every_family)
{
    static const char *const more[] = {"nr-ul:32,12", "nr-ul:560,520", "crc:CRC-64/XZ,16384",
                                       "random:9,9"};
    for (size_t i = 0; sgrand_family_at(i); i++) {
        const sgrand_family *family = sgrand_family_at(i);
        if (!strstr(family->syntax, "FILE")) {
            fail_each_allocation(from_spec, family->example, SGRAND_OK, family->example);
        }
    }
    for (size_t i = 0; i < COUNT_OF(more); i++) {
        fail_each_allocation(from_spec, more[i], SGRAND_OK, more[i]);
    }
}

static sgrand_errc with_mask(const void *base, sgrand_error *error)
{
    sgrand_code *code = (sgrand_code *)error;
    return finish(sgrand_code_with_mask(&code, base, 7, error), &code);
}

Test(out_of_memory, in_a_masked_copy)
{
    sgrand_code *base = code_of("nr-dl:108,60");
    fail_each_allocation(with_mask, base, SGRAND_OK, "a masked copy");
    sgrand_code_free(base);
}

/* Files reach both constructors from memory too. */
static void fail_on_file(const char *kinds, const void *bytes, size_t size, sgrand_errc outcome,
                         const char *name)
{
    char spec[] = "?:/tmp/sgrand-matrix-XXXXXX";
    const int file = mkstemp(spec + 2);
    cr_assert_eq(write(file, bytes, size), (ssize_t)size);
    close(file);
    for (; *kinds; kinds++) {
        spec[0] = *kinds;
        fail_each_allocation(from_spec, spec, outcome, name);
    }
    const int lowest_free = open(spec + 2, O_RDONLY);
    close(lowest_free);
    unlink(spec + 2);
    cr_assert_eq(lowest_free, file, "%s leaves a file open", name);
}

#define TEXT(literal) literal, sizeof(literal) - 1

Test(out_of_memory, in_every_matrix_format)
{
    fail_on_file("hg", TEXT("1 0 1 1\n0 1 0 1\n"), SGRAND_OK, "dense");
    fail_on_file("hg", TEXT("H = [1 1 1 0; 1 1 0 1; 0 1 1 1];\n"), SGRAND_OK, "a MATLAB literal");
    fail_on_file("hg",
                 TEXT("\xFF\xFE"
                      "1\0;\0"
                      "1\0;\0"
                      "0\0\r\0\n\0"),
                 SGRAND_OK, "UTF-16");
    fail_on_file("hg", TEXT("3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n"), SGRAND_OK, "alist");
    fail_on_file("hg",
                 TEXT("\x93NUMPY\1\0\x3A\0"
                      "{'descr': '|u1', 'fortran_order': False, 'shape': (2, 3)}\n\1\1\0\0\1\1"),
                 SGRAND_OK, ".npy");
    fail_on_file("hg", TEXT("1 0 1 1\n0 1 0 1\n1 1 0\n"), SGRAND_ERROR_DATA, "a broken file");
}

Test(out_of_memory, while_the_buffers_of_a_large_file_grow)
{
    enum { N = 400 };
    static char text[N - 1][2 * N];
    for (size_t i = 0; i < N - 1; i++) {
        for (size_t j = 0; j < N; j++) {
            text[i][2 * j] = j == 0 || j == i + 1 ? '1' : '0';
            text[i][2 * j + 1] = j + 1 < N ? ' ' : '\n';
        }
    }
    fail_on_file("g", text, sizeof text, SGRAND_OK, "a large generator");
}

struct decoder_request {
    const sgrand_code *code;
    sgrand_options options;
};

static sgrand_errc create_decoder(const void *argument, sgrand_error *error)
{
    const struct decoder_request *request = argument;
    sgrand_decoder *decoder = (sgrand_decoder *)error;
    const sgrand_errc status =
        sgrand_decoder_create(&decoder, request->code, &request->options, error);
    cr_assert_eq(decoder == NULL, status != SGRAND_OK);
    sgrand_decoder_free(decoder);
    return status;
}

Test(out_of_memory, in_a_decoder_with_any_options)
{
    static const char *const specs[] = {"nr-ul:64,46", "crc:CRC-40/GSM,100"};
    for (size_t s = 0; s < COUNT_OF(specs); s++) {
        sgrand_code *code = code_of(specs[s]);
        struct decoder_request request = {.code = code};
        for (size_t i = 0; setting_at(i, &request.options); i++) {
            fail_each_allocation(create_decoder, &request, SGRAND_OK, specs[s]);
        }
        sgrand_code_free(code);
    }
}

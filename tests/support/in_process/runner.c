#include <criterion/criterion.h>

#include <setjmp.h>
#include <stdarg.h>

enum { MAX_TESTS = 1024 };
enum outcome { PASSED, FAILED, SKIPPED, OUTCOMES };

static struct {
    const char *name;
    void (*run)(void);
} tests[MAX_TESTS];
static size_t test_count;
static jmp_buf end_of_test;

void runner_add(const char *name, void (*test)(void))
{
    if (test_count == MAX_TESTS) {
        abort();
    }
    tests[test_count].name = name;
    tests[test_count++].run = test;
}

__attribute__((format(printf, 1, 0))) static void print_line(const char *format, va_list arguments)
{
    vprintf(format, arguments);
    putchar('\n');
}

__attribute__((format(printf, 4, 5))) void
runner_fail(const char *file, int line, const char *condition, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    printf("%s:%d: %s is false. ", file, line, condition);
    print_line(format, arguments);
    va_end(arguments);
    longjmp(end_of_test, FAILED);
}

__attribute__((format(printf, 1, 2))) void runner_skip(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(format, arguments);
    va_end(arguments);
    longjmp(end_of_test, SKIPPED);
}

static enum outcome run(size_t test)
{
    switch (setjmp(end_of_test)) {
    case PASSED:
        tests[test].run();
        return PASSED;
    case SKIPPED:
        printf("[SKIP] %s\n", tests[test].name);
        return SKIPPED;
    default:
        printf("[FAIL] %s\n", tests[test].name);
        return FAILED;
    }
}

/* An argument picks the tests whose names contain it. */
int main(int argc, char **argv)
{
    int counts[OUTCOMES] = {0};
    for (size_t test = 0; test < test_count; test++) {
        if (argc < 2 || strstr(tests[test].name, argv[1])) {
            counts[run(test)]++;
        }
    }
    printf("%d passed, %d failed, %d skipped\n", counts[PASSED], counts[FAILED], counts[SKIPPED]);
    return counts[FAILED] > 0 || counts[PASSED] + counts[SKIPPED] == 0;
}

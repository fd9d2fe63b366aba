/* The part of Criterion that the tests use, for builds where Criterion itself cannot run. */
#ifndef SGRAND_TESTS_IN_PROCESS_CRITERION_H
#define SGRAND_TESTS_IN_PROCESS_CRITERION_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void runner_add(const char *name, void (*test)(void));
_Noreturn void runner_fail(const char *file, int line, const char *condition, const char *format,
                           ...);
_Noreturn void runner_skip(const char *format, ...);

#define Test(suite, name)                                                                          \
    static void suite##_##name##_test(void);                                                       \
    __attribute__((constructor)) static void suite##_##name##_add(void)                            \
    {                                                                                              \
        runner_add(#suite "::" #name, suite##_##name##_test);                                      \
    }                                                                                              \
    static void suite##_##name##_test(void)

#define cr_assert(condition, ...)                                                                  \
    ((condition) ? (void)0 : runner_fail(__FILE__, __LINE__, #condition, "" __VA_ARGS__))
#define cr_assert_not(condition, ...) cr_assert(!(condition), __VA_ARGS__)
#define cr_assert_eq(a, b, ...) cr_assert((a) == (b), __VA_ARGS__)
#define cr_assert_neq(a, b, ...) cr_assert((a) != (b), __VA_ARGS__)
#define cr_assert_lt(a, b, ...) cr_assert((a) < (b), __VA_ARGS__)
#define cr_assert_leq(a, b, ...) cr_assert((a) <= (b), __VA_ARGS__)
#define cr_assert_gt(a, b, ...) cr_assert((a) > (b), __VA_ARGS__)
#define cr_assert_geq(a, b, ...) cr_assert((a) >= (b), __VA_ARGS__)
#define cr_assert_null(a, ...) cr_assert((a) == NULL, __VA_ARGS__)
#define cr_assert_not_null(a, ...) cr_assert((a) != NULL, __VA_ARGS__)
#define cr_assert_str_eq(a, b, ...) cr_assert(strcmp((a), (b)) == 0, __VA_ARGS__)
#define cr_assert_arr_eq(a, b, size, ...) cr_assert(memcmp((a), (b), (size)) == 0, __VA_ARGS__)
#define cr_assert_float_eq(a, b, margin, ...) cr_assert(fabs((a) - (b)) <= (margin), __VA_ARGS__)
#define cr_skip_test(...) runner_skip(__VA_ARGS__)

#endif

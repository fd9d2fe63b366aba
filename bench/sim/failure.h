/* The simulator reports errors as the library does, and prints them in one place. */
#ifndef SGRAND_SIM_FAILURE_H
#define SGRAND_SIM_FAILURE_H

#include "sgrand/common.h"

#include <stdbool.h>
#include <stdio.h>

/* For `return FAIL(...)` in a function that gives false on failure. */
#define FAIL(error, cause, ...)                                                                    \
    ((error)->code = (cause),                                                                      \
     (void)snprintf((error)->message, sizeof(error)->message, __VA_ARGS__), false)

#define FAIL_USAGE(error, ...) FAIL(error, SGRAND_ERROR_ARGUMENT, __VA_ARGS__)
#define FAIL_MEMORY(error) FAIL(error, SGRAND_ERROR_MEMORY, "out of memory")

#endif

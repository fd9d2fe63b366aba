/* Filling in the caller's sgrand_error. */
#ifndef SGRAND_ENGINE_ERROR_H
#define SGRAND_ENGINE_ERROR_H

#include "sgrand/common.h"

__attribute__((format(printf, 3, 4))) void sg_describe_error(sgrand_error *error, sgrand_errc code,
                                                             const char *format, ...);

/* For `return SG_FAIL(...)`. A macro, so that static analysis sees which code comes back. */
#define SG_FAIL(error, code, ...) (sg_describe_error((error), (code), __VA_ARGS__), (code))

#endif

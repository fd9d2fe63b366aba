/* Messages on standard error, and the exit status that goes with each. */
#ifndef SGRAND_CLI_REPORT_H
#define SGRAND_CLI_REPORT_H

#include "formats/problem.h"
#include "sgrand/common.h"

enum status { STATUS_DONE = 0, STATUS_BAD_DATA = 1, STATUS_BAD_USAGE = 2 };

/* Prints "sgrand: " and a line. */
__attribute__((format(printf, 1, 2))) void say(const char *format, ...);

/* For `return FAIL(...)`. A macro, so that static analysis sees which status comes back. */
#define FAIL(status, ...) (say(__VA_ARGS__), (status))
#define FAIL_MEMORY() FAIL(STATUS_BAD_DATA, "out of memory")

enum status fail_in_file(const char *name, const sg_problem *problem);
enum status fail_in_library(const sgrand_error *error);
enum status fail_to_write(int error_number);

/* Shows a reader's doubt, if it has one, and clears it. */
void warn_about_file(const char *name, sg_problem *doubt);

#endif

/* What went wrong with a file, and where. */
#ifndef SGRAND_FORMATS_PROBLEM_H
#define SGRAND_FORMATS_PROBLEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum sg_problem_kind {
    SG_PROBLEM_NONE,
    SG_PROBLEM_DATA,
    SG_PROBLEM_LIMIT,
    SG_PROBLEM_MEMORY,
    SG_PROBLEM_IO,
    SG_PROBLEM_AMBIGUOUS /* only the user can say how to read it */
} sg_problem_kind;

typedef struct sg_problem {
    sg_problem_kind kind;
    uint64_t line; /* from 1; 0 if there is none to name */
    char cause[400];
} sg_problem;

__attribute__((format(printf, 4, 5))) void sg_problem_set(sg_problem *problem, sg_problem_kind kind,
                                                          uint64_t line, const char *format, ...);

/* Sets "ACTION: what errno says". */
void sg_problem_from_errno(sg_problem *problem, const char *action);

/* Writes "NAME: line 3: cause". Returns `text`. */
const char *sg_problem_text(const sg_problem *problem, const char *name, char *text, size_t size);

/* For `return SG_REFUSE(...)`. Macros, so that static analysis sees that they give false. */
#define SG_REFUSE_AS(kind, problem, line, ...)                                                     \
    (sg_problem_set(problem, kind, line, __VA_ARGS__), false)
#define SG_REFUSE(problem, line, ...) SG_REFUSE_AS(SG_PROBLEM_DATA, problem, line, __VA_ARGS__)
#define SG_REFUSE_MEMORY(problem) SG_REFUSE_AS(SG_PROBLEM_MEMORY, problem, 0, "out of memory")
#define SG_REFUSE_ERRNO(problem, action) (sg_problem_from_errno(problem, action), false)

/* The ending of a plural in a message. */
static inline const char *sg_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

#endif

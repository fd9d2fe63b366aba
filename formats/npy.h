/* NumPy's .npy files, versions 1 to 3, of real numbers. */
#ifndef SGRAND_FORMATS_NPY_H
#define SGRAND_FORMATS_NPY_H

#include "source.h"

enum { SG_NPY_MAX_AXES = 8 };

#define SG_NPY_TRAILING_BYTES "more bytes follow the array: a .npy file holds only one"

typedef struct sg_npy {
    char kind;   /* 'f', 'i', 'u' or 'b' */
    size_t size; /* the bytes of a value */
    bool big_endian, fortran_order;
    size_t axes;
    uint64_t shape[SG_NPY_MAX_AXES];
    uint64_t count; /* of all values; count · size is below 2^62 */
} sg_npy;

bool sg_is_npy(sg_source *source);

/* Leaves the source at the first value. */
bool sg_npy_read_header(sg_source *source, sg_npy *npy, sg_problem *problem);

/* Refuses a source that has anything left after the array. */
bool sg_npy_check_end(sg_source *source, sg_problem *problem);

double sg_npy_value(const sg_npy *npy, const uint8_t *bytes);

#endif

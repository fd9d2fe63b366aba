/* Turns the caller's values into a frame to search. */
#ifndef SGRAND_SEARCH_INPUT_H
#define SGRAND_SEARCH_INPUT_H

#include "search/search.h"
#include "sgrand/decoder.h"

struct sg_input {
    float *floats;
    double *doubles;
    uint32_t sign;       /* XORed onto each LLR */
    bool needs_headroom; /* the search adds weights in single precision */
    bool squeezed;       /* the keys are not the true weights, which are in `doubles` */
};

void sg_input_init(struct sg_input *input, struct sg_memory *memory, size_t values);

size_t sg_input_size(sgrand_input type);

/* Reads numbers of any type but hard bits into input->doubles. */
void sg_input_widen(struct sg_input *input, sgrand_input type, const void *values, size_t count);

/* Makes the frame from the LLRs in input->doubles, whatever their range. */
void sg_input_scan_doubles(struct sg_input *input, struct sg_search *search, uint32_t sign);

/* Makes the frame, without the code's target. Returns false if it is invalid. */
bool sg_input_load(struct sg_input *input, struct sg_search *search, sgrand_input type,
                   const void *values);

double sg_input_true_weight(const struct sg_input *input, const struct sg_pattern *pattern);

/* Makes the keys of a squeezed frame the true weights, as near as floats come. */
void sg_input_unsqueeze(struct sg_input *input, struct sg_search *search);

#endif

/* Turns the caller's values into a frame to search. */
#ifndef SGRAND_SEARCH_INPUT_H
#define SGRAND_SEARCH_INPUT_H

#include "search/search.h"
#include "sgrand/decoder.h"

/* Floats up to here can be added along any pattern without overflow. */
#define SG_SAFE_TO_ADD 0x1p120F

/* A frame that is all under this is scaled up, as some processors crawl on subnormal floats. */
#define SG_CLEAR_OF_SUBNORMALS 0x1p-100F

struct sg_input {
    float *floats;
    double *doubles;
    uint32_t sign;           /* XORed onto each LLR */
    uint32_t heaviest_plain; /* a frame of floats with a larger key goes through `doubles` */
    bool squeezed;           /* the keys are not the true weights, which are in `doubles` */
};

void sg_input_init(struct sg_input *input, struct sg_memory *memory, size_t values);

size_t sg_input_size(sgrand_input type);

/* Reads numbers of any type but hard bits into input->doubles. */
void sg_input_widen(struct sg_input *input, sgrand_input type, const void *values, size_t count);

/* Makes the frame from the LLRs in input->doubles, whatever their range. */
void sg_input_scan_doubles(struct sg_input *input, struct sg_search *search, uint32_t sign);

static inline void sg_input_scan(const struct sg_input *input, const struct sg_search *search,
                                 const void *floats, struct sg_scan *scan)
{
    search->kernels->scan(floats, search->items, input->sign, search->columns, scan);
}

/* Whether a scan of the caller's floats is a valid frame as it is. */
static inline bool sg_input_accept(struct sg_input *input, const struct sg_scan *scan)
{
    input->squeezed = false;
    return scan->heaviest >= sg_key_of(SG_CLEAR_OF_SUBNORMALS) &&
           scan->heaviest <= input->heaviest_plain;
}

/* Makes the frame, without the code's target. Returns false if it is invalid. */
bool sg_input_load(struct sg_input *input, struct sg_search *search, sgrand_input type,
                   const void *values);

static inline double sg_input_true_weight(const struct sg_input *input,
                                          const struct sg_pattern *pattern)
{
    if (!input->squeezed) {
        return pattern->weight;
    }
    double weight = 0;
    for (size_t i = 0; i < pattern->count; i++) {
        weight += fabs(input->doubles[pattern->items[i]]);
    }
    return weight;
}

/* Makes the keys of a squeezed frame the true weights, as near as floats come. */
void sg_input_unsqueeze(struct sg_input *input, struct sg_search *search);

#endif

/* The inside of a decoder. */
#ifndef SGRAND_DECODER_DECODER_H
#define SGRAND_DECODER_DECODER_H

#include "decoder/output.h"
#include "search/strategy.h"
#include "soft/confidence.h"
#include "soft/posterior.h"

/* Finds up to `list_size` codewords, and writes them, their weights and the result. */
typedef sgrand_status sg_detour(sgrand_decoder *decoder, sgrand_input type, const void *values,
                                size_t list_size, struct sg_outputs out, double *list_weights);

struct sgrand_decoder {
    struct sg_frame frame;
    sg_syndrome target; /* under the mask in use */
    sg_detour *detour;  /* NULL, or the way that every frame takes: wide.h or orbgrand.h */
    struct sg_writer writer;
    struct sg_candidates candidates;
    const struct sg_strategy *strategy; /* for soft input */
    struct sg_workspace workspace;
    struct sg_scan next_scan; /* of a batch */
    struct sg_confidence confidence;
    sg_long_syndrome long_target;
    struct sg_posterior posterior;
    struct sg_plan plan;
    struct sg_arena arena;
    float *ranked_llrs;              /* for ORBGRAND */
    float *shared_priors;            /* for syndromes; NULL if they cannot go through the lanes */
    struct sg_word_map *message_map; /* for chunks; NULL if their messages are made one by one */
    bool has_message_tables;         /* kept here, so that set-up touches no page of the map */
};

#endif

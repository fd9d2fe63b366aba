/* The inside of a code, as decoders see it. */
#ifndef SGRAND_CODE_CODE_H
#define SGRAND_CODE_CODE_H

#include "gf2/long_syndrome.h"
#include "sgrand/code.h"

struct sg_message_map;

/* A wide code, one of more than 64 checks, has them folded into 64 as well (sg_fold). A search on
 * those meets every codeword and hardly any other word. For other codes the two forms are one. */
struct sgrand_code {
    uint32_t n, k, r;
    uint32_t distance;  /* a proven lower bound, at least 1: decoders stop early on it */
    uint32_t mask_bits; /* the width of `mask` */
    bool even;          /* any two codewords differ in an even number of bits */
    uint64_t mask;
    sg_syndrome *columns;     /* the n columns of H, which has full rank, folded */
    uint64_t *long_columns;   /* the same with all their rows, sg_syndrome_words(r) words each */
    sg_long_syndrome target;  /* t, under `mask` */
    uint64_t *message_offset; /* k packed bits for sg_code_message, under `mask` */
    uint64_t *zero_word;      /* the packed codeword of the zero message, under `mask` */
    struct sg_message_map *map;
    char description[160];
};

static inline bool sg_code_is_wide(const sgrand_code *code)
{
    return code->r > SG_SYNDROME_ROWS;
}

static inline sg_long_syndrome sg_code_column(const sgrand_code *code, size_t position)
{
    return sg_long_load(code->long_columns, sg_syndrome_words(code->r), position);
}

/* H·word, for a packed word. */
static inline sg_long_syndrome sg_code_checks_of(const sgrand_code *code, const uint64_t *word)
{
    return sg_long_sum_selected(code->long_columns, sg_syndrome_words(code->r), word, code->n);
}

/* Gives the target and writes the message offset that hold under another mask. */
sg_long_syndrome sg_code_apply_mask(const sgrand_code *code, uint64_t mask,
                                    uint64_t *message_offset);

/* Whether the message bits stand in the codeword. */
bool sg_code_is_systematic(const sgrand_code *code);

/* Writes the packed message of a packed codeword. This runs for every decoded frame. */
void sg_code_message(const sgrand_code *code, const uint64_t *codeword,
                     const uint64_t *message_offset, uint64_t *message);

#endif

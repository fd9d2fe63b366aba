/* Writes the outputs of a whole chunk. */
#ifndef SGRAND_DECODER_CHUNK_OUTPUT_H
#define SGRAND_DECODER_CHUNK_OUTPUT_H

#include "decoder/decoder.h"
#include "search/solve/chunk.h"

/* Comes after the strategy has reserved its memory. */
void sg_set_up_chunk_output(sgrand_decoder *decoder);

/* Writes as if every frame were solved and within the budget. */
void sg_write_chunk_results(const struct sg_plan *plan, const struct sg_chunk *chunk, size_t count,
                            sgrand_result *results, struct sg_prefetch *prefetch);

/* Writes the chunk's words as codewords and messages, which may spoil them. */
void sg_write_chunk_words(sgrand_decoder *decoder, const struct sg_chunk *chunk, size_t count,
                          struct sg_outputs out, struct sg_prefetch *prefetch);

#endif

/* Takes a batch through the lanes, a chunk at a time, and finishes what they leave. */
#ifndef SGRAND_DECODER_CHUNKS_H
#define SGRAND_DECODER_CHUNKS_H

#include "decoder/decoder.h"

/* How many of the frames left should make the next chunk: 0 if they are to go one by one. */
size_t sg_next_chunk(const sgrand_decoder *decoder, sgrand_input type, size_t frames_left);

/* What a chunk leaves to the next. It is all zero before a call's first. */
struct sg_head_start {
    bool follows_chunk;
    size_t fetched; /* the bytes that have been asked for */
};

/* `targets` is NULL, or has one for each frame, and these then overwrite the decoder's. */
void sg_decode_chunk(sgrand_decoder *decoder, sgrand_input type, const void *frames, size_t stride,
                     size_t count, size_t frames_after, const sg_syndrome *targets,
                     struct sg_outputs out, struct sg_head_start *head_start);

#endif

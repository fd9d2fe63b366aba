/* One thread's decoder, which turns frames into the bytes of the output. */
#ifndef SGRAND_CLI_RENDERER_H
#define SGRAND_CLI_RENDERER_H

#include "settings.h"

enum { RENDER_SLICE = 64, STATUS_COUNT = SGRAND_STATUS_INVALID + 1 };

struct renderer {
    sgrand_decoder *decoder;
    size_t n, k, list_size;
    bool csv;
    uint8_t *codewords, *messages; /* packed; only for CSV */
    double *weights;
    sgrand_result results[RENDER_SLICE];
    uint64_t status_counts[STATUS_COUNT];
};

/* Reports what goes wrong. Call renderer_free whatever it returns. */
enum status renderer_create(struct renderer *renderer, const struct settings *settings,
                            const sgrand_code *code);
void renderer_free(struct renderer *renderer);

/* The most output that one frame gives. */
size_t renderer_frame_room(const struct renderer *renderer);

/* Decodes frames [start, start + count), at most RENDER_SLICE. Returns the end of their output. */
char *render(struct renderer *renderer, const struct frame_reader *reader,
             const struct frames *frames, size_t start, size_t count, char *out);

#endif

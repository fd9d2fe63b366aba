/* Finds the windows that may hold a frame: by its header, or failing that by its end. Neither test
 * needs an estimate of the gain or the noise level. */
#ifndef SGRAND_ADSB_DETECTOR_H
#define SGRAND_ADSB_DETECTOR_H

#include <stdbool.h>

#include "waveform.h"

/* How much stronger than the silence after it each stretch of a frame must be. */
#define MIN_CONTRAST 2.5F

/* A last stretch under this share of the one before means that the signal ended earlier. */
#define MIN_LAST_SHARE 0.5F

enum {
    BLOCK_LENGTH = 2048,            /* the most magnitudes examined at once */
    BLOCK_ROOM = BLOCK_LENGTH + 64, /* sums run a little past the last, to no effect */

    /* A stretch is about 3 µs: longer than any pause in the data, and a quarter of the header. */
    MAX_STRETCH = 12,

    /* The header is sought at two phases, half a sample apart. */
    EARLY_PHASE = PHASES / 2 - PHASES_PER_SAMPLE / 4,
    LATE_PHASE = PHASES / 2 + PHASES_PER_SAMPLE / 4
};

struct offsets {
    size_t count;
    size_t at[2 * MAX_STRETCH];
};

struct detector {
    struct offsets early; /* the samples in the header's pulses */
    struct offsets late;
    struct offsets stretch;   /* the samples of a stretch */
    struct offsets stretches; /* those that make up the header */

    /* Of the window that starts at each magnitude of the last block. */
    float score[BLOCK_ROOM]; /* the squared correlation coefficient with the header, if positive */
    int phase[BLOCK_ROOM];
    float stretch_sum[BLOCK_ROOM];
};

/* `rate` is as for waveforms_init. */
void detector_init(struct detector *detector, double rate);

/* Examines a block of `count` magnitudes, in a buffer of BLOCK_ROOM. */
void detect(struct detector *detector, const float *magnitudes, size_t count);

/* Whether a window of the block is busy without a pause, and the stretch after it is silent. This
 * finds a frame whose header is lost, to another transmission or to a squelch. */
static inline bool ends_in_silence(const struct detector *detector, size_t start,
                                   size_t window_length)
{
    const float *sums = detector->stretch_sum + start;
    size_t stretch = detector->stretch.count;
    float least = MIN_CONTRAST * sums[window_length];
    float last = sums[window_length - stretch];
    if (last <= least || last < MIN_LAST_SHARE * sums[window_length - 2 * stretch]) {
        return false;
    }
    for (size_t end = window_length; end > window_length / 4; end -= stretch) {
        if (sums[end - stretch] <= least) {
            return false;
        }
    }
    return true;
}

#endif

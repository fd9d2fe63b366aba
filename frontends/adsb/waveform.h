/* What an extended squitter looks like after sampling.
 *
 * A frame is a row of chips of 0.5 µs, each on or off: 16 of preamble, then two for each bit, on
 * and off for 1, off and on for 0. With hardly more than one sample to a chip, most samples hold
 * parts of two chips, in shares that depend on the sampling phase.
 */
#ifndef SGRAND_ADSB_WAVEFORM_H
#define SGRAND_ADSB_WAVEFORM_H

#include <stddef.h>

#define CHIP_RATE 2e6
#define MAX_WORKING_RATE 4e6 /* faster input is decimated */

enum {
    FRAME_BITS = 112,
    PREAMBLE_CHIPS = 16,
    FRAME_CHIPS = PREAMBLE_CHIPS + 2 * FRAME_BITS,

    /* A window of samples holds a frame at one of these phases, which span two samples. */
    PHASES_PER_SAMPLE = 8,
    PHASES = 2 * PHASES_PER_SAMPLE + 1,

    /* Sizes at MAX_WORKING_RATE, two samples to a chip. */
    BIT_TAPS = 6,
    EDGE_LENGTH = 5,
    MAX_WINDOW = 2 * FRAME_CHIPS + 2
};

/* A frame at one phase, with the levels ±1/2 for on and off. Its data are a fixed part, plus one
 * shape for each bit, added for 0 and subtracted for 1. Only the shapes of neighbours overlap. */
struct waveform {
    float fixed[MAX_WINDOW]; /* zero but for the EDGE_LENGTH samples at each end of the data */
    float energy;            /* of the fixed part and all shapes, without their overlaps */
    struct bit_shape {
        size_t first; /* the sample of taps[0] */
        float taps[BIT_TAPS];
    } bits[FRAME_BITS];
    float fixed_overlap[FRAME_BITS]; /* each shape's inner product with the fixed part */
    float last_overlap[FRAME_BITS];  /* and with the shape before it */
};

struct waveforms {
    size_t data_start; /* the first sample that a bit reaches at any phase */
    size_t window_length;
    struct waveform at_phase[PHASES];
};

/* Where in a window the first pulse peaks, in samples. */
double first_peak(int phase);

/* `rate` is in samples a second, from CHIP_RATE to MAX_WORKING_RATE. */
void waveforms_init(struct waveforms *waveforms, double rate);

#endif

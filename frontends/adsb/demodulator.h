/* From a window of magnitudes to the soft bits of the frame in it. */
#ifndef SGRAND_ADSB_DEMODULATOR_H
#define SGRAND_ADSB_DEMODULATOR_H

#include <stdbool.h>

#include "waveform.h"

/* Tries sampling phases from `phase` outwards, and writes the FRAME_BITS LLRs of the one that fits
 * best. Returns false if the window is too unlike a frame to be worth decoding. */
bool demodulate(const struct waveforms *waveforms, const float *magnitudes, int phase, float *llrs);

#endif

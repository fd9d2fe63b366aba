/* Everything before the decoder: random messages, the encoder, the modem and the noise. */
#ifndef SGRAND_SIM_CHANNEL_H
#define SGRAND_SIM_CHANNEL_H

#include "sim/settings.h"
#include "sim/snr.h"

/* Frames are made in batches. The noise of a seed depends on this number, so it cannot change. */
enum { BATCH_FRAMES = 64 };

struct channel;

/* Valid until the channel's next batch. */
struct batch {
    const uint8_t *messages; /* packed */
    const float *soft;       /* LLRs, or symbol log-likelihoods */
    size_t frame_length;     /* of `soft` */
};

/* NULL if memory is short. Both arguments must outlive the channel. */
struct channel *channel_create(const struct settings *settings, const sgrand_code *code);
void channel_free(struct channel *channel);

void channel_set_point(struct channel *channel, snr_point point);

/* The frames from index · BATCH_FRAMES on. They depend on the seed, the point and nothing else
 * of the run: not on the decoder, nor on what was sent before. */
struct batch channel_send(struct channel *channel, uint64_t index);

#endif
